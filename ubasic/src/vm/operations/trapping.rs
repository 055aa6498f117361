//! `on err gosub`.

use bytemuck::Pod;

use crate::{
    bytecode::{Builtin, Instruction, Op, WIDTH},
    error::{Cause, Detail, Error, ErrorKind, Line},
    number::{Arithmetic, Scalar},
    program::Instructions,
    vm::{Machine, Subroutine, state::Started},
};

#[derive(Clone, Copy)]
pub(crate) struct Trap<M> {
    pub handler: Option<M>,
    /// The last error's number and line; or the number that the script has just raised.
    pub number: u8,
    pub line: Line,
}

impl<M> Trap<M> {
    pub const NONE: Self = Self { handler: None, number: 0, line: 0 };
}

impl<A: Arithmetic, M: Pod + Send, S: 'static> Machine<'_, A, M, S> {
    pub(super) fn trapping<P: Instructions<Mark = M>>(&mut self, program: &mut P) -> Result<(), ErrorKind> {
        let (Instruction { a, b, .. }, builtin) = (self.current, self.current.builtin());
        let value = self.registers.get(a);
        let handler = if builtin == Builtin::TRAP { Some(self.computed_line(program, value)?) } else { None };
        let trap = self.trap.as_mut().ok_or(ErrorKind::ImageDamaged)?;
        match builtin {
            Builtin::TRAP => trap.handler = handler,
            Builtin::LAST_ERROR => {
                let answer = if b == 0 { core::mem::take(&mut trap.number).into() } else { trap.line as usize as u32 };
                self.registers
                    .set(a, A::Number::from_whole(answer.cast_signed()).unwrap_or(A::Number::from_pattern(answer)));
            }
            Builtin::RAISE => {
                trap.number = value.to_whole().and_then(|number| number.try_into().ok()).ok_or(ErrorKind::BadValue)?;
                return if trap.number == 0 { Ok(()) } else { Err(ErrorKind::Raised) };
            }
            _ => _ = self.control.leave().ok_or(ErrorKind::ReturnWithoutGosub)?,
        }
        Ok(())
    }

    /// Calls the script's handler for an error of the last instruction, if it may have it.
    ///
    /// It may not have an error in the handler, a mistake in a streamed line, or one of the host's own.
    #[cfg_attr(target_arch = "avr", inline(never))]
    pub fn catch<P: Instructions<Mark = M>>(&mut self, program: &mut P, cause: Cause) -> bool {
        use ErrorKind::{Break, EndOfInput, ImageDamaged, OutputFailed, Raised, ReadFailed, StepLimit};
        let kind = cause.kind;
        let is_the_hosts = matches!(kind, Break | EndOfInput | ImageDamaged | OutputFailed | ReadFailed | StepLimit);
        #[cfg(engine)]
        let is_the_hosts = is_the_hosts || self.is_stopped_by_supervisor(kind);
        if P::IS_FRAMED {
            let is_the_hosts =
                is_the_hosts && !(kind == EndOfInput && self.awaits_input() && self.is_at_checked_input());
            return !is_the_hosts && self.catch_in_frames(program, cause).is_some();
        }
        let Some(Trap { handler: Some(handler), number, .. }) = self.trap.get() else { return false };
        if is_the_hosts || self.control.is_in(Started::ByError) || program.has_mistake() {
            return false;
        }
        let (failed, mut error) = (self.address, Error::from(kind));
        program.locate(failed.wrapping_sub(1), &mut error);
        // An image's line table is about as long as the code before it.
        let calls = self.control.open_calls() * size_of::<Subroutine<M>>();
        self.charge_memory(program.take_reads().saturating_add(failed).saturating_add(calls));
        let Ok(after) = self.next_statement(program) else { return false };
        self.address = failed;
        if self.control.call(program.mark(after), Started::ByError).is_err() {
            return false;
        }
        self.remember_error(if kind == Raised { number } else { cause.number }, error.position.label());
        (self.address, self.detail) = (program.resume(handler), Detail::NONE);
        self.forget_statement();
        true
    }

    /// Sets what `err` and `erl` give.
    pub fn remember_error(&mut self, number: u8, line: Option<Line>) {
        if let Some(trap) = self.trap.as_mut() {
            (trap.number, trap.line) = (number, line.unwrap_or(0));
        }
    }

    /// Where the statement after the one that failed starts. A condition that failed counts as false.
    fn next_statement(&mut self, program: &mut impl Instructions) -> Result<usize, ErrorKind> {
        let failed = self.address;
        self.address = failed.wrapping_sub(WIDTH);
        let first = self.next_instruction(program);
        let mut address = core::mem::replace(&mut self.address, failed);
        let mut last = first?;
        loop {
            address = if last.op() == Op::JUMP {
                last.address().max(last.following(address))
            } else {
                last.following(address)
            };
            match program.fetch(address) {
                Some(next) if next.op() != Op::END_OF_PROGRAM && (next.marks() == 0 || last.op().is_comparison()) => {
                    // The body of a short `if` is passed over, even if it is a jump.
                    last = if next.marks() == 0 { next } else { Instruction::with_k(Op::OPERAND, 0) };
                }
                _ => return Ok(address),
            }
        }
    }
}
