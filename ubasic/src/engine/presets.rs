//! Values that stand in place of a variable's first one: those that the host sets before the main program has given that,
//! and those that a reload keeps.

use alloc::vec::Vec;

use super::{
    extras::Extras,
    instance::{Instance, Memory},
    main_program::Phase,
    variables::Place,
};
use crate::{
    bytecode::WIDTH,
    error::Error,
    host::datum::{Datum, Kind},
    modern::hosted::{Global, Home},
    number::Arithmetic,
    vm::framed::{Copies, Holdings},
};

#[derive(Clone)]
pub(super) struct Preset<N> {
    pub slot: usize,
    pub kind: Kind,
    /// What the main program starts from, if it has to start again. Without one, that is what the variable has by then.
    pub value: Option<Datum<N>>,
    /// Whether the main program is yet to come to the first value, and is to leave that out.
    pub is_pending: bool,
    /// Whether the host has set it; and whether that was in place of a `dim`'s value, as opposed to before an assignment.
    pub is_from_host: bool,
    pub replaces_dim: bool,
    /// Whether a reload has kept a changed value that only happens to be the new first one.
    pub is_changed: bool,
}

impl<N> Preset<N> {
    pub fn new(slot: usize, kind: Kind) -> Self {
        let (value, is_pending, is_from_host, replaces_dim, is_changed) = Default::default();
        Self { slot, kind, value, is_pending, is_from_host, replaces_dim, is_changed }
    }
}

impl<A: Arithmetic, S: 'static> Instance<A, S> {
    pub fn presets(&self) -> &[Preset<A::Number>] {
        self.extras.as_ref().map_or(&[], |extras| &extras.presets)
    }

    pub fn preset(&self, slot: usize) -> Option<&Preset<A::Number>> {
        self.presets().binary_search_by_key(&slot, |preset| preset.slot).ok().map(|index| &self.presets()[index])
    }

    pub fn preset_mut(&mut self, slot: usize) -> Option<&mut Preset<A::Number>> {
        let presets = &mut self.extras.as_mut()?.presets;
        presets.binary_search_by_key(&slot, |preset| preset.slot).ok().map(|index| &mut presets[index])
    }

    /// The variable has its value already.
    pub fn add_preset(&mut self, preset: Preset<A::Number>) {
        let Extras { presets, is_watched, .. } = &mut **self.extras.get_or_insert_default();
        *is_watched |= preset.is_pending;
        match presets.binary_search_by_key(&preset.slot, |other| other.slot) {
            Ok(index) => presets[index] = preset,
            Err(index) => presets.insert(index, preset),
        }
    }

    /// Notes what the host has just put in the global `name`, if the main program may still give that a first value.
    #[inline]
    pub fn note_set(&mut self, name: &str, value: Datum<A::Number>) {
        if self.phase == Phase::Finished {
            return;
        }
        let Some(Global { home: Home::Slot(slot), kind, first, .. }) = self.code.symbols.any_global(name) else {
            return;
        };
        let (slot, kind, dim) = (*slot, *kind, first.as_ref().filter(|first| first.is_dim));
        let is_ahead =
            dim.is_some_and(|first| first.section >= self.section() && !(first.is_among_jumps && self.admits(0)));
        let is_pending = is_ahead || self.preset(slot).is_some_and(|preset| preset.is_pending);
        // A main program that admits calls is not started again for them.
        if is_pending || !self.admits(0) {
            let (value, replaces_dim) = (Some(value), dim.is_some());
            self.add_preset(Preset { value, is_pending, is_from_host: true, replaces_dim, ..Preset::new(slot, kind) });
        }
    }

    /// Whether the main program must stop at each first value.
    #[inline]
    pub fn is_watched(&self) -> bool {
        self.extras.as_ref().is_some_and(|extras| extras.is_watched)
    }

    /// The main program has stopped at `address`, before the first value of `slot`. Gives where it goes on.
    pub fn pass_checkpoint(&mut self, slot: usize, address: usize) -> usize {
        let is_left_out = self.preset_mut(slot).is_some_and(|preset| core::mem::take(&mut preset.is_pending));
        address.wrapping_add(if is_left_out { WIDTH } else { 2 * WIDTH })
    }

    /// Before the main program starts. What an attempt for a call has done by half must not count twice.
    pub fn renew_variables(&mut self, most_bytes: usize) -> Result<(), Error> {
        let mut presets = Vec::from_iter(self.presets().iter().filter(|_| self.phase != Phase::Finished).cloned());
        presets.retain(|preset| preset.is_from_host || preset.is_pending);
        let mut copies = Copies::new();
        for Preset { slot, kind, value, is_pending, replaces_dim, .. } in &mut presets {
            value.get_or_insert_with(|| self.get(Place::Slot(*slot), *kind, &mut copies));
            *is_pending |= *replaces_dim;
        }
        if self.phase != Phase::Fresh {
            let values = presets.iter().filter_map(|preset| Some((Place::Slot(preset.slot), preset.value.clone()?)));
            if self.phase == Phase::ForCall {
                self.memory = Memory::Framed(Holdings::new(self.code.symbols.main_len));
            }
            self.put_all(&Vec::from_iter(values), most_bytes)?;
        }
        let extras = self.extras.get_or_insert_default();
        (extras.is_watched, extras.presets) = (presets.iter().any(|preset| preset.is_pending), presets);
        Ok(())
    }

    /// Once the main program has finished, only a reload needs them, and that takes an array as it is by then.
    pub fn retire_presets(&mut self) {
        if let Some(extras) = &mut self.extras {
            (extras.is_watched, extras.section) = (false, 0);
            extras.presets.retain(|preset| preset.is_from_host || preset.is_changed);
            for preset in &mut extras.presets {
                preset.is_pending = false;
                preset.value.take_if(|value| value.kind().is_array());
            }
        }
    }
}
