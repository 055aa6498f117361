//! How far a script's main program has come, and which procedures may run by then.

use alloc::{format, string::String, vec::Vec};

use super::{
    code::Code,
    instance::{Goal, Instance, Memory},
    module::Entry,
};
use crate::{
    error::{Error, ErrorKind},
    host::datum::Datum,
    modern::outline::Pace,
    number::{Arithmetic, Slot},
    vm::paused::Run,
};

/// Between the first and the last, it is paused or has stopped for good, as the instance's progress tells.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Phase {
    Fresh,
    /// It has been started so that a procedure can run. If it stops, the next call starts it afresh.
    ForCall,
    /// The host has started it, to run to its end or in slices.
    Whole,
    Sliced,
    Cancelled,
    Finished,
}

impl Phase {
    pub const ALL: [Self; 6] = [Self::Fresh, Self::ForCall, Self::Whole, Self::Sliced, Self::Cancelled, Self::Finished];
}

pub(super) struct Queued<N> {
    pub entry: Entry,
    pub arguments: Vec<Datum<N>>,
}

impl Code {
    pub(super) fn pace(&self, section: u32) -> Pace {
        self.symbols.sections.get(section as usize).map_or(Pace::Brief, |section| section.pace)
    }

    /// Whether a main program that is in `section` has set up all it ever will: it is in its main loop, or past that.
    pub(super) fn is_set_up_in(&self, section: u32) -> bool {
        let settled_after = || self.symbols.globals.iter().map(|global| global.settled_after).max().unwrap_or(0);
        match self.pace(section) {
            Pace::Endless => true,
            Pace::OpenEnded => settled_after() <= section + 1,
            _ => settled_after() <= section,
        }
    }

    fn section_at(&self, address: usize) -> u32 {
        let (sections, starts) = (&self.symbols.sections, &self.symbols.section_starts);
        let following = match starts.is_empty() {
            true => {
                sections.iter().position(|section| section.pace >= Pace::OpenEnded).map_or(sections.len(), |at| at + 1)
            }
            false => starts.partition_point(|&start| start <= address),
        };
        following.saturating_sub(1) as u32
    }
}

impl<A: Arithmetic, S: 'static> Instance<A, S> {
    #[inline]
    pub fn is_main_paused(&self) -> bool {
        self.paused().is_some_and(|task| matches!(task.goal, Goal::Main))
    }

    /// Whether the main program must start before a call. That of an old dialect may be endless, or run into the
    /// subroutines, so only the host starts it.
    #[inline]
    pub fn needs_main(&self) -> bool {
        self.code.has_frames && (self.phase == Phase::Fresh || self.phase == Phase::ForCall && !self.is_main_paused())
    }

    /// Whether a procedure may run now that `needs` so many sections to be done.
    #[inline]
    pub fn admits(&self, needs: u32) -> bool {
        self.phase == Phase::Finished || !self.code.has_frames || self.admits_meanwhile(needs)
    }

    fn admits_meanwhile(&self, needs: u32) -> bool {
        let is_endless = self.code.pace(self.section()) == Pace::Endless;
        needs <= self.section()
            && match self.phase {
                Phase::Sliced if self.is_main_paused() => true,
                Phase::ForCall => is_endless && self.is_main_paused(),
                Phase::Whole | Phase::Sliced => is_endless,
                // `cancel` has looked.
                Phase::Cancelled | Phase::Finished => true,
                Phase::Fresh => false,
            }
    }

    pub fn admit(&self, entry: Entry) -> Result<(), Error> {
        if self.admits(entry.needs) { Ok(()) } else { Err(self.not_ready(entry)) }
    }

    #[cold]
    fn not_ready(&self, entry: Entry) -> Error {
        let mut procedures = self.code.symbols.procedures.iter();
        let needed = procedures.find(|procedure| procedure.address == entry.address).map(|procedure| &procedure.needed);
        let mut place = Error::from(ErrorKind::MainUnfinished);
        if let Some(&start) = self.code.symbols.section_starts.get(self.section() as usize) {
            crate::program::Linked::locate(&mut self.code.translation.image(), start, &mut place);
        }
        let (how, help) = match self.is_main_paused() {
            true => ("is paused", "let it go on first, with `Script::resume`"),
            false => (
                "has stopped",
                "run it again first, with `Script::run`; or take the script to a mended text, with `Script::reload`",
            ),
        };
        let unset = match needed.filter(|_| entry.needs > self.section()) {
            Some(name) => format!("the `dim` of `{name}` has not run to its end"),
            None => String::from("its variables may not all be set"),
        };
        place.set_long_detail(&format!("it {how} here, and {unset}"));
        place.report().help = help.into();
        self.code.explain(place)
    }

    /// The section that the main program is in. If the instruction before the address `has_run`, that one counts.
    pub fn section_of(&self, run: &Run<A::Number>, has_run: bool) -> u32 {
        self.code.section_at(self.address_in_main(run, has_run))
    }

    /// The same as an address: that of the run, or of the call that has led to it.
    pub fn address_in_main(&self, run: &Run<A::Number>, has_run: bool) -> usize {
        let (Memory::Framed(holdings), main) = (&self.memory, self.code.layout.globals) else { return 0 };
        let (view, mut address, mut base) = (holdings.view(), run.address.wrapping_sub(has_run.into()), run.depth.base);
        while let caller = view.slot(base.wrapping_add(1)).size()
            && base > main
            && caller < base
        {
            (address, base) = (view.slot(base).size().wrapping_sub(1), caller);
        }
        address
    }

    /// Makes the variables ready for a start of the main program.
    #[inline]
    pub fn enter_main(&mut self, phase: Phase, most_bytes: usize) -> Result<(), Error> {
        if self.code.has_frames && (self.extras.is_some() || self.phase == Phase::ForCall) {
            self.renew_variables(most_bytes)?;
        }
        self.phase = if self.code.has_frames { phase } else { Phase::Finished };
        self.set_section(0);
        Ok(())
    }

    #[inline]
    pub fn leave_main(&mut self) {
        self.phase = Phase::Finished;
        if self.extras.is_some() {
            self.retire_presets();
        }
    }
}
