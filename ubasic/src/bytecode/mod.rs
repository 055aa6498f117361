//! The instruction set. Its numbers never change, and docs/image-format.md is tested against its declarations.
//!
//! An instruction is five bytes: `op a b c d`, little-endian. A declaration names its operands so:
//!
//! | operand | what it is |
//! | --- | --- |
//! | `A`, `B`, `C`, `D` | the register that `a`, `b`, `c` or `d` names |
//! | `b`, `c`, `d`, `cd` | those bytes as a number |
//! | `Y` | `C` or, if the opcode is odd, the signed constant `cd` |
//! | `K` | `c d a b` as one number |
//! | `G` | `c d b` as one number |
//! | `text`, `table`, `letters` | the `cd`, the `K` or the `b + 1` bytes that follow |

mod builtins;
pub(crate) mod framed;
mod instruction;
mod opcodes;
pub(crate) mod shape;

pub(crate) use builtins::Builtin;
pub use builtins::Maths;
pub use instruction::Instruction;
pub(crate) use opcodes::Op;

/// Registers 0 to 25 are the variables; temporaries follow.
pub(crate) const VARIABLES: u8 = 26;

/// The size of an instruction.
pub(crate) const WIDTH: usize = 5;

/// Stands in place of the variable in the frame of a `do` loop.
pub(crate) const DO_LOOP: u8 = 0xfe;

/// Plus the array, stands in place of the variable in the frame of a loop over an element.
pub(crate) const ELEMENT_LOOP: u8 = 0x80;

/// Stands in place of the variable of a bare `next`.
pub(crate) const ANY_VARIABLE: u8 = 0xff;

/// An opcode or a builtin, for tools.
#[cfg(feature = "tools")]
pub(crate) struct Declaration {
    pub code: u8,
    pub name: &'static str,
    pub operands: &'static [&'static str],
    /// How a listing shows the operands, if not in the usual way.
    pub listing: Option<&'static str>,
    #[cfg(test)]
    pub doc: &'static str,
}

/// Declares each operation as `NAME(operands) = number`, with `=> "listing"` after it if it has one of its own.
macro_rules! declare {
    ($(#[$type_doc:meta])* $type:ident {
        $($(#[doc = $doc:literal])+ $name:ident($($operand:ident),*) = $code:literal $(=> $listing:literal)?,)*
    }) => {
        $(#[$type_doc])*
        #[derive(Clone, Copy, PartialEq, Eq, Debug)]
        pub(crate) struct $type(pub u8);

        impl $type {
            $($(#[doc = $doc])+ pub const $name: Self = Self($code);)*

            #[cfg(feature = "tools")]
            pub const DECLARATIONS: &[$crate::bytecode::Declaration] = &[$($crate::bytecode::Declaration {
                code: $code,
                name: stringify!($name),
                operands: &[$(stringify!($operand)),*],
                listing: [$(Some($listing),)? None][0],
                #[cfg(test)]
                doc: concat!($($doc),+),
            }),*];

            #[cfg(feature = "tools")]
            pub fn declaration(self) -> Option<&'static $crate::bytecode::Declaration> {
                Self::DECLARATIONS.iter().find(|declaration| declaration.code == self.0)
            }
        }
    };
}
use declare;
