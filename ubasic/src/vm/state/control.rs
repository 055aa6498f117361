//! The stacks of open loops and subroutines.

use bytemuck::{Pod, Zeroable, bytes_of};

use crate::{
    bytecode::{ANY_VARIABLE, DO_LOOP, ELEMENT_LOOP},
    error::ErrorKind,
    feature::Feature,
    limits::Limits,
    memory::{Arena, Stack},
};

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, packed)]
pub(crate) struct Loop<N, M> {
    pub variable: u8,
    pub limit: N,
    pub step: N,
    pub body: M,
}

impl<N, M> Loop<N, M> {
    /// A bare `next` closes any loop but a `do`.
    pub fn is_closed_by(&self, variable: u8) -> bool {
        let has_other_loops = Feature::DoLoop.is_on() || Feature::ElementLoops.is_on();
        self.variable == variable || has_other_loops && variable == ANY_VARIABLE && self.variable != DO_LOOP
    }

    pub fn is_over_element(&self) -> bool {
        Feature::ElementLoops.is_on() && (ELEMENT_LOOP..DO_LOOP).contains(&self.variable)
    }
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, packed)]
pub(crate) struct Subroutine<M> {
    pub caller: M,
    /// The top of the stack of loops at the call; or the base of the frame, in code that has them.
    pub loops: usize,
    /// What [`Started`] it, where that can be anything but the script.
    pub started: [u8; (Feature::Events.is_on() || Feature::Trapping.is_on()) as usize],
}

impl<M> Subroutine<M> {
    pub fn is(&self, started: Started) -> bool {
        self.started.first() == Some(&(started as u8))
    }
}

#[derive(Clone, Copy)]
#[allow(clippy::enum_variant_names)]
pub(crate) enum Started {
    ByScript,
    ByEvent,
    ByError,
}

#[repr(C)]
pub(crate) struct Control<'m, N, M> {
    pub loops: Stack<'m, Loop<N, M>>,
    pub calls: Stack<'m, Subroutine<M>>,
}

impl<'m, N: Pod, M: Pod> Control<'m, N, M> {
    pub fn new(limits: &Limits, arena: &mut Arena<'m>) -> Result<Self, ErrorKind> {
        Ok(Self { loops: Stack::new(limits.loop_frames(), arena)?, calls: Stack::new(limits.gosub_depth, arena)? })
    }

    pub fn change_marks(&mut self, change: impl Fn(&mut M)) {
        // A field of a packed struct cannot be borrowed.
        let changed = |mut mark: M| {
            change(&mut mark);
            mark
        };
        self.loops.change_each(|open| open.body = changed(open.body));
        self.calls.change_each(|call| call.caller = changed(call.caller));
    }

    /// Opens a loop. One over the same variable in this subroutine is closed first, with all inside it.
    #[cfg_attr(target_arch = "avr", inline(never))]
    pub fn open_loop(&mut self, variable: u8, limit: N, step: N, body: M) -> Result<(), ErrorKind> {
        if self.uncover(variable, self.outside()) {
            self.close_loop();
        }
        self.loops.push(Loop { variable, limit, step, body }).ok_or(ErrorKind::LoopsTooDeep)
    }

    /// Like a `for`, a `do` that is entered again reuses its slot.
    pub fn open_do(&mut self, body: M) -> Result<(), ErrorKind> {
        let is_same =
            |open: &Loop<N, M>| open.variable == DO_LOOP && bytes_of(&{ open.body }).iter().eq(bytes_of(&body));
        if self.uncover_first(self.outside(), |open, _| is_same(open)) {
            return Ok(());
        }
        self.loops
            .push(Loop { variable: DO_LOOP, limit: N::zeroed(), step: N::zeroed(), body })
            .ok_or(ErrorKind::LoopsTooDeep)
    }

    /// Where the loops of this subroutine end, and those of its callers start.
    pub fn outside(&self) -> usize {
        self.calls.peek().map_or(usize::MAX, |call| call.loops)
    }

    /// The innermost loop, if it is over a plain variable and the one that a `next` over `variable` means.
    #[inline]
    pub fn innermost(&self, variable: u8) -> Option<&Loop<N, M>> {
        self.loops.peek().filter(|open| match Feature::ElementLoops.is_on() {
            true => open.variable == variable || variable == ANY_VARIABLE && open.variable < ELEMENT_LOOP,
            false => open.is_closed_by(variable) || !Feature::DoLoop.is_on() && variable == ANY_VARIABLE,
        })
    }

    pub fn close_loop(&mut self) {
        self.loops.top += size_of::<Loop<N, M>>();
    }

    /// Makes the loop over `variable` the innermost, if one is open above `outside`.
    pub fn uncover(&mut self, variable: u8, outside: usize) -> bool {
        self.uncover_first(outside, |open, _| open.is_closed_by(variable))
    }

    /// The same for the innermost loop that `is_wanted`, which also gets the frame below it.
    pub fn uncover_first(
        &mut self,
        outside: usize,
        is_wanted: impl Fn(&Loop<N, M>, Option<&Loop<N, M>>) -> bool,
    ) -> bool {
        let mut place = self.loops.top;
        while let Some(open) = self.loops.at(place).filter(|_| place < outside) {
            if is_wanted(open, self.loops.at(place + size_of::<Loop<N, M>>())) {
                self.loops.top = place;
                return true;
            }
            place += size_of::<Loop<N, M>>();
        }
        false
    }

    pub fn call(&mut self, caller: M, started: Started) -> Result<(), ErrorKind> {
        self.call_in(self.loops.top, caller, started)
    }

    /// Opens a subroutine of the frame at `base`.
    #[inline]
    pub fn call_in(&mut self, base: usize, caller: M, started: Started) -> Result<(), ErrorKind> {
        self.calls.push(Subroutine { caller, loops: base, started: [started as u8; _] }).ok_or(ErrorKind::GosubTooDeep)
    }

    /// Ends a subroutine if the frame at `base` has one open, and gives where to go on.
    pub fn leave_in(&mut self, base: usize) -> Option<M> {
        let call = *self.calls.peek().filter(|call| call.loops >= base)?;
        self.calls.top += size_of::<Subroutine<M>>();
        Some(call.caller)
    }

    /// The same for a `gosub` of a stack whose top is at `top`, which is all that changes.
    pub fn passed_in(&self, base: usize, top: &mut usize) -> Option<M> {
        let call = *self.calls.at(*top).filter(|call| call.loops >= base && !call.is(Started::ByEvent))?;
        *top += size_of::<Subroutine<M>>();
        Some(call.caller)
    }

    /// Whether a subroutine that was started this way is open.
    pub fn is_in(&self, started: Started) -> bool {
        let places = (self.calls.top..).step_by(size_of::<Subroutine<M>>());
        places.map_while(|place| self.calls.at(place)).any(|call| call.is(started))
    }

    pub fn open_calls(&self) -> usize {
        self.calls.len()
    }

    /// Ends a subroutine, closes its loops, and gives where to go on.
    #[inline]
    pub fn leave(&mut self) -> Option<M> {
        let call = *self.calls.peek()?;
        self.calls.top += size_of::<Subroutine<M>>();
        self.loops.top = self.loops.top.max(call.loops);
        Some(call.caller)
    }
}
