//! The words and symbols, and the tokens that only this dialect has.

use crate::compiler::dialects::tables::{Keyword, keywords, symbols};

pub(super) mod own {
    crate::compiler::scanning::own_tokens! {
        STATEMENTS: INPUT CHAR CLEAR PEEK PEEKB POKE POKEB;
    }
}

pub(super) const KEYWORDS: &[Keyword] = keywords! {
    "if" => IF, "IF a comparison b THEN statement", "Runs the statement if the comparison holds.";
    "then" => THEN, "THEN statement", "Starts what an `IF` governs.";
    "goto" => GOTO, "GOTO line", "Continues at a line.";
    "print" => PRINT, "PRINT [item [: item]...] [:]", "Writes numbers and texts. A colon at the end holds the line.";
    "let" => LET, "[LET] variable = value", "Assigns a value.";
    "rem" => REM, "REM text", "A remark, to the end of the line.";
    "char" => own::CHAR, "CHAR value", "Writes one byte.";
    "input" => own::INPUT, "INPUT variable", "Reads a line, and assigns its value as an expression.";
    "end" => END, "END", "Ends the program.";
    "clear" => own::CLEAR, "CLEAR", "Clears the terminal.";
    "peekb" => own::PEEKB, "PEEKB address, variable", "Reads a byte of the memory window.";
    "peek" => own::PEEK, "PEEK address, variable", "Reads a number from the memory window.";
    "pokeb" => own::POKEB, "POKEB address, value", "Writes a byte to the memory window.";
    "poke" => own::POKE, "POKE address, value", "Writes a number to the memory window.";
    "list" => COMMAND, "LIST [from] [-] [to]", "At the prompt, shows the program.";
    "run" => COMMAND, "RUN", "At the prompt, starts the program.";
    "new" => COMMAND, "NEW", "At the prompt, erases the program after asking.";
    "memory" => COMMAND, "MEMORY", "At the prompt, shows the room that is left for the program.";
    "save" => COMMAND, "SAVE name", "At the prompt, stores the program.";
    "load" => COMMAND, "LOAD name", "At the prompt, loads a program.";
};

pub(super) const SYMBOLS: &[u8] = symbols! {
    b'=' EQUAL, b'\n' END_OF_LINE, b'+' PLUS, b'(' OPEN, b')' CLOSE, b'-' MINUS, b'*' STAR, b'<' LESS, b'>' GREATER,
    b'\r' END_OF_LINE, b',' COMMA, b':' COLON, b'"' TEXT, b'/' SLASH, b'%' PERCENT, b'&' AMPERSAND, b'|' BAR,
    b'^' XOR_SYMBOL, b'!' BANG, b'[' OPEN_SQUARE, b']' CLOSE_SQUARE
};
