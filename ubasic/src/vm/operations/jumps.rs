//! Jumps to a line that is looked up at run time, and out of subroutines.

use core::ops::Range;

use bytemuck::Pod;

use crate::{
    error::{ErrorKind, Line},
    feature::{SMALL_CHIP, STRUCTURED},
    number::{Arithmetic, Scalar},
    program::Instructions,
    vm::{Machine, state::Started},
};

impl<A: Arithmetic, M: Pod + Send, S: 'static> Machine<'_, A, M, S> {
    pub(super) fn computed_jump<P: Instructions<Mark = M>>(
        &mut self,
        program: &mut P,
        line: A::Number,
        is_call: bool,
    ) -> Result<(), ErrorKind> {
        let target = self.computed_line(program, line)?;
        self.go(program, target, is_call)
    }

    pub(super) fn computed_line<P: Instructions<Mark = M>>(
        &mut self,
        program: &mut P,
        line: A::Number,
    ) -> Result<M, ErrorKind> {
        let table = self.operand(program)?;
        let mut entries = 0..0;
        if !P::IS_STREAMED {
            let after = core::mem::replace(&mut self.address, table);
            let len = self.operand(program);
            let start = core::mem::replace(&mut self.address, after);
            entries = start..start.wrapping_add(len?);
        }
        self.find_line(program, entries, line.to_label())
    }

    #[cfg_attr(target_arch = "avr", inline(always))]
    pub(super) fn find_line<P: Instructions<Mark = M>>(
        &mut self,
        program: &mut P,
        table: Range<usize>,
        label: Option<Line>,
    ) -> Result<M, ErrorKind> {
        let label = label.ok_or(ErrorKind::UnknownLine)?;
        let found = program.find_line(table, label);
        if P::IS_STREAMED && SMALL_CHIP {
            self.charge(program.take_reads());
        }
        found.inspect_err(|&kind| {
            if kind == ErrorKind::UnknownLine {
                self.detail.set(format_args!("there is no line {label}"));
            }
        })
    }

    #[cfg_attr(target_arch = "avr", inline(always))]
    pub(super) fn go<P: Instructions<Mark = M>>(
        &mut self,
        program: &mut P,
        target: M,
        is_call: bool,
    ) -> Result<(), ErrorKind> {
        if is_call && STRUCTURED {
            self.control.call(program.mark(self.address), Started::ByScript)?;
        }
        self.address = program.resume(target);
        Ok(())
    }

    /// Ends subroutines, without going back, until `kept` are open.
    pub(super) fn unwind(&mut self, kept: A::Number) -> Result<(), ErrorKind> {
        let kept = if kept < A::Number::ZERO { usize::MAX } else { kept.to_index() };
        let ended = self.control.open_calls().checked_sub(kept).ok_or(ErrorKind::ExitWithoutLoop)?;
        (0..ended).for_each(|_| _ = self.control.leave());
        Ok(())
    }
}
