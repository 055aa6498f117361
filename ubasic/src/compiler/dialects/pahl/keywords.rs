//! The words and symbols, and the tokens that only this dialect has.

use crate::compiler::dialects::tables::{Keyword, keywords, symbols};

pub(super) mod own {
    crate::compiler::scanning::own_tokens! {
        MARKS: HEX_MARK BINARY_MARK COMMENT;
        VALUES: STACK;
        OPERATORS: POWER IN;
        FUNCTIONS: SIN COS TAN ATN LG LOG SQR RND HI LO NOT PEEK PI E TRUE FALSE VAL;
        STRING_FUNCTIONS: CHR STR HEX BIN;
        STATEMENTS: INPUT INC DEC CLEAR CLS POKE;
    }
}

pub(super) const KEYWORDS: &[Keyword] = keywords! {
    "let" => LET, "[let] variable = value | let $1 = $2, start, count", "Assigns a value, or a part of a string.";
    "if" => IF, "if value then statements [else statements]", "Runs the rest of the line unless the value is 0.";
    "then" => THEN, "then statements", "Starts what an `if` governs.";
    "else" => ELSE, "else statements", "Starts what runs if the value is 0.";
    "print" => PRINT, "print value [,|;] | ? value", "Writes a value. A comma moves to the next tenth column.";
    "for" => FOR, "for variable = first to last [step size]", "Opens a loop, whose body runs at least once.";
    "to" => TO, "to last", "Gives the limit of a `for`.";
    "step" => STEP, "step size", "Gives the step of a `for`.";
    "next" => NEXT, "next", "Steps a `for` loop.";
    "do" => DO, "do", "Opens a loop that `loop` ends.";
    "loop" => LOOP, "loop [until value]", "Repeats from `do`, as long as the value is 0.";
    "until" => UNTIL, "until value", "Gives the condition that ends a `do` loop.";
    "exit" => EXIT, "exit", "Leaves the innermost loop.";
    "goto" => GOTO, "goto line", "Continues at a line.";
    "gosub" => GOSUB, "gosub line", "Calls a subroutine.";
    "return" => RETURN, "return [line]", "Ends a subroutine, and goes back or to a line.";
    "end" => END, "end", "Ends the program. At the prompt, `cont` goes on after it.";
    "inc" => own::INC, "inc variable", "Adds 1.";
    "dec" => own::DEC, "dec variable", "Subtracts 1.";
    "input" => own::INPUT, "input [bin|hex|#] variable", "Reads a number or a string; with `#`, a formula.";
    "in" => own::IN, "part in string", "Where a part starts, counted from 1, or 0.";
    "and" => AND_WORD, "a and b", "The bits set in both 16-bit words.";
    "or" => OR_WORD, "a or b", "The bits set in either 16-bit word.";
    "xor" => XOR_WORD, "a xor b", "The bits in which two 16-bit words differ.";
    "mod" => MOD_WORD, "a mod b", "The remainder of dividing whole numbers.";
    "not" => own::NOT, "not(word)", "The 16-bit word with every bit inverted.";
    "abs" => ABS, "abs(number)", "The number without its sign.";
    "sin" => own::SIN, "sin(radians)", "The sine.";
    "cos" => own::COS, "cos(radians)", "The cosine.";
    "tan" => own::TAN, "tan(radians)", "The tangent.";
    "atn" => own::ATN, "atn(number)", "The arctangent, in radians.";
    "lg" => own::LG, "lg(number)", "The natural logarithm.";
    "log" => own::LOG, "log(number)", "The logarithm to base 10.";
    "sqr" => own::SQR, "sqr(number)", "The square root.";
    "rnd" => own::RND, "rnd(number)", "The nearest whole number.";
    "hi" => own::HI, "hi(word)", "The high byte.";
    "lo" => own::LO, "lo(word)", "The low byte.";
    "pi" => own::PI, "pi", "3.14159.";
    "true" => own::TRUE, "true", "65535, as a comparison gives.";
    "false" => own::FALSE, "false", "0.";
    "val" => own::VAL, "val string", "The number that a string spells, or the value of its formula after `#`.";
    "str" => own::STR, "str number", "A number as a string.";
    "chr" => own::CHR, "chr byte", "A string of one byte.";
    "hex" => own::HEX, "hex word", "A word as a string of `&` and hexadecimal digits.";
    "bin" => own::BIN, "bin word", "A word as a string of `%` and binary digits.";
    "peek" => own::PEEK, "peek(address)", "A byte of the variables. `@A` is the address of A.";
    "poke" => own::POKE, "poke address, byte", "Writes a byte of the variables.";
    "on err gosub" => ON_ERROR, "on err gosub line", "Makes errors call a subroutine.";
    "err" => ERR, "err", "The number of the last error, once. Setting it raises an error.";
    "erl" => ERL, "erl", "The line of the last error.";
    "stack" => own::STACK, "stack", "How many subroutines are open. `dec stack` ends one without going back.";
    "e" => own::E, "e", "2.71828.";
    "clear" => own::CLEAR, "clear", "Clears the variables and the loops, and switches the outputs off.";
    "cls" => own::CLS, "cls", "Clears the terminal or the display.";
    "rem" => REM, "rem text | ' text", "A remark, to the end of the line.";
    "list" => COMMAND, "list [from] [-] [to]", "At the prompt, shows the program.";
    "run" => COMMAND, "run [\"name\"|number]", "At the prompt, clears the variables and starts a program.";
    "new" => COMMAND, "new", "At the prompt, erases the program.";
    "cont" => COMMAND, "cont", "At the prompt, goes on after a break or `end`.";
    "save" => COMMAND, "save [0|1] | save \"name\" [, 1]", "At the prompt, stores the program; with 1, to start at power-up.";
    "dir" => COMMAND, "dir", "At the prompt, lists the stored programs.";
    "del" => COMMAND, "del \"name\"|number", "At the prompt, removes a stored program.";
};

pub(super) const SYMBOLS: &[u8] = symbols! {
    b'=' EQUAL, b'\n' END_OF_LINE, b':' COLON, b'+' PLUS, b'(' OPEN, b')' CLOSE, b'-' MINUS, b'*' STAR, b'<' LESS,
    b'>' GREATER, b'\r' END_OF_LINE, b',' COMMA, b'"' TEXT, b'/' SLASH, b';' SEMICOLON, b'$' STRING_VARIABLE,
    b'?' PRINT, b'\'' own::COMMENT, b'^' own::POWER, b'&' own::HEX_MARK, b'%' own::BINARY_MARK, b'#' HASH, b'@' AT,
    b'[' OPEN_SQUARE, b']' CLOSE_SQUARE
};
