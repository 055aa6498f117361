//! A program that was compiled into the lent memory.

use core::marker::PhantomData;

use super::Linked;
use crate::{
    Error, Number, Source,
    compiler::{self, Settings},
};

/// A script that was compiled as a whole. See [`Builder::compile`](crate::Builder::compile).
pub struct Compiled<'m, S, N> {
    pub(crate) code: &'m [u8],
    /// Read again only to say where an error is.
    pub(crate) source: S,
    pub(crate) settings: Settings<'m>,
    pub(crate) number: PhantomData<N>,
}

impl<'m, S: Source, N: Number> Linked for Compiled<'m, S, N> {
    type Code = &'m [u8];
    const START: usize = 0;

    #[inline(always)]
    fn code(&mut self) -> &mut Self::Code {
        &mut self.code
    }

    #[inline(always)]
    fn import(&self, word: u16) -> Option<u16> {
        Some(word)
    }

    #[inline(always)]
    fn locate(&mut self, address: usize, error: &mut Error) {
        compiler::locate_address::<N, S>(&mut self.source, &self.settings, address, error);
    }
}
