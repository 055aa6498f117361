//! What a run keeps: variables, arrays and stacks. Nothing here knows an instruction.

pub(super) mod arrays;
pub(super) mod control;
mod environment;
mod registers;
pub(super) mod reserve;

pub(super) use arrays::Arrays;
pub(super) use control::{Control, Loop, Started, Subroutine};
pub(crate) use environment::Environment;
pub(super) use registers::Registers;
