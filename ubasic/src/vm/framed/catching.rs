//! `try`. It costs nothing until an error comes: the image has a table that says where each address's errors go.

use bytemuck::Pod;

use super::{HAS_HEAP, execute::SlotOf, frames::Depth, text::LONGEST_STRING};
use crate::{
    bytecode::{
        WIDTH,
        framed::{CATCH_NOTHING, CATCH_OUTSIDE},
    },
    error::{Cause, Detail, ErrorKind},
    feature::Feature,
    number::{Arithmetic, Scalar, Slot, Slotted},
    program::Instructions,
    vm::Machine,
};

/// An entry is two `OPERAND`s: where a stretch of code starts, and where its errors go.
const ENTRY: usize = 2 * WIDTH;

/// Where the errors at `address` go. The table at `table` starts with its number of entries.
fn catcher(program: &mut impl Instructions, table: usize, address: usize) -> Option<usize> {
    let entry = |index: usize| table.wrapping_add(WIDTH).wrapping_add(index.wrapping_mul(ENTRY));
    let (mut low, mut high) = (0, program.fetch(table)?.address());
    while high - low > 1 {
        let middle = low + (high - low) / 2;
        if program.fetch(entry(middle))?.address() <= address { low = middle } else { high = middle }
    }
    Some(program.fetch(entry(low).wrapping_add(WIDTH))?.address())
}

impl<A: Arithmetic, M: Pod + Send, S: 'static> Machine<'_, A, M, S> {
    /// `RAISE`, with the string in `slot`.
    pub(super) fn raise_error(&mut self, slot: SlotOf<A>) -> ErrorKind {
        if HAS_HEAP && let Some(Some(frames)) = self.frames.as_mut() {
            frames.message.set(slot);
            // A detail has no room for more.
            let message = frames.message();
            let message = message.get(..size_of::<Detail>() + 4).unwrap_or(message);
            self.detail.set(core::fmt::from_fn(|formatter| {
                message.utf8_chunks().try_for_each(|chunk| formatter.write_str(chunk.valid()))
            }));
        }
        ErrorKind::Raised
    }

    /// `LAST_ERROR`.
    pub(super) fn last_error(&mut self) -> Result<(), ErrorKind> {
        let (register, wants_string) = (self.current.a, self.current.b == 1);
        let number = A::Number::from_short(self.trap.get().map_or(0, |trap| trap.number).into());
        let frames = self.frames()?;
        frames.set(register, if wants_string { frames.message.get().unwrap_or(Slot::ZERO) } else { number.to_slot() });
        Ok(())
    }

    /// Goes to the `catch` of the innermost `try` around the last instruction, or around a call that led to it. If there
    /// is none, nothing changes.
    pub(in crate::vm) fn catch_in_frames<P: Instructions<Mark = M>>(
        &mut self,
        program: &mut P,
        cause: Cause,
    ) -> Option<()> {
        let is_answer = Feature::Input.is_on() && cause.kind == ErrorKind::WrongDataType && self.is_at_checked_input();
        let Some(Some(frames)) = self.frames.as_mut() else { return None };
        let (mut address, mut depth, mut subroutines) = (self.address, frames.depth, self.control.calls.top);
        let mut steps = 0usize;
        let target = loop {
            let target = catcher(program, frames.layout.catch_table.get()?, address.wrapping_sub(1))?;
            if target != CATCH_OUTSIDE && target != CATCH_NOTHING {
                break target;
            }
            steps = steps.saturating_add(1);
            if let Some(back) = self.control.passed_in(depth.base, &mut subroutines) {
                address = program.resume(back);
            } else {
                let (back, base) = frames.caller(depth.base).filter(|_| target == CATCH_OUTSIDE)?;
                (address, depth) = (back, Depth { base, calls_left: depth.calls_left.wrapping_add(1) });
            }
        };
        (frames.depth, self.control.calls.top, self.address) = (depth, subroutines, target);
        if Feature::Strings.is_on() && cause.kind != ErrorKind::Raised {
            // A host's own words say more than that it has failed, and so does a wrong answer.
            let said = self.detail.text.bytes();
            #[cfg(feature = "alloc")]
            let said = self.environment.whole_message(&self.detail).map_or(said, str::as_bytes);
            let is_said = (cause.kind == ErrorKind::HostFailed || is_answer) && !said.is_empty();
            let text = said.iter().copied().filter(|_| is_said).chain(cause.text().filter(|_| !is_said));
            frames.message.set(Slot::ZERO);
            // Of a message that the memory cannot take, the script still gets the start.
            let mut len = text.clone().count();
            if frames.widen_room(len).is_err() || len > LONGEST_STRING {
                len = len.min(self.detail.text.bytes().len());
            }
            let handle = frames.heap().add_bytes(text.take(len)).unwrap_or(0);
            frames.message.set(Slot::of(handle));
            frames.ledger.wanted = 0;
        }
        self.charge_memory(steps.saturating_mul(ENTRY));
        self.pay_for_work();
        self.remember_error(cause.number, None);
        self.detail = Detail::NONE;
        self.forget_statement();
        Some(())
    }
}
