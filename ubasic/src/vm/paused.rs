//! A run without its machine. An [`Engine`](crate::Engine)'s script makes a machine for each call, so that it need not keep
//! one, nor what a machine borrows.

use alloc::{borrow::ToOwned, vec::Vec};

use super::{Answer, Loop, Machine, Subroutine, framed::Depth, state::Started};
use crate::{
    bytecode::{VARIABLES, WIDTH},
    error::ErrorKind,
    number::{Arithmetic, Scalar},
    program::Instructions,
};

/// What the instruction before the address waits for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Wait {
    Nothing,
    Input,
    Word,
}

#[derive(Clone, Copy)]
pub(crate) struct OpenLoop<N> {
    pub variable: u8,
    pub limit: N,
    pub step: N,
    pub body: usize,
}

#[derive(Clone, Copy)]
pub(crate) struct OpenSubroutine {
    pub caller: usize,
    /// How many loops were open at the call; or the base of the frame, in code that has them.
    pub outside: usize,
    pub is_for_error: bool,
}

pub(crate) struct Run<N> {
    pub address: usize,
    pub wait: Wait,
    /// In code with frames.
    pub depth: Depth,
    pub last_error: u8,
    /// These two start with the oldest.
    pub loops: Vec<OpenLoop<N>>,
    pub subroutines: Vec<OpenSubroutine>,
    /// The partial results of flat code, and its stack of texts. In code with frames, a suspended word's first argument.
    pub temporaries: Vec<N>,
    pub texts: Vec<u8>,
}

impl<N> Run<N> {
    #[inline]
    pub fn new(address: usize, depth: Depth) -> Self {
        let (loops, subroutines, temporaries, texts) = Default::default();
        Self { address, wait: Wait::Nothing, depth, last_error: 0, loops, subroutines, temporaries, texts }
    }

    /// Makes the suspended call again, if there is one.
    pub fn retry(&mut self) -> bool {
        let is_suspended = self.wait == Wait::Word;
        if is_suspended {
            (self.wait, self.address) = (Wait::Nothing, self.address.wrapping_sub(WIDTH));
        }
        is_suspended
    }
}

impl<A: Arithmetic, S: 'static> Machine<'_, A, usize, S> {
    fn first_temporary(&self) -> usize {
        if self.has_frames() { 0 } else { VARIABLES.into() }
    }

    /// Goes on with `run`. It fails only if that was saved under wider limits, or is forged.
    /// A main program that `is_watched` stops at its checkpoints.
    pub fn take_up(
        &mut self,
        run: &Run<A::Number>,
        program: &mut impl Instructions,
        is_watched: bool,
    ) -> Result<(), ErrorKind> {
        self.address = run.address;
        if run.wait != Wait::Nothing {
            self.current = program.fetch(run.address.wrapping_sub(WIDTH)).ok_or(ErrorKind::ImageDamaged)?;
            self.answer.set(if run.wait == Wait::Input { Answer::Awaited } else { Answer::Unasked });
            self.is_suspended.set(run.wait == Wait::Word);
        }
        if self.has_frames() {
            self.remember_error(run.last_error, None);
            self.frames()?.load_links(is_watched);
        }
        for &OpenLoop { variable, limit, step, body } in &run.loops {
            self.control.loops.push(Loop { variable, limit, step, body }).ok_or(ErrorKind::LoopsTooDeep)?;
        }
        for &OpenSubroutine { caller, outside, is_for_error } in &run.subroutines {
            let outside = if self.has_frames() { outside } else { self.control.loops.top_with(outside) };
            self.control.call_in(outside, caller, if is_for_error { Started::ByError } else { Started::ByScript })?;
        }
        let first = self.first_temporary();
        self.registers.0.iter_mut().skip(first).zip(&run.temporaries).for_each(|(register, &value)| *register = value);
        self.texts.as_mut().and_then(|texts| texts.push_all(&run.texts)).ok_or(ErrorKind::StringTooLong)
    }

    /// Notes in `run` where the machine has stopped.
    pub fn put_down(&mut self, run: &mut Run<A::Number>) {
        let (has_frames, is_suspended) = (self.has_frames(), self.is_suspended.get() == Some(true));
        run.address = self.address;
        run.wait = match (self.awaits_input(), is_suspended) {
            (true, _) => Wait::Input,
            (_, true) => Wait::Word,
            _ => Wait::Nothing,
        };
        if let Ok(frames) = self.frames() {
            frames.store_links();
            run.depth = frames.depth;
            run.last_error = self.trap.get().map_or(0, |trap| trap.number);
        }
        let control = &self.control;
        run.loops.clear();
        run.loops.extend(control.loops.items().map(|Loop { variable, limit, step, body }| OpenLoop {
            variable,
            limit,
            step,
            body,
        }));
        run.subroutines.clear();
        run.subroutines.extend(control.calls.items().map(|call: Subroutine<usize>| OpenSubroutine {
            caller: call.caller,
            outside: if has_frames { call.loops } else { control.loops.len_with(call.loops) },
            is_for_error: call.is(Started::ByError),
        }));
        let temporaries = &self.registers.0[self.first_temporary()..];
        let last = || temporaries.iter().rposition(|value| value.to_long_pattern() != 0);
        let len = if has_frames { is_suspended.into() } else { last().map_or(0, |last| last + 1) };
        temporaries[..len].clone_into(&mut run.temporaries);
        self.texts.as_mut().map_or(&[][..], |texts| texts.split().0).clone_into(&mut run.texts);
    }
}
