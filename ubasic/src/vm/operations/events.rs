//! Subroutines that the host starts between two statements.

use bytemuck::{Pod, bytes_of};

use crate::{
    bytecode::{Builtin, Instruction, Op},
    error::ErrorKind,
    host::{HANDLER_SIZE, Handler},
    number::Arithmetic,
    program::{Instructions, Seal},
    vm::{Machine, state::Started},
};

#[derive(Clone, Copy)]
pub(crate) struct Events<M> {
    pending: Option<M>,
    /// Where the last handler is, or was, on the stack of calls.
    place: usize,
}

impl<M> Events<M> {
    pub const NONE: Self = Self { pending: None, place: 0 };
}

/// The bytes of a [`Handler`] are this seal, and then those of `target`.
#[inline(always)]
pub(in crate::vm) fn handler_seal<P: Instructions>(program: &mut P, target: P::Mark) -> Result<Seal, ErrorKind> {
    const { assert!(size_of::<Seal>() + size_of::<P::Mark>() <= HANDLER_SIZE) };
    program.seal(target).ok_or(ErrorKind::ReadFailed)
}

impl<A: Arithmetic, M: Pod + Send, S: 'static> Machine<'_, A, M, S> {
    /// Makes what becomes a [`Handler`] the text of `register`.
    pub(super) fn push_handler<P: Instructions<Mark = M>>(
        &mut self,
        program: &mut P,
        register: u8,
        target: M,
    ) -> Result<(), ErrorKind> {
        let seal = handler_seal(program, target)?;
        let text = self.push_text(register, size_of::<Seal>() + size_of::<M>())?;
        text.iter_mut().zip(seal.0.iter().chain(bytes_of(&target))).for_each(|(slot, &byte)| *slot = byte);
        Ok(())
    }

    /// Gives false if the handler would not run.
    pub fn raise<P: Instructions<Mark = M>>(&mut self, program: &mut P, handler: &Handler) -> bool {
        let Some(Events { pending: None, place }) = self.events.get() else { return false };
        // After `end` a handler runs, and comes back to it. Past the last line no statement is left to start it.
        let is_last = |next: Instruction| {
            !P::IS_FRAMED && next.op() == Op::END_OF_PROGRAM
                || next.is_builtin(Builtin::END) && self.is_in_handler(place)
        };
        if !self.is_waiting() && program.fetch(self.address).is_some_and(is_last) {
            return false;
        }
        let pending = handler.0.split_first_chunk().and_then(|(&seal, rest)| {
            let mark = bytemuck::try_pod_read_unaligned(rest.get(..size_of::<M>())?).ok()?;
            (program.seal(mark) == Some(Seal(seal))).then_some(mark)
        });
        self.events.set(Events { pending, place });
        pending.is_some()
    }

    fn is_in_handler(&self, place: usize) -> bool {
        let calls = &self.control.calls;
        place >= calls.top && calls.at(place).is_some_and(|call| call.is(Started::ByEvent))
    }

    /// Starts the pending handler if this is the moment, and tells whether one is still pending.
    /// Handlers do not interrupt each other.
    #[inline]
    pub fn enter_handler<P: Instructions<Mark = M>>(&mut self, program: &mut P) -> Result<bool, ErrorKind> {
        let Some(Events { pending: Some(handler), place }) = self.events.get() else { return Ok(false) };
        // With frames, the script's handlers also run after its last line.
        let starts_statement = |next: Instruction| {
            next.marks() & Instruction::STARTS_STATEMENT != 0 || P::IS_FRAMED && next.ends_framed_run()
        };
        if self.is_in_handler(place) || !program.fetch(self.address).is_some_and(starts_statement) {
            return Ok(true);
        }
        if P::IS_FRAMED {
            let address = self.address;
            let base = self.frames()?.next_base();
            self.control.call_in(base, program.mark(address), Started::ByEvent)?;
            self.frames()?.interrupt(address).inspect_err(|_| _ = self.control.leave_in(base))?;
        } else {
            self.control.call(program.mark(self.address), Started::ByEvent)?;
        }
        self.events.set(Events { pending: None, place: self.control.calls.top });
        self.address = program.resume(handler);
        Ok(false)
    }
}
