//! Linked code in memory, as the [windowed loop](super::windowed) sees any program. So all share one copy of that loop.

use core::{marker::PhantomData, ops::Range};

use bytemuck::Pod;

use crate::{
    bytecode::Instruction,
    compiler::labels,
    error::{Detail, Error, ErrorKind, Line},
    program::Instructions,
};

const REMEMBERED: usize = 32;

/// Where the last computed jumps have led, by a hash of their lines. Most runs have none, and need not clear this.
pub(super) type Jumps = Option<[Found; REMEMBERED]>;

/// `M` is as large as an address.
pub(super) struct InMemory<'c, M> {
    pub code: &'c [u8],
    found: &'c mut Jumps,
    mark: PhantomData<M>,
}

#[derive(Clone, Copy)]
pub(super) struct Found {
    /// Where the table of lines starts, which is never at 0.
    table: u32,
    line: Line,
    address: u32,
}

impl<'c, M> InMemory<'c, M> {
    #[inline]
    pub fn new(code: &'c [u8], found: &'c mut Jumps) -> Self {
        Self { code, found, mark: PhantomData }
    }

    #[inline]
    fn place_of(line: Line) -> usize {
        (line.wrapping_mul(0x9e37_79b1) >> (Line::BITS - REMEMBERED.ilog2())) as usize
    }

    #[inline(never)]
    fn search(&mut self, table: Range<usize>, line: Line) -> Result<usize, ErrorKind> {
        let address = labels::find(&mut self.code, table.clone(), line)?;
        let all = self.found.get_or_insert([Found { table: 0, line: 0, address: 0 }; _]);
        all[Self::place_of(line)] = Found { table: table.start as u32, line, address: address as u32 };
        Ok(address)
    }
}

impl<M: Pod + Send> Instructions for InMemory<'_, M> {
    type Mark = M;

    #[inline(always)]
    fn fetch(&mut self, address: usize) -> Option<Instruction> {
        Instruction::at(self.code, address)
    }

    #[inline]
    fn mark(&self, address: usize) -> M {
        bytemuck::cast(address)
    }

    #[inline]
    fn resume(&mut self, mark: M) -> usize {
        bytemuck::cast(mark)
    }

    #[inline(always)]
    fn find_line(&mut self, table: Range<usize>, line: Line) -> Result<M, ErrorKind> {
        let address = match self.found.as_ref().map(|all| all[Self::place_of(line)]) {
            Some(found) if found.line == line && found.table as usize == table.start => found.address as usize,
            _ => self.search(table, line)?,
        };
        Ok(self.mark(address))
    }

    // The inner loop needs none of the rest.

    fn payload(&mut self, _: usize) -> Result<u8, ErrorKind> {
        Err(ErrorKind::ImageDamaged)
    }

    fn refill(&mut self, _: &mut usize, _: bool, _: &mut Detail) -> Result<(), ErrorKind> {
        Err(ErrorKind::ImageDamaged)
    }

    fn start_of(&mut self, operand: usize) -> M {
        self.mark(operand)
    }

    fn locate(&mut self, _: usize, _: &mut Error) {}
}
