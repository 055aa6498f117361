//! Subroutines that the host starts between two statements.

use bytemuck::Pod;

use super::{Machine, control::Started};
use crate::{Arithmetic, ErrorKind, bytecode::Instruction, host::Handler, program::Instructions};

#[derive(Clone, Copy)]
pub(super) struct Events<M> {
    pending: Option<M>,
    /// Where the last handler is, or was, on the stack of calls.
    place: usize,
}

impl<M> Events<M> {
    pub const NONE: Self = Self { pending: None, place: 0 };
}

impl<A: Arithmetic, M: Pod + Send, S: 'static> Machine<'_, A, M, S> {
    /// Gives false if another event is still waiting.
    pub fn raise(&mut self, handler: Handler) -> bool {
        let Some(events @ Events { pending: None, .. }) = self.events.as_mut() else { return false };
        events.pending = handler.0.get(..size_of::<M>()).and_then(|mark| bytemuck::try_pod_read_unaligned(mark).ok());
        true
    }

    /// Starts the pending handler if this is the moment, and tells whether one is still pending.
    /// Handlers do not interrupt each other.
    #[inline(always)]
    pub(super) fn enter_handler<P: Instructions<Mark = M>>(&mut self, program: &mut P) -> Result<bool, ErrorKind> {
        let Some(Events { pending: Some(handler), place }) = self.events.get() else { return Ok(false) };
        let calls = &self.control.calls;
        let is_busy = place >= calls.top
            && calls.at(place).is_some_and(|call| call.started.first() == Some(&(Started::ByEvent as u8)));
        let starts_statement = |next: Instruction| next.marks() & Instruction::STARTS_STATEMENT != 0;
        if is_busy || !program.fetch(self.address).is_some_and(starts_statement) {
            return Ok(true);
        }
        self.control.call(program.mark(self.address), Started::ByEvent)?;
        self.events.set(Events { pending: None, place: self.control.calls.top });
        self.address = program.resume(handler);
        Ok(false)
    }
}
