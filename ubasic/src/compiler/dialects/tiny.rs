//! EPSILON0's TinyBasic.

use super::{
    classic,
    keywords::{Keyword, keywords, symbols, tables},
};
use crate::compiler::Grammar;

pub(super) const GRAMMAR: Grammar = Grammar {
    code: 2,
    name: "tiny",
    levels: [3, 2, 1],
    radix_of_zero: 8,
    sorts_lines: true,
    has_print_colons: true,
    needs_comparison: true,
    ..classic::GRAMMAR
};

pub(super) const KEYWORDS: &[Keyword] = keywords! {
    "if" => IF, "IF a comparison b THEN statement", "Runs the statement if the comparison holds.";
    "then" => THEN, "THEN statement", "Starts what an `IF` governs.";
    "goto" => GOTO, "GOTO line", "Continues at a line.";
    "print" => PRINT, "PRINT [item [: item]...] [:]", "Writes numbers and texts. A colon at the end holds the line.";
    "let" => LET, "[LET] variable = value", "Assigns a value.";
    "rem" => REM, "REM text", "A remark, to the end of the line.";
    "char" => CHAR, "CHAR value", "Writes one byte.";
    "input" => INPUT_BARE, "INPUT variable", "Reads a line, and assigns its value as an expression.";
    "end" => END, "END", "Ends the program.";
    "clear" => CLEAR_SCREEN, "CLEAR", "Clears the terminal.";
    "peekb" => PEEKB, "PEEKB address, variable", "Reads a byte of the memory window.";
    "peek" => PEEK, "PEEK address, variable", "Reads a number from the memory window.";
    "pokeb" => POKEB, "POKEB address, value", "Writes a byte to the memory window.";
    "poke" => POKE, "POKE address, value", "Writes a number to the memory window.";
    "list" => COMMAND, "LIST [from] [-] [to]", "At the prompt, shows the program.";
    "run" => COMMAND, "RUN", "At the prompt, starts the program.";
    "new" => COMMAND, "NEW", "At the prompt, erases the program after asking.";
    "memory" => COMMAND, "MEMORY", "At the prompt, shows the room that is left for the program.";
    "save" => COMMAND, "SAVE name", "At the prompt, stores the program.";
    "load" => COMMAND, "LOAD name", "At the prompt, loads a program.";
};

tables!();

const SYMBOLS: &[u8] = symbols! {
    b'=' EQUAL, b'\n' END_OF_LINE, b'+' PLUS, b'(' OPEN, b')' CLOSE, b'-' MINUS, b'*' STAR, b'<' LESS, b'>' GREATER,
    b'\r' END_OF_LINE, b',' COMMA, b':' COLON, b'"' TEXT, b'/' SLASH, b'%' PERCENT, b'&' AMPERSAND, b'|' BAR,
    b'^' XOR_SYMBOL, b'!' BANG, b'[' OPEN_SQUARE, b']' CLOSE_SQUARE
};
