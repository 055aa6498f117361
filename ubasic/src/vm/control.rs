//! The stacks of open loops and subroutines.

use bytemuck::{Pod, Zeroable};

use crate::{
    ErrorKind, Limits,
    bytecode::ANY_VARIABLE,
    feature::Feature,
    memory::{Arena, Stack},
};

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, packed)]
pub(crate) struct Loop<N, M> {
    pub limit: N,
    pub step: N,
    pub body: M,
    pub variable: u8,
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, packed)]
pub(crate) struct Subroutine<M> {
    pub caller: M,
    /// How many loops were open at the call.
    pub loops: u16,
    /// 1 if an event started it.
    pub is_handler: [u8; Feature::Events.is_on() as usize],
}

pub(crate) struct Control<'m, N, M> {
    pub loops: Stack<'m, Loop<N, M>>,
    pub calls: Stack<'m, Subroutine<M>>,
}

impl<'m, N: Pod, M: Pod> Control<'m, N, M> {
    #[inline(always)]
    pub fn new(limits: &Limits, arena: &mut Arena<'m>) -> Result<Self, ErrorKind> {
        Ok(Self {
            loops: Stack::new(arena.take(limits.for_depth.into())?),
            calls: Stack::new(arena.take(limits.gosub_depth.into())?),
        })
    }

    /// Opens a loop. One over the same variable in this subroutine is closed first, with all inside it.
    #[inline(never)]
    pub fn open_loop(&mut self, variable: u8, limit: N, step: N, body: M) -> Result<(), ErrorKind> {
        let outside = self.calls.top().map_or(0, |call| call.loops.into());
        self.uncover(variable, outside);
        self.loops.push(Loop { limit, step, body, variable }).ok_or(ErrorKind::LoopsTooDeep)
    }

    /// Closes the loop over `variable`, if one is open above the first `outside`, and all inside it.
    #[inline(never)]
    fn uncover(&mut self, variable: u8, outside: usize) -> bool {
        let is_over = |&depth: &usize| self.loops.get(depth).is_some_and(|open| open.variable == variable);
        (outside..self.loops.depth).rfind(is_over).map(|depth| self.loops.depth = depth).is_some()
    }

    /// The loop that `next variable` steps. It becomes the innermost.
    #[inline(always)]
    pub fn find_loop(&mut self, variable: u8) -> Result<Loop<N, M>, ErrorKind> {
        loop {
            let innermost = *self.loops.top().ok_or(ErrorKind::NextWithoutFor)?;
            if innermost.variable == variable || variable == ANY_VARIABLE {
                return Ok(innermost);
            }
            core::hint::cold_path();
            if !self.uncover(variable, 0) {
                return Err(ErrorKind::NextWithoutFor);
            }
            self.loops.depth += 1;
        }
    }

    #[cfg_attr(target_arch = "avr", inline(never))]
    #[cfg_attr(not(target_arch = "avr"), inline(always))]
    pub fn call(&mut self, caller: M, is_handler: bool) -> Result<(), ErrorKind> {
        let call = Subroutine { caller, loops: self.loops.depth as u16, is_handler: [is_handler.into(); _] };
        self.calls.push(call).ok_or(ErrorKind::GosubTooDeep)
    }

    /// Ends a subroutine, closes its loops, and gives where to go on.
    #[inline(always)]
    pub fn leave(&mut self) -> Result<M, ErrorKind> {
        let call = self.calls.pop().ok_or(ErrorKind::ReturnWithoutGosub)?;
        self.loops.depth = self.loops.depth.min(call.loops.into());
        Ok(call.caller)
    }
}
