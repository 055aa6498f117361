//! pahlbasic 1.03. Its controller and its files are words of the `ubasic-plc` crate.

use super::{
    classic,
    keywords::{Keyword, keywords, symbols, tables},
};
use crate::{
    compiler::Grammar,
    error::{ErrorKind, Phrase},
    flash::rom,
};

pub(super) const GRAMMAR: Grammar = Grammar {
    code: 3,
    name: "pahl",
    levels: [1; 3],
    sorts_lines: true,
    minds_case: true,
    is_numeric: true,
    break_is_error: true,
    stray_return: ErrorKind::OnlyInProgram,
    ..classic::GRAMMAR
};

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
    "inc" => INC, "inc variable", "Adds 1.";
    "dec" => DEC, "dec variable", "Subtracts 1.";
    "input" => INPUT_BARE, "input [bin|hex|#] variable", "Reads a number or a string; with `#`, a formula.";
    "in" => IN, "part in string", "Where a part starts, counted from 1, or 0.";
    "and" => AND_WORD, "a and b", "The bits set in both 16-bit words.";
    "or" => OR_WORD, "a or b", "The bits set in either 16-bit word.";
    "xor" => XOR_WORD, "a xor b", "The bits in which two 16-bit words differ.";
    "mod" => MOD_WORD, "a mod b", "The remainder of dividing whole numbers.";
    "not" => NOT_WORD, "not(word)", "The 16-bit word with every bit inverted.";
    "abs" => ABS, "abs(number)", "The number without its sign.";
    "sin" => SIN, "sin(radians)", "The sine.";
    "cos" => COS, "cos(radians)", "The cosine.";
    "tan" => TAN, "tan(radians)", "The tangent.";
    "atn" => ATN, "atn(number)", "The arctangent, in radians.";
    "lg" => LG, "lg(number)", "The natural logarithm.";
    "log" => LOG, "log(number)", "The logarithm to base 10.";
    "sqr" => SQR, "sqr(number)", "The square root.";
    "rnd" => RND, "rnd(number)", "The nearest whole number.";
    "hi" => HI, "hi(word)", "The high byte.";
    "lo" => LO, "lo(word)", "The low byte.";
    "pi" => PI, "pi", "3.14159.";
    "true" => TRUE, "true", "65535, as a comparison gives.";
    "false" => FALSE, "false", "0.";
    "val" => EVALUATE, "val string", "The number that a string spells, or the value of its formula after `#`.";
    "str" => PREFIX_STR, "str number", "A number as a string.";
    "chr" => PREFIX_CHR, "chr byte", "A string of one byte.";
    "hex" => HEX, "hex word", "A word as a string of `&` and hexadecimal digits.";
    "bin" => BIN, "bin word", "A word as a string of `%` and binary digits.";
    "peek" => PEEK_VARIABLES, "peek(address)", "A byte of the variables. `@A` is the address of A.";
    "poke" => POKE, "poke address, byte", "Writes a byte of the variables.";
    "on err gosub" => ON_ERROR, "on err gosub line", "Makes errors call a subroutine.";
    "err" => ERR, "err", "The number of the last error, once. Setting it raises an error.";
    "erl" => ERL, "erl", "The line of the last error.";
    "stack" => OPEN_CALLS, "stack", "How many subroutines are open. `dec stack` ends one without going back.";
    "e" => EULER, "e", "2.71828.";
    "clear" => CLEAR, "clear", "Clears the variables and the loops, and switches the outputs off.";
    "cls" => CLEAR_SCREEN, "cls", "Clears the terminal or the display.";
    "rem" => REM, "rem text | ' text", "A remark, to the end of the line.";
    "list" => COMMAND, "list [from] [-] [to]", "At the prompt, shows the program.";
    "run" => COMMAND, "run [\"name\"|number]", "At the prompt, clears the variables and starts a program.";
    "new" => COMMAND, "new", "At the prompt, erases the program.";
    "cont" => COMMAND, "cont", "At the prompt, goes on after a break or `end`.";
    "save" => COMMAND, "save [0|1] | save \"name\" [, 1]", "At the prompt, stores the program; with 1, to start at power-up.";
    "dir" => COMMAND, "dir", "At the prompt, lists the stored programs.";
    "del" => COMMAND, "del \"name\"|number", "At the prompt, removes a stored program.";
};

tables!();

const SYMBOLS: &[u8] = symbols! {
    b'=' EQUAL, b'\n' END_OF_LINE, b':' COLON, b'+' PLUS, b'(' OPEN, b')' CLOSE, b'-' MINUS, b'*' STAR, b'<' LESS,
    b'>' GREATER, b'\r' END_OF_LINE, b',' COMMA, b'"' TEXT, b'/' SLASH, b';' SEMICOLON, b'$' STRING_VARIABLE, b'?' PRINT,
    b'\'' COMMENT, b'^' POWER, b'&' HEX_MARK, b'%' BINARY_MARK, b'#' HASH, b'@' AT, b'[' OPEN_SQUARE, b']' CLOSE_SQUARE
};

/// What pahlbasic has no number for gets 100 plus its classic one.
pub(super) fn error_number(kind: ErrorKind) -> u8 {
    use ErrorKind::*;
    match kind {
        OnlyInProgram => 1,
        Syntax | UnknownStatement | UnknownFunction | UnknownVariable | UnknownHostVariable | ShortIfWithElse => 2,
        MissingParenthesis => 3,
        ForWithoutTo => 4,
        NextWithoutFor => 5,
        ReturnWithoutGosub => 6,
        MissingEquals => 7,
        UnknownLine => 8,
        ExitWithoutLoop => 9,
        ClockIsSynchronised => 10,
        OnlyAtPrompt => 11,
        CannotContinue => 12,
        BadValue | DivisionByZero | WrongArguments | WrongDataType | IndexOutOfRange | AccessDenied | StringTooLong => {
            13
        }
        OutOfMemory | GosubTooDeep | LoopsTooDeep | TooComplex | StoreFull => 14,
        LoopWithoutDo => 15,
        NoProgram => 16,
        NoDataArea => 17,
        UnknownProgram | UnknownSubprogram => 18,
        NumberTooLarge | Overflow | InputOutOfRange => 19,
        Break => 20,
        other => 100 + other.number(),
    }
}

pub(super) fn phrase(number: u8) -> Option<Phrase> {
    let texts = rom!(
        "1 illegal direct\n2 syntax error\n3 expected ')'\n4 expected 'to'\n5 next without for\n6 return without gosub\n\
         7 expected '='\n8 line number?\n9 stack error\n10 dcf77 active\n11 not in prog mode\n12 can't continue\n\
         13 bad argument\n14 out of memory\n15 loop without do\n16 no program\n17 no ext. eeprom\n18 prog not found\n\
         19 number too big\n20 user break\n"
    );
    (number <= 20).then(|| Phrase { text: texts.numbered_line(number), is_vague: matches!(number, 13 | 14) })
}
