//! From text to tokens, and from line to line. Nothing here emits code.

mod blame;
mod expect;
mod lexer;
mod literals;
mod names;
mod order;
mod token;

pub(crate) use lexer::Lexer;
pub(crate) use order::Order;
pub(crate) use token::{Token, numbered, own_tokens, ranges};
