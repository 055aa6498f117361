//! `do`, `loop` and `exit`.

use bytemuck::Pod;

use crate::{
    bytecode::{Builtin, DO_LOOP, Op, WIDTH},
    error::ErrorKind,
    number::{Arithmetic, Scalar},
    program::Instructions,
    vm::Machine,
};

impl<A: Arithmetic, M: Pod + Send, S: 'static> Machine<'_, A, M, S> {
    pub(super) fn do_loop<P: Instructions<Mark = M>>(&mut self, program: &mut P) -> Result<(), ErrorKind> {
        match self.current.builtin() {
            Builtin::DO => self.control.open_do(program.mark(self.address)),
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
