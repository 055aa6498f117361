//! Counts what is read from a source, so that fuel can pay for it.

use super::Source;
use crate::{
    error::ErrorKind,
    feature::{Gated, SMALL_CHIP},
};

/// A small chip cannot spare the cycles, and counts nothing.
pub(crate) struct Metered<S> {
    pub source: S,
    reads: Gated<usize, { !SMALL_CHIP as usize }>,
}

impl<S> Metered<S> {
    pub fn new(source: S) -> Self {
        Self { source, reads: Gated::new(0) }
    }

    /// How many bytes were read since the last call.
    pub fn take_reads(&mut self) -> usize {
        self.reads.as_mut().map_or(0, core::mem::take)
    }
}

impl<S: Source> Source for Metered<S> {
    #[inline]
    fn byte(&mut self, offset: usize) -> Result<u8, ErrorKind> {
        if let Some(reads) = self.reads.as_mut() {
            *reads = reads.wrapping_add(1);
        }
        self.source.byte(offset)
    }

    fn find(&mut self, name: &[u8]) -> Result<u8, ErrorKind> {
        self.source.find(name)
    }

    #[inline]
    fn select(&mut self, program: u8) -> Result<(), ErrorKind> {
        self.source.select(program)
    }

    fn name(&self) -> &str {
        self.source.name()
    }
}
