//! Runs the machine for its fuel, or for a step.

use bytemuck::Pod;
use embedded_io::Write;

use super::{Answer, Machine, Slice, Stop};
use crate::{bytecode::Op, feature::SMALL_CHIP, number::Arithmetic, program::Instructions};

/// How much bulk work one unit of fuel pays for.
const BYTES_PER_FUEL: usize = 256;

impl<A: Arithmetic, M: Pod + Send, S: 'static> Machine<'_, A, M, S> {
    /// Runs until the script stops or the fuel is spent.
    #[inline]
    #[allow(clippy::useless_conversion, reason = "`Slice` is narrower on small chips")]
    pub fn run<P: Instructions<Mark = M>>(&mut self, program: &mut P, output: &mut impl Write) -> Stop {
        if self.is_suspended.get() == Some(true) {
            return Stop::Waiting;
        }
        if self.answer.get().is_some_and(|answer| answer != Answer::Unasked)
            && let Err(stop) = self.input(output)
        {
            return stop;
        }
        loop {
            // An event waits for the next statement, which only single steps can find.
            let most = match self.enter_handler(program) {
                Ok(true) => 1,
                Ok(false) => Slice::MAX,
                Err(kind) => return kind.into(),
            };
            if self.fuel == 0 {
                return Stop::OutOfFuel;
            }
            self.slice = Slice::try_from(self.fuel).map_or(most, |fuel| fuel.min(most));
            self.fuel -= usize::from(self.slice);
            let stop = self.run_inner(program);
            self.fuel += usize::from(self.slice);
            let served = match stop {
                Stop::OutOfFuel => Ok(()),
                Stop::Unserved => self.serve(program, output),
                Stop::Unloaded => program.refill(&mut self.address, false, &mut self.detail).map_err(Stop::Failed),
                stop => Err(stop),
            };
            // A small chip counts only searches, which `find_line` charges.
            if P::IS_STREAMED && !SMALL_CHIP {
                self.charge(program.take_reads());
            }
            if let Err(stop) = served {
                return stop;
            }
        }
    }

    /// Takes fuel for work on many bytes at once. What the fuel does not cover is forgiven, so
    /// that a run with any fuel at all gets on.
    pub(super) fn charge(&mut self, bytes: usize) {
        self.fuel = self.fuel.saturating_sub(bytes / BYTES_PER_FUEL);
    }

    /// The same for work on code or data in memory, of which a small chip has too little to count.
    pub(super) fn charge_memory(&mut self, bytes: usize) {
        self.charge(if SMALL_CHIP { 0 } else { bytes });
    }

    /// Runs until the next instruction has one of `marks`, or a loop or a return has gone back.
    pub fn step<P: Instructions<Mark = M>>(
        &mut self,
        program: &mut P,
        output: &mut impl Write,
        marks: u8,
    ) -> Result<(), Stop> {
        // Without fuel, this only concludes what the script waited for, and starts a handler.
        self.fuel = 0;
        if let stop = self.run(program, output)
            && stop != Stop::OutOfFuel
        {
            return Err(stop);
        }
        let mut next = self.next_instruction(program)?;
        loop {
            let (current, address, loops) = (next, self.address, self.control.loops.top);
            self.fuel = 1;
            match self.run(program, output) {
                Stop::OutOfFuel => next = self.next_instruction(program)?,
                stop => return Err(stop),
            }
            let went_back = current.op() == Op::RETURN
                || current.ends_loop() && (self.control.loops.top == loops || self.address <= address);
            if next.marks() & marks != 0 || went_back && next.op() != Op::END_OF_PROGRAM {
                return Ok(());
            }
        }
    }
}
