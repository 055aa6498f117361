//! `do`, `loop` and `exit`.

use bytemuck::{Pod, bytes_of};

use super::{Machine, control::Loop};
use crate::{
    bytecode::{Builtin, DO_LOOP, Op, WIDTH},
    error::ErrorKind,
    number::{Arithmetic, Scalar},
    program::Instructions,
};

impl<A: Arithmetic, M: Pod + Send, S: 'static> Machine<'_, A, M, S> {
    pub(super) fn block<P: Instructions<Mark = M>>(&mut self, program: &mut P) -> Result<(), ErrorKind> {
        match self.current.builtin() {
            Builtin::DO => self.open_block(program.mark(self.address)),
            Builtin::LOOP => {
                let frame =
                    self.control.uncover(DO_LOOP, usize::MAX).then(|| self.control.loops.peek().copied()).flatten();
                let body = frame.ok_or(ErrorKind::LoopWithoutDo)?.body;
                if self.registers.get(self.current.a) == A::Number::ZERO {
                    self.address = program.resume(body);
                } else {
                    self.control.close_loop();
                }
                Ok(())
            }
            _ => self.exit(program),
        }
    }

    /// Like a `for`, a `do` that is entered again reuses its slot.
    fn open_block(&mut self, body: M) -> Result<(), ErrorKind> {
        let (outside, loops) = (self.control.outside(), &mut self.control.loops);
        let places = (loops.top..outside).step_by(size_of::<Loop<A::Number, M>>());
        let is_same =
            |open: &Loop<_, M>| open.variable == DO_LOOP && bytes_of(&{ open.body }).iter().eq(bytes_of(&body));
        match places.map_while(|place| Some((place, loops.at(place)?))).find(|(_, open)| is_same(open)) {
            Some((place, _)) => loops.top = place,
            None => loops
                .push(Loop { variable: DO_LOOP, limit: A::Number::ZERO, step: A::Number::ZERO, body })
                .ok_or(ErrorKind::LoopsTooDeep)?,
        }
        Ok(())
    }

    /// The end of the loop is the first `next` or `loop` that closes no loop opened after this.
    fn exit<P: Instructions<Mark = M>>(&mut self, program: &mut P) -> Result<(), ErrorKind> {
        self.control.loops.peek().ok_or(ErrorKind::ExitWithoutLoop)?;
        let (here, mut open) = (program.mark(self.address.wrapping_sub(WIDTH)), 1usize);
        let mut passed = 0usize;
        while open > 0 && self.current.op() != Op::END_OF_PROGRAM {
            self.pass_instruction(program)?;
            passed = passed.wrapping_add(WIDTH);
            open = open + usize::from(self.current.opens_loop()) - usize::from(self.current.ends_loop());
        }
        self.charge_memory(passed);
        if open > 0 {
            self.address = program.resume(here).wrapping_add(WIDTH);
            return Err(ErrorKind::ExitWithoutLoop);
        }
        self.close_any_loop();
        Ok(())
    }
}
