//! What only some scripts have, and most only at times. An idle one is without it, and so stays small.

use alloc::{boxed::Box, vec::Vec};

use super::{
    instance::{Instance, Progress},
    main_program::Queued,
    presets::Preset,
};
use crate::number::Arithmetic;

pub(super) struct Extras<N> {
    pub progress: Option<Box<Progress<N>>>,
    /// The call that has been started, and that waits for the main program's end.
    pub queued: Option<Box<Queued<N>>>,
    /// The one that the main program has come to, until it has finished.
    pub section: u32,
    /// Sorted by slot.
    pub presets: Vec<Preset<N>>,
    /// Whether any of those has been pending since the main program has started.
    pub is_watched: bool,
    /// The seal of the text that the script had before any reload.
    pub lineage: Option<[u8; 4]>,
    /// Whether any computed first value is not known: a state of format 1 has none, and a reload may leave a new one out.
    pub lacks_records: bool,
}

impl<N> Default for Extras<N> {
    fn default() -> Self {
        let (progress, queued, presets, lineage) = Default::default();
        Self { progress, queued, section: 0, presets, is_watched: false, lineage, lacks_records: false }
    }
}

impl<N> Extras<N> {
    #[inline]
    pub fn is_empty(&self) -> bool {
        matches!(self, Self { progress: None, queued: None, section: 0, lineage: None, lacks_records: false, .. })
            && self.presets.is_empty()
    }
}

impl<A: Arithmetic, S: 'static> Instance<A, S> {
    #[inline]
    pub fn progress(&self) -> Option<&Progress<A::Number>> {
        self.extras.as_ref()?.progress.as_deref()
    }

    pub fn take_progress(&mut self) -> Option<Box<Progress<A::Number>>> {
        self.extras.as_mut()?.progress.take()
    }

    pub fn set_progress(&mut self, progress: Option<Box<Progress<A::Number>>>) {
        if progress.is_some() || self.extras.is_some() {
            self.extras.get_or_insert_default().progress = progress;
        }
    }

    pub fn section(&self) -> u32 {
        self.extras.as_ref().map_or(0, |extras| extras.section)
    }

    #[inline]
    pub fn set_section(&mut self, section: u32) {
        if section != 0 || self.extras.is_some() {
            self.extras.get_or_insert_default().section = section;
        }
    }

    pub fn queued(&self) -> Option<&Queued<A::Number>> {
        self.extras.as_ref()?.queued.as_deref()
    }

    pub fn take_queued(&mut self) -> Option<Queued<A::Number>> {
        self.extras.as_mut()?.queued.take().map(|queued| *queued)
    }

    pub fn queue(&mut self, call: Queued<A::Number>) {
        self.extras.get_or_insert_default().queued = Some(Box::new(call));
    }

    #[inline]
    pub fn lineage(&self) -> Option<[u8; 4]> {
        self.extras.as_ref()?.lineage
    }

    pub fn lacks_records(&self) -> bool {
        self.extras.as_ref().is_some_and(|extras| extras.lacks_records)
    }
}
