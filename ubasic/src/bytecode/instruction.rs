//! Encodes and decodes instructions.

use super::{Builtin, Op, WIDTH};
use crate::{feature::SMALL_CHIP, memory::span};

/// One instruction. The two high bits of its first byte mark where statements and lines start, so
/// that stepping and events need no instructions of their own.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Instruction {
    /// The opcode and the marks.
    pub(crate) head: u8,
    pub(crate) a: u8,
    pub(crate) b: u8,
    pub(crate) cd: u16,
}

impl Instruction {
    pub(crate) const STARTS_STATEMENT: u8 = 0x40;
    pub(crate) const STARTS_LINE: u8 = 0x80;
    pub(crate) const OP_BITS: u8 = 0x3f;

    #[cfg_attr(target_arch = "avr", inline(always))]
    pub(crate) const fn with_k(op: Op, k: u32) -> Self {
        let [a, b] = ((k >> 16) as u16).to_le_bytes();
        Self { head: op.0, a, b, cd: k as u16 }
    }

    #[cfg_attr(target_arch = "avr", inline(always))]
    pub(crate) const fn from_bytes(bytes: &[u8; WIDTH]) -> Self {
        let [head, a, b, cd @ ..] = bytes;
        Self { head: *head, a: *a, b: *b, cd: u16::from_le_bytes(*cd) }
    }

    /// The instruction at `address`, if all of it is in `code`.
    #[cfg_attr(target_arch = "avr", inline(always))]
    pub(crate) fn at(code: &[u8], address: usize) -> Option<Self> {
        let bytes = match SMALL_CHIP {
            // The subtraction moves out of a loop, and leaves one comparison there.
            true if address > code.len().checked_sub(WIDTH)? => return None,
            true => code.get(address..)?,
            false => code.get(span(address, WIDTH))?,
        };
        bytes.first_chunk().map(Self::from_bytes)
    }

    /// Where the first instruction of `code` leads, if it is a jump.
    #[inline(always)]
    pub(crate) fn jump_at_start(code: &[u8]) -> Option<usize> {
        code.first_chunk::<WIDTH>().filter(|[head, ..]| head & Self::OP_BITS == Op::JUMP.0).map(Self::address_in)
    }

    /// All that follows a jump waits for its address, and this gets it with one load.
    #[inline(always)]
    pub(crate) fn address_in([_, k @ ..]: &[u8; WIDTH]) -> usize {
        u32::from_le_bytes(*k).rotate_left(16) as usize
    }

    #[inline]
    pub(crate) fn is_computed_jump(self) -> bool {
        self.op() == Op::BUILTIN && matches!(self.builtin(), Builtin::JUMP_COMPUTED | Builtin::GOSUB_COMPUTED)
    }

    #[cfg(threaded_dispatch)]
    pub(crate) const fn with_operands(op: Op, operands: u32) -> Self {
        Self { head: op.0, a: operands as u8, b: (operands >> 8) as u8, cd: (operands >> 16) as u16 }
    }

    /// `a b c d` as one number.
    #[cfg(threaded_dispatch)]
    pub(crate) const fn operands(self) -> u32 {
        self.a as u32 | (self.b as u32) << 8 | (self.cd as u32) << 16
    }

    pub(crate) const fn write(self, bytes: &mut [u8; WIDTH]) {
        let [head, a, b, cd @ ..] = bytes;
        (*head, *a, *b, *cd) = (self.head, self.a, self.b, self.cd.to_le_bytes());
    }

    /// Another opcode and `K`, with the same marks.
    pub(crate) const fn replaced(self, op: Op, k: usize) -> Self {
        Self::with_k(Op(op.0 | self.marks()), k as u32)
    }

    pub(crate) const fn op(self) -> Op {
        Op(self.head & Self::OP_BITS)
    }

    pub(crate) const fn marks(self) -> u8 {
        self.head & !Self::OP_BITS
    }

    pub(crate) const fn c(self) -> u8 {
        self.cd as u8
    }

    pub(crate) const fn offset(self) -> i8 {
        (self.cd >> 8) as i8
    }

    pub(crate) const fn builtin(self) -> Builtin {
        Builtin((self.cd >> 8) as u8)
    }

    #[cfg_attr(target_arch = "avr", inline(always))]
    pub(crate) const fn k(self) -> u32 {
        (u16::from_le_bytes([self.a, self.b]) as u32) << 16 | self.cd as u32
    }

    pub(crate) const fn address(self) -> usize {
        self.k() as usize
    }

    pub(crate) fn is_builtin(self, builtin: Builtin) -> bool {
        self.op() == Op::BUILTIN && self.builtin() == builtin
    }

    /// That of its opcode, or of its builtin.
    #[cfg(feature = "tools")]
    pub(crate) fn declaration(self) -> Option<&'static super::Declaration> {
        match self.op() {
            Op::BUILTIN => self.builtin().declaration(),
            op => op.operation().declaration(),
        }
    }

    /// The same in code with frames.
    #[cfg(feature = "tools")]
    pub(crate) fn framed_declaration(self) -> Option<&'static super::Declaration> {
        use super::framed::{FramedOp, SHARED};
        let (op, even) = (self.op(), self.op().0 & !Op::WITH_CONSTANT);
        if op == Op::BUILTIN {
            return self.framed_builtin().declaration();
        }
        let with_constant = FramedOp(even).declaration().filter(|declaration| declaration.operands.contains(&"Y"));
        let shared = || {
            op.operation()
                .declaration()
                .filter(|declaration| SHARED.iter().any(|codes| codes.contains(&declaration.code)))
        };
        self.framed_op().declaration().or(with_constant).or_else(shared)
    }

    pub(crate) fn opens_loop(self) -> bool {
        self.op().operation() == Op::FOR || self.is_builtin(Builtin::DO) || self.is_builtin(Builtin::FOR_ELEMENT)
    }

    pub(crate) fn ends_loop(self) -> bool {
        self.op() == Op::NEXT || self.is_builtin(Builtin::LOOP) || self.is_builtin(Builtin::NEXT_ELEMENT)
    }

    /// The address of the instruction after this one, which stands at `address`.
    #[cfg_attr(target_arch = "avr", inline(always))]
    pub(crate) fn following(self, address: usize) -> usize {
        let payload = match self.op() {
            Op::PRINT_TEXT | Op::TEXT => usize::from(self.cd),
            Op::DATA_TEXT if cfg!(feature = "strings") => usize::from(self.cd),
            Op::TABLE => self.address(),
            _ => 0,
        };
        // A forged length must not lead backwards.
        address.wrapping_add(WIDTH).wrapping_add(payload & isize::MAX.cast_unsigned())
    }
}
