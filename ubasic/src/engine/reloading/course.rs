//! How far the new main program runs before it gets the old values.

use alloc::{collections::BTreeMap, vec::Vec};

use super::reentry::Reentry;
use crate::{
    engine::{code::Code, instance::Instance, main_program::Phase},
    modern::outline::{Pace, Section},
    number::Arithmetic,
};

pub(super) struct Course {
    /// How many sections of the old main program were done.
    pub done: u32,
    /// Whether all the old values count. After a main program that has stopped while it set them, some are half made.
    pub trusts_all: bool,
    /// The section before which the new one pauses. Without one, it runs to its end.
    pub handover: Option<usize>,
    pub reentry: Option<Reentry>,
    pub phase: Phase,
    /// For each new section, whether the old main program has done the same.
    is_passed: Vec<bool>,
    was_paused: bool,
}

impl Course {
    pub fn new<A: Arithmetic, S: 'static>(old: &Instance<A, S>, new: &Code) -> Self {
        let (before, sections) = (&old.code.symbols.sections, &new.symbols.sections);
        let done = if old.phase == Phase::Finished { u32::MAX } else { old.section() };
        let mut unmatched = BTreeMap::<u64, usize>::new();
        before.iter().take(done as usize).for_each(|section| *unmatched.entry(section.fingerprint).or_default() += 1);
        let is_passed = Vec::from_iter(sections.iter().map(|section| {
            unmatched.get_mut(&section.fingerprint).filter(|count| **count > 0).map(|count| *count -= 1).is_some()
        }));

        let has_failed_in_loop =
            old.phase == Phase::Sliced && old.code.pace(done) >= Pace::OpenEnded && old.code.is_set_up_in(done);
        let trusts_all = old.admits(0) || has_failed_in_loop || old.phase == Phase::Fresh;
        let was_paused = trusts_all && old.phase != Phase::Finished;
        let first_new = |is_wanted: &dyn Fn(&Section) -> bool, from: usize| {
            (from..sections.len()).find(|&index| !is_passed[index] && is_wanted(&sections[index]))
        };
        // A host that runs a script in slices must not meet a loop without them.
        let is_sliced = was_paused || old.phase == Phase::Sliced || old.is_main_paused();
        let open_ended = first_new(&|section| section.pace >= Pace::OpenEnded, 0).filter(|_| is_sliced);
        let endless = sections.iter().position(|section| section.pace == Pace::Endless);
        let counterpart = before.get(done as usize).filter(|_| was_paused).and_then(|current| {
            let after_passed = is_passed.iter().rposition(|&is_passed| is_passed).map_or(0, |last| last + 1);
            let edited = || {
                first_new(&|section| !section.only_declares, after_passed).filter(|_| current.pace < Pace::OpenEnded)
            };
            let same = |from| first_new(&|section| section.fingerprint == current.fingerprint, from);
            let counter = |section: &Section| section.counted.map(|[counter, _]| counter);
            let same_counter = || first_new(&|section| counter(section) == counter(current), after_passed);
            same(after_passed)
                .or_else(|| same(0))
                .or_else(|| current.counted.and_then(|_| same_counter()))
                .or_else(edited)
        });
        let handover = [open_ended, endless, counterpart].into_iter().flatten().min();
        let reentry = handover.filter(|_| handover == counterpart).and_then(|section| Reentry::find(old, new, section));
        let phase = if old.phase == Phase::ForCall && old.is_main_paused() { Phase::ForCall } else { Phase::Sliced };
        Self { done, trusts_all, handover, reentry, phase, is_passed, was_paused }
    }

    pub fn is_passed(&self, section: u32) -> bool {
        self.is_passed.get(section as usize) == Some(&true)
    }

    /// The addresses at which the new main program stops.
    pub fn stops(&self, new: &Code) -> Vec<usize> {
        let Some(section) = self.handover else { return Vec::new() };
        match self.reentry.as_ref().and_then(|reentry| reentry.new_head) {
            // The loop may now run no times.
            Some((body, _)) => {
                Vec::from_iter([body].into_iter().chain(new.symbols.section_starts.get(section + 1).copied()))
            }
            None => Vec::from_iter(new.symbols.section_starts.get(section).copied()),
        }
    }

    /// Any sleep before the place of the old main program is left out. Only a new loop keeps those of a finished one.
    pub fn leaves_out_sleep(&self, section: u32, new: &Code) -> bool {
        let is_behind = if self.was_paused { self.handover.is_some() } else { new.pace(section) < Pace::OpenEnded };
        is_behind || self.is_passed(section)
    }
}
