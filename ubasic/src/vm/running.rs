//! Runs the machine for its fuel, or for a step.

use bytemuck::Pod;
use embedded_io::Write;

use super::{Answer, Machine, Slice, Stop, framed::HAS_HEAP};
use crate::{
    bytecode::{Op, framed::FramedOp},
    feature::SMALL_CHIP,
    number::Arithmetic,
    program::Instructions,
};

/// How much bulk work one unit of fuel pays for.
pub(super) const BYTES_PER_FUEL: usize = 256;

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
        let mut free_tries = 4u8;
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
            let stop = match () {
                #[cfg(backends)]
                () if let Some(stop) = self.run_backend(program, output) => stop,
                () if const { P::IS_FRAMED } => self.run_framed(program),
                () => self.run_inner(program),
            };
            self.fuel += usize::from(self.slice);
            let served = match stop {
                Stop::OutOfFuel => Ok(()),
                Stop::Unserved if const { P::IS_FRAMED } => self.serve_framed(program, output),
                Stop::Unserved if const { !P::IS_FRAMED } => self.serve(program, output),
                Stop::Unloaded => program.refill(&mut self.address, false, &mut self.detail).map_err(Stop::Failed),
                stop => Err(stop),
            };
            let served = if P::IS_FRAMED && HAS_HEAP && served == Err(Stop::NeedsRoom) {
                // A step must get through its instruction, and a forged one that never has enough must still spend fuel.
                self.fuel = self.fuel.saturating_add(usize::from(free_tries > 0));
                free_tries = free_tries.saturating_sub(1);
                self.make_room(program)
            } else {
                served
            };
            if P::IS_FRAMED {
                self.pay_for_work();
            }
            // A small chip counts only searches, which `find_line` charges.
            if P::IS_STREAMED && !SMALL_CHIP {
                self.charge(program.take_reads());
            }
            if let Err(stop) = served {
                #[cfg(engine)]
                if !P::IS_FRAMED && P::IS_IMAGE && self.asks_for_room(stop, program) {
                    return Stop::OutOfFuel;
                }
                return stop;
            }
        }
    }

    /// Takes fuel for work on many bytes at once. What the fuel does not cover is only noted, so
    /// that a run with any fuel at all gets on.
    pub(super) fn charge(&mut self, bytes: usize) {
        let owed = bytes / BYTES_PER_FUEL;
        if let Some(overrun) = self.overrun.as_mut() {
            *overrun = overrun.saturating_add(owed.saturating_sub(self.fuel));
        }
        self.fuel = self.fuel.saturating_sub(owed);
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
        // A call or a return is no end of a step, unless a forged image makes a loop of them.
        let (mut next, mut transfers) = (self.next_instruction(program)?, 0..u8::MAX);
        loop {
            let (current, address, loops) = (next, self.address, self.control.loops.top);
            self.fuel = 1;
            match self.run(program, output) {
                Stop::OutOfFuel => next = self.next_instruction(program)?,
                stop => return Err(stop),
            }
            let went_back = if P::IS_FRAMED {
                let is_transfer = matches!(current.framed_op(), FramedOp::ENTER | FramedOp::LEAVE);
                self.address <= address && !(is_transfer && transfers.next().is_some())
            } else {
                next.op() != Op::END_OF_PROGRAM
                    && (current.op() == Op::RETURN
                        || current.ends_loop() && (self.control.loops.top == loops || self.address <= address))
            };
            if next.marks() & marks != 0 || went_back {
                return Ok(());
            }
        }
    }
}
