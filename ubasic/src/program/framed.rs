//! Tells the VM that an image holds code with frames.

use core::{marker::PhantomData, ops::Range};

use bytemuck::{Pod, bytes_of, bytes_of_mut};

use super::{Instructions, Seal};
use crate::{
    bytecode::Instruction,
    error::{Detail, Error, ErrorKind, Line},
};

/// `M` is the mark of the machine that runs it, which has room for an address.
pub(crate) struct Framed<'p, P, M>(&'p mut P, PhantomData<M>);

impl<'p, P, M> Framed<'p, P, M> {
    pub fn new(image: &'p mut P) -> Self {
        Self(image, PhantomData)
    }
}

impl<P: Instructions, M: Pod + Send> Instructions for Framed<'_, P, M> {
    type Mark = M;
    const IS_FRAMED: bool = true;

    #[inline]
    fn fetch(&mut self, address: usize) -> Option<Instruction> {
        self.0.fetch(address)
    }

    #[inline]
    fn payload(&mut self, address: usize) -> Result<u8, ErrorKind> {
        self.0.payload(address)
    }

    fn refill(&mut self, address: &mut usize, seeks_data: bool, detail: &mut Detail) -> Result<(), ErrorKind> {
        self.0.refill(address, seeks_data, detail)
    }

    #[inline]
    fn mark(&self, address: usize) -> M {
        let mut mark = M::zeroed();
        if let Some(bytes) = bytes_of_mut(&mut mark).first_chunk_mut() {
            *bytes = address.to_ne_bytes();
        }
        mark
    }

    #[inline]
    fn resume(&mut self, mark: M) -> usize {
        bytes_of(&mark).first_chunk().map_or(0, |&bytes| usize::from_ne_bytes(bytes))
    }

    fn start_of(&mut self, operand: usize) -> M {
        self.mark(operand)
    }

    fn find_line(&mut self, _: Range<usize>, _: Line) -> Result<M, ErrorKind> {
        Err(ErrorKind::UnknownLine)
    }

    #[inline]
    fn import(&self, word: u16) -> Option<u16> {
        self.0.import(word)
    }

    #[inline]
    fn in_memory(&mut self) -> Option<&[u8]> {
        self.0.in_memory()
    }

    fn seal(&mut self, _: M) -> Option<Seal> {
        self.0.seal(bytemuck::Zeroable::zeroed())
    }

    fn locate(&mut self, address: usize, error: &mut Error) {
        self.0.locate(address, error);
    }

    #[cfg(feature = "alloc")]
    fn procedure_at(&mut self, address: usize) -> alloc::string::String {
        self.0.procedure_at(address)
    }
}
