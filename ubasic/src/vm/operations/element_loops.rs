//! Loops whose variable is an array element.
//!
//! Such a loop takes two frames, so that other loops need no room for an index: its own, and below
//! that one whose limit is the index.

use bytemuck::Pod;

use crate::{
    bytecode::{DO_LOOP, ELEMENT_LOOP, Instruction},
    error::ErrorKind,
    number::{Arithmetic, Scalar, repeats},
    program::Instructions,
    vm::{Loop, Machine},
};

/// Stands in place of the variable in the lower frame.
const INDEX: u8 = DO_LOOP - 1;

fn index_in<N: Scalar, M>(frame: Option<&Loop<N, M>>) -> Option<usize> {
    frame.map(|frame| frame.limit.to_index())
}

impl<A: Arithmetic, M: Pod + Send, S: 'static> Machine<'_, A, M, S> {
    const FRAME: usize = size_of::<Loop<A::Number, M>>();

    /// Like any `for`, it first closes a loop of this subroutine over the same element.
    pub(super) fn for_element(&mut self, body: M) -> Result<(), ErrorKind> {
        let Instruction { a, b: array, .. } = self.current;
        let [index, limit, step] = [0, 1, 2].map(|next| self.registers.get(a.wrapping_add(next)));
        if self.uncover_element(self.control.outside()) {
            self.close_any_loop();
        }
        let (loops, variable) = (&mut self.control.loops, ELEMENT_LOOP | array);
        loops.top.checked_sub(2 * Self::FRAME).ok_or(ErrorKind::LoopsTooDeep)?;
        loops.push(Loop { variable: INDEX, limit: index, step, body });
        loops.push(Loop { variable, limit, step, body });
        Ok(())
    }

    pub(super) fn next_element<P: Instructions<Mark = M>>(&mut self, program: &mut P) -> Result<(), ErrorKind> {
        if self.uncover_element(usize::MAX) { self.step_element(program) } else { Err(ErrorKind::NextWithoutFor) }
    }

    /// Steps the innermost loop, and repeats or closes it.
    pub(super) fn step_element<P: Instructions<Mark = M>>(&mut self, program: &mut P) -> Result<(), ErrorKind> {
        let loops = &self.control.loops;
        let (&Loop { variable, limit, step, body }, index) =
            loops.peek().zip(index_in(loops.at(loops.top + Self::FRAME))).ok_or(ErrorKind::NextWithoutFor)?;
        let element = self.arrays.as_mut().and_then(|arrays| arrays.element(variable & !ELEMENT_LOOP, index));
        let element = element.ok_or(ErrorKind::IndexOutOfRange)?;
        let old = core::mem::replace(element, element.stepped(step));
        if repeats(old, *element, limit, step) {
            self.address = program.resume(body);
        } else {
            self.close_any_loop();
        }
        Ok(())
    }

    /// Closes the innermost loop, with all of its frames.
    pub(super) fn close_any_loop(&mut self) {
        if self.control.loops.peek().is_some_and(Loop::is_over_element) {
            self.control.close_loop();
        }
        self.control.close_loop();
    }

    /// Makes the loop over the current instruction's element the innermost, if one is open above `outside`.
    fn uncover_element(&mut self, outside: usize) -> bool {
        let (variable, index) = (ELEMENT_LOOP | self.current.b, self.registers.get(self.current.a).to_index());
        self.control.uncover_first(outside, |open, below| open.variable == variable && index_in(below) == Some(index))
    }
}
