//! The three ways in which the VM gets code: compiled in memory, streamed line by line, or from an image.

mod compiled;
mod framed;
mod scratch;
mod seal;
mod streamed;
mod survey;

#[cfg(feature = "alloc")]
use alloc::string::String;
use core::ops::Range;

use bytemuck::Pod;
pub use compiled::Compiled;
pub(crate) use framed::Framed;
pub(crate) use seal::Seal;
pub use streamed::Streamed;
pub(crate) use streamed::{Bookmark, StreamedText, streaming_memory};

use crate::{
    bytecode::{Instruction, WIDTH, framed::Layout},
    compiler::labels,
    error::{Detail, Error, ErrorKind, Line},
    feature::SMALL_CHIP,
    source::Source,
};

/// How an [`Interpreter`](crate::Interpreter) holds its script: `Compiled`, `Streamed` or `Image`.
pub trait Program: Instructions {}

impl<T: Instructions> Program for T {}

/// What the VM needs from a program. It cannot be named outside the crate, which seals [`Program`].
pub trait Instructions {
    /// A place to come back to. An address is enough, unless only one line is in memory.
    type Mark: Pod + Send;
    /// Whether line numbers are looked up at run time, because the code is not linked.
    const IS_STREAMED: bool = false;
    /// Whether this is only an expression, evaluated in the middle of a statement.
    const IS_FORMULA: bool = false;
    /// Whether this is code with frames.
    const IS_FRAMED: bool = false;
    /// Whether this is an image, which may hold code of either kind.
    const IS_IMAGE: bool = false;
    /// Whether it is a whole program whose marks are addresses.
    const HAS_PLAIN_MARKS: bool =
        !Self::IS_STREAMED && !Self::IS_FORMULA && size_of::<Self::Mark>() == size_of::<usize>();

    /// The instruction at `address`. After `None`, the VM calls [`refill`](Self::refill).
    fn fetch(&mut self, address: usize) -> Option<Instruction>;
    /// One of the bytes that follow an instruction.
    fn payload(&mut self, address: usize) -> Result<u8, ErrorKind>;
    /// Makes code available where `fetch` found none, and moves `address` to it. A search
    /// for `data` passes over lines with mistakes, as they are not reached.
    fn refill(&mut self, address: &mut usize, seeks_data: bool, detail: &mut Detail) -> Result<(), ErrorKind>;

    fn mark(&self, address: usize) -> Self::Mark;
    /// Gives the address to go on at.
    fn resume(&mut self, mark: Self::Mark) -> usize;
    /// The start of the program that an instruction's operand names.
    fn start_of(&mut self, operand: usize) -> Self::Mark;
    /// The start of a line of the current program. Linked code has its line numbers at `table`.
    fn find_line(&mut self, table: Range<usize>, label: Line) -> Result<Self::Mark, ErrorKind>;

    /// The registry's index for the word that a `CALL` names.
    fn import(&self, word: u16) -> Option<u16> {
        Some(word)
    }

    /// The code from address 0 on, if it is all in memory.
    fn in_memory(&mut self) -> Option<&[u8]> {
        None
    }

    /// Where linked code is, and how far into that its address 0.
    #[cfg(assembly_loop)]
    #[inline(always)]
    fn place(&mut self) -> Option<(crate::source::Place<'_>, usize)> {
        None
    }

    /// Whether the last `refill` failed.
    fn has_mistake(&self) -> bool {
        false
    }

    /// That of the program which `mark` is in, unless it cannot be read.
    fn seal(&mut self, _mark: Self::Mark) -> Option<Seal> {
        None
    }

    /// How many bytes of text were read since the last call.
    #[inline]
    fn take_reads(&mut self) -> usize {
        0
    }

    /// Puts `error` at the statement whose code holds `address`.
    fn locate(&mut self, address: usize, error: &mut Error);

    /// The name of the procedure whose code holds `address`, if the line table has it.
    #[cfg(feature = "alloc")]
    fn procedure_at(&mut self, _address: usize) -> String {
        String::new()
    }

    /// That of code with frames.
    fn layout(&mut self) -> Layout {
        Layout::EMPTY
    }
}

/// Code that is there as a whole, with its line numbers linked.
pub trait Linked {
    type Code: Source;
    /// Where address 0 is in [`code`](Self::code).
    const START: usize;

    fn code(&mut self) -> &mut Self::Code;
    fn import(&self, word: u16) -> Option<u16>;
    fn seal(&mut self) -> Option<Seal>;
    fn take_reads(&mut self) -> usize;
    fn locate(&mut self, address: usize, error: &mut Error);

    /// The name of the procedure whose code holds `address`, if the line table has it.
    #[cfg(feature = "alloc")]
    fn procedure_at(&mut self, _address: usize) -> String {
        String::new()
    }

    /// That of code with frames.
    fn layout(&mut self) -> Layout {
        Layout::EMPTY
    }
}

impl<T: Linked> Instructions for T {
    type Mark = usize;
    const IS_IMAGE: bool = T::START != 0;

    #[inline(always)]
    fn fetch(&mut self, address: usize) -> Option<Instruction> {
        self.code().instruction(address.wrapping_add(T::START))
    }

    #[inline]
    fn payload(&mut self, address: usize) -> Result<u8, ErrorKind> {
        self.code()
            .byte(address.wrapping_add(T::START))
            .map_err(|kind| if SMALL_CHIP { ErrorKind::ReadFailed } else { kind.within_image() })
    }

    #[inline]
    fn refill(&mut self, address: &mut usize, _: bool, _: &mut Detail) -> Result<(), ErrorKind> {
        // Tells a jump out of the code from a medium that has failed, if only once. A small
        // chip saves the bytes, as only a forged image jumps there.
        match self.code().byte(address.wrapping_add(T::START + WIDTH - 1)) {
            Err(ErrorKind::EndOfInput) if !SMALL_CHIP => Err(ErrorKind::ImageDamaged),
            _ => Err(ErrorKind::ReadFailed),
        }
    }

    fn mark(&self, address: usize) -> usize {
        address
    }

    fn resume(&mut self, mark: usize) -> usize {
        mark
    }

    fn start_of(&mut self, operand: usize) -> usize {
        operand
    }

    #[inline]
    fn find_line(&mut self, table: Range<usize>, label: Line) -> Result<usize, ErrorKind> {
        labels::find(self.code(), table.start.wrapping_add(T::START)..table.end.wrapping_add(T::START), label)
    }

    #[inline]
    fn import(&self, word: u16) -> Option<u16> {
        Linked::import(self, word)
    }

    #[inline]
    fn in_memory(&mut self) -> Option<&[u8]> {
        T::Code::in_memory(self.code())?.get(T::START..)
    }

    #[cfg(assembly_loop)]
    #[inline(always)]
    fn place(&mut self) -> Option<(crate::source::Place<'_>, usize)> {
        Some((T::Code::place(self.code())?, T::START))
    }

    fn seal(&mut self, _: usize) -> Option<Seal> {
        Linked::seal(self)
    }

    #[inline]
    fn take_reads(&mut self) -> usize {
        Linked::take_reads(self)
    }

    fn locate(&mut self, address: usize, error: &mut Error) {
        Linked::locate(self, address, error);
    }

    #[cfg(feature = "alloc")]
    fn procedure_at(&mut self, address: usize) -> String {
        Linked::procedure_at(self, address)
    }

    fn layout(&mut self) -> Layout {
        Linked::layout(self)
    }
}
