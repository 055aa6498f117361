//! The words and symbols, and the tokens that only this dialect has.

use crate::compiler::dialects::tables::{Keyword, keywords, symbols};

pub(super) mod own {
    crate::compiler::scanning::own_tokens! {
        VALUES: LONGEST_STRING;
        FUNCTIONS: LEN VAL ASC INSTR;
        STRING_FUNCTIONS: LEFT RIGHT MID CHR STR UPPER LOWER;
        STATEMENTS: PUSH POP PEEK POKE;
    }
}

pub(super) const KEYWORDS: &[Keyword] = keywords! {
    "if" => IF, "if condition [then] statements [else statements]", "Runs the rest of the line if the condition holds.";
    "then" => THEN, "then statements | then line", "Starts what an `if` governs.";
    "next" => NEXT, "next [variable]", "Steps a loop, and repeats it unless it has passed its limit.";
    "goto" => GOTO, "goto line", "Continues at a line, which may be computed.";
    "gosub" => GOSUB, "gosub line | gosub \"name\"", "Calls a subroutine or another program.";
    "return" => RETURN, "return", "Continues after the last `gosub`.";
    "for" => FOR, "for variable = first to|downto last [step size]", "Opens a loop, whose body runs at least once.";
    "to" => TO, "to last", "Gives the limit of a `for`.";
    "print" => PRINT, Print, "print [item [,|; item]...] [,|;]", "Writes numbers and texts. A comma writes a space.";
    "let" => LET, "[let] variable = value", "Assigns a value.";
    "else" => ELSE, "else statements | else line", "Starts what runs if the nearest `if` does not hold.";
    "and" => AND_WORD, "a and b", "The bits set in both; between comparisons, whether both hold.";
    "or" => OR_WORD, "a or b", "The bits set in either; between comparisons, whether either holds.";
    "mod" => MOD_WORD, "a mod b", "The remainder of a division, like `%`.";
    "rem" => REM, Rem, "rem text", "A remark, to the end of the line.";
    "call" => CALL, Call, "call(\"name\" [, argument]...)", "Calls a function of the host.";
    "vpeek" => VPEEK, HostVariables, "vpeek(\"name\" [, index])", "Reads a variable of the host.";
    "vpoke" => VPOKE, HostVariables, "vpoke(\"name\" [, index]) = value", "Writes a variable of the host.";
    "downto" => DOWNTO, "downto last", "Gives the limit of a `for` and negates its step.";
    "step" => STEP, "step size", "Gives the step of a `for`.";
    "end" => END, "end", "Ends the program.";
    "xor" => XOR_WORD, Xor, "a xor b", "The bits that differ.";
    "shl" => SHL_WORD, Shifts, "a shl count", "Shifts bits to the left.";
    "shr" => SHR_WORD, Shifts, "a shr count", "Shifts bits to the right, and keeps the sign.";
    "abs" => ABS, Abs, "abs(number)", "The number without its sign.";
    "not" => NOT, Not, "not(number)", "The number with every bit inverted.";
    "rand" => RAND, Rand, "rand(highest)", "A random number from 0 to `highest`, inclusive.";
    "srand" => SRAND, Rand, "srand", "Seeds the random numbers.";
    "tab" => TAB, Print, "tab(count)", "In `print`, writes spaces.";
    "dim" => DIM, Arrays, "dim variable(size)", "Makes an array with indices 0 to size - 1, all 0.";
    "input" => INPUT, Input, "input [\"prompt\";] variable [, variable]...", "Reads one line for each variable.";
    "data" => DATA, Data, "data value [, value]...", "Holds constants for `read`.";
    "read" => READ, Data, "read variable [, variable]...", "Takes the next constants from `data`.";
    "restore" => RESTORE, Data, "restore", "Makes `read` start from the first `data` again.";
    "do" => DO, DoLoop, "do", "Opens a loop that `loop` ends.";
    "loop" => LOOP, DoLoop, "loop [until condition]", "Repeats from `do`, unless the condition holds.";
    "until" => UNTIL, DoLoop, "until condition", "Gives the condition that ends a `do` loop.";
    "exit" => EXIT, DoLoop, "exit", "Leaves the innermost loop.";
    "on err gosub" => ON_ERROR, Trapping, "on err gosub line", "Makes errors call a subroutine, which returns to the next statement.";
    "err" => ERR, Trapping, "err | err = number", "The number of the last error, once. Setting it raises an error.";
    "erl" => ERL, Trapping, "erl", "The line of the last error.";
    "len" => own::LEN, Strings, "len(string)", "The length in bytes.";
    "val" => own::VAL, Strings, "val(string)", "The number that a string spells, or 0.";
    "asc" => own::ASC, Strings, "asc(string)", "The first byte, or 0.";
    "left$" => own::LEFT, Strings, "left$(string, count)", "The start of a string.";
    "right$" => own::RIGHT, Strings, "right$(string, count)", "The end of a string.";
    "mid$" => own::MID, Strings, "mid$(string, start, count)", "A part of a string, counted from 0.";
    "chr$" => own::CHR, Strings, "chr$(byte)", "A string of one byte.";
    "str$" => own::STR, Strings, "str$(number)", "A number as a string.";
    "upper$" => own::UPPER, Strings, "upper$(string)", "A string with a to z in upper case.";
    "lower$" => own::LOWER, Strings, "lower$(string)", "A string with A to Z in lower case.";
    "instr$" => own::INSTR, Strings, "instr$(string, part)", "Where a part starts, counted from 0, or -1.";
    "m_strlen" => own::LONGEST_STRING, Queries, "m_strlen", "How many bytes a string variable holds.";
    "push" => own::PUSH, PushPop, "push number [, number]...", "Puts numbers on the stack.";
    "pop" => own::POP, PushPop, "pop variable [, variable]...", "Takes numbers from the stack, the last pushed first.";
    "peek" => own::PEEK, PeekPoke, "peek address, variable", "Reads a byte of the memory window.";
    "poke" => own::POKE, PeekPoke, "poke address, byte", "Writes a byte to the memory window.";
};

pub(super) const SYMBOLS: &[u8] = symbols! {
    b'=' EQUAL, b'\n' END_OF_LINE, b'+' PLUS, b'(' OPEN, b')' CLOSE, b'-' MINUS, b'*' STAR, b'<' LESS, b'>' GREATER,
    b'\r' END_OF_LINE, b',' COMMA, b':' COLON, b'"' TEXT, b'/' SLASH, b'%' PERCENT, b';' SEMICOLON, b'&' AMPERSAND,
    b'|' BAR, b'[' OPEN_SQUARE, b']' CLOSE_SQUARE
};
