//! A program that was compiled into the lent memory.

use core::marker::PhantomData;

use super::{Linked, Seal};
use crate::{
    compiler::{self, Settings},
    error::Error,
    feature::{Gated, gated},
    memory::Arena,
    number::Number,
    source::{Source, metered::Metered},
};

/// A script that was compiled as a whole. See [`Builder::compile`](crate::Builder::compile).
pub struct Compiled<'m, S, N> {
    code: &'m [u8],
    /// Read again only to say where an error is.
    source: Metered<S>,
    settings: Settings<'m>,
    seal: gated!(Option<Seal>, "events"),
    number: PhantomData<N>,
}

impl<'m, S: Source, N: Number> Compiled<'m, S, N> {
    /// Compiles into `arena`, or fills in `error`. Code with frames is made elsewhere.
    pub(crate) fn new(source: S, settings: &Settings<'m>, arena: &mut Arena<'m>, error: &mut Error) -> Option<Self> {
        let mut source = Metered::new(source);
        let has_frames = settings.dialect.grammar().has_frames;
        let len = if has_frames { 0 } else { compiler::compile::<N, _>(&mut source, settings, arena.free, error)?.len };
        source.take_reads();
        Some(Self {
            code: arena.take(len).ok()?,
            source,
            settings: *settings,
            seal: Gated::new(None),
            number: PhantomData,
        })
    }
}

impl<'m, S: Source, N: Number> Linked for Compiled<'m, S, N> {
    type Code = &'m [u8];
    const START: usize = 0;

    #[inline]
    fn code(&mut self) -> &mut Self::Code {
        &mut self.code
    }

    #[inline]
    fn import(&self, word: u16) -> Option<u16> {
        Some(word)
    }

    fn seal(&mut self) -> Option<Seal> {
        Some(*self.seal.as_mut()?.get_or_insert_with(|| Seal::of(self.code.iter().copied())))
    }

    fn take_reads(&mut self) -> usize {
        self.source.take_reads()
    }

    fn locate(&mut self, address: usize, error: &mut Error) {
        compiler::locate_address::<N, _>(&mut self.source, &self.settings, address, error);
    }
}
