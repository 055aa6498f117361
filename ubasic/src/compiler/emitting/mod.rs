//! From what the parser has understood to linked bytecode.

mod code;
mod instructions;
pub(crate) mod labels;
mod link;
mod offsets;
mod temporaries;

pub(super) use code::Code;
pub(super) use link::Programs;
pub(super) use offsets::Sum;
pub(super) use temporaries::Operand;
