//! The instructions that are too rare or too slow for the inner loop. This file only leads each to its own.

mod data;
mod do_loops;
mod element_loops;
mod events;
mod formulas;
mod input;
mod jumps;
mod maths;
pub(super) mod print;
mod strings;
mod trapping;
mod variables;
mod window;
mod words;

use bytemuck::Pod;
use embedded_io::Write;
pub(super) use events::{Events, handler_seal};
pub(super) use input::Answer;
pub(super) use print::printing;
pub(super) use trapping::Trap;

use super::{Machine, Stop, reading::take_number};
use crate::{
    bytecode::{Builtin, Op, WIDTH},
    error::{ErrorKind, Line},
    feature::{Feature, TAB, TEXTS, WORDS},
    number::{Arithmetic, Scalar},
    program::Instructions,
};

impl<A: Arithmetic, M: Pod + Send, S: 'static> Machine<'_, A, M, S> {
    /// Runs the instruction that the inner loop has just passed.
    #[cfg_attr(target_arch = "avr", inline(never))]
    pub(super) fn serve<P: Instructions<Mark = M>>(
        &mut self,
        program: &mut P,
        output: &mut impl Write,
    ) -> Result<(), Stop> {
        self.address = self.address.wrapping_sub(WIDTH);
        if !self.take_instruction(program) {
            return Err(ErrorKind::ReadFailed.into());
        }
        let instruction = self.current;
        match instruction.op() {
            Op::CALL if WORDS => return self.call(program),
            Op::BUILTIN => return self.builtin(program, output),
            Op::PRINT_TEXT if !P::IS_FORMULA && (Feature::Print.is_on() || Feature::Input.is_on()) => {
                self.print_text(program, output)?;
            }
            Op::TEXT if TEXTS => self.push_literal(program, instruction)?,
            Op::NEXT if Feature::ElementLoops.is_on() && !P::IS_FORMULA => self.step_element(program)?,
            Op::DATA if Feature::Data.is_on() => _ = take_number::<A::Number>(0, program, &mut self.address)?,
            Op::DATA_TEXT if Feature::Strings.is_on() => {
                self.address = self.address.wrapping_add(instruction.cd.into())
            }
            Op::END_OF_PROGRAM => return self.stay(Stop::Finished),
            op @ (Op::JUMP_LINE | Op::GOSUB_LINE) if P::IS_STREAMED => {
                let target = self.find_line(program, 0..0, Some(instruction.k() as Line))?;
                self.go(program, target, op == Op::GOSUB_LINE)?;
            }
            Op::GOSUB_PROGRAM if P::IS_STREAMED && Feature::Subprograms.is_on() => {
                let start = program.start_of(instruction.address());
                self.go(program, start, true)?;
            }
            _ => return Err(ErrorKind::ImageDamaged.into()),
        }
        Ok(())
    }

    fn builtin<P: Instructions<Mark = M>>(&mut self, program: &mut P, output: &mut impl Write) -> Result<(), Stop> {
        let instruction = self.current;
        let (register, value) = (instruction.a, self.registers.get(instruction.a));
        match instruction.builtin() {
            // No expression has these, which keeps a formula's copy of this function small.
            builtin if P::IS_FORMULA && builtin.0 < Builtin::EVALUATE.0 && builtin != Builtin::RAND => {
                return Err(ErrorKind::ImageDamaged.into());
            }
            Builtin::END => return self.stay(Stop::Finished),
            Builtin::INPUT if Feature::Input.is_on() => return self.input(output),
            Builtin::PRINT if Feature::Print.is_on() => self.print_number(value, output)?,
            Builtin::TAB if TAB => self.tab(value, output)?,
            builtin @ (Builtin::JUMP_COMPUTED | Builtin::GOSUB_COMPUTED) => {
                self.computed_jump(program, value, builtin == Builtin::GOSUB_COMPUTED)?;
            }
            Builtin::HANDLER if Feature::Events.is_on() => {
                let target = self.computed_line(program, value)?;
                #[cfg(engine)]
                if let Some(lasting) = self.handler_of_line(program, target, value) {
                    self.push_text(register, lasting.0.len())?.copy_from_slice(&lasting.0);
                    return Ok(());
                }
                self.push_handler(program, register, target)?;
            }
            Builtin::DIM if Feature::Arrays.is_on() => self.dim(value)?,
            Builtin::READ if Feature::Data.is_on() => self.read(program)?,
            Builtin::RESTORE if Feature::Data.is_on() => self.restore(instruction.b),
            Builtin::RAND if Feature::Rand.is_on() => self.draw()?,
            Builtin::SRAND if Feature::Rand.is_on() => self.seed(),
            _ if Feature::ENABLED & Feature::EXTRAS != 0 => return self.higher_builtin(program, output),
            _ => return Err(ErrorKind::ImageDamaged.into()),
        }
        Ok(())
    }

    /// The builtins after `HANDLER`, which the smallest builds have none of.
    #[cfg_attr(target_arch = "avr", inline(never))]
    fn higher_builtin<P: Instructions<Mark = M>>(
        &mut self,
        program: &mut P,
        output: &mut impl Write,
    ) -> Result<(), Stop> {
        let (builtin, register) = (self.current.builtin(), self.current.a);
        let value = self.registers.get(register);
        let is_between = |first: Builtin, last: Builtin| (first.0..=last.0).contains(&builtin.0);
        match builtin {
            // No expression has these either.
            Builtin::INPUT_TEXT | Builtin::PRINT_BYTE | Builtin::NEXT_COLUMN | Builtin::CLEAR | Builtin::UNWIND
                if P::IS_FORMULA =>
            {
                return Err(ErrorKind::ImageDamaged.into());
            }
            Builtin::INPUT_TEXT if Feature::Input.is_on() => return self.input(output),
            Builtin::EVALUATE if Feature::Formulas.is_on() && !P::IS_FORMULA => return self.evaluate(0, output),
            Builtin::VALUE if Feature::STRING_FORMULAS.is_on() && self.holds_formula() => {
                return if P::IS_FORMULA { Err(ErrorKind::TooComplex.into()) } else { self.evaluate(1, output) };
            }
            Builtin::PRINT_BYTE if Feature::PRINT_BYTE.is_on() => self.print_byte(value.to_word() as u8, output)?,
            Builtin::PEEK | Builtin::POKE if Feature::Formulas.is_on() || Feature::PeekPoke.is_on() => {
                self.peek_or_poke()?
            }
            Builtin::PUSH_NUMBER if Feature::PushPop.is_on() => self.push_number(value)?,
            Builtin::POP_NUMBER if Feature::PushPop.is_on() => self.pop_number()?,
            Builtin::FOR_ELEMENT if Feature::ElementLoops.is_on() => self.for_element(program.mark(self.address))?,
            Builtin::NEXT_ELEMENT if Feature::ElementLoops.is_on() => self.next_element(program)?,
            Builtin::LONGEST_STRING if let Some(len) = self.arrays.as_ref().and_then(|all| all.string_length.get()) => {
                self.registers.set(register, A::Number::from_short(len.into()));
            }
            _ if is_between(Builtin::DO, Builtin::EXIT) && Feature::DoLoop.is_on() => self.do_loop(program)?,
            _ if is_between(Builtin::TRAP, Builtin::POP) && Feature::Trapping.is_on() => self.trapping(program)?,
            Builtin::READ_TEXT if Feature::Strings.is_on() && Feature::Data.is_on() => self.read(program)?,
            _ if is_between(Builtin::LOAD_TEXT, Builtin::SET_BYTE) && Feature::Strings.is_on() => {
                self.string_builtin(output)?
            }
            Builtin::MATHS | Builtin::POWER if Feature::MATHS.is_on() => self.calculate(value)?,
            Builtin::BIT | Builtin::SET_BIT if Feature::BITS.is_on() => self.calculate(value)?,
            Builtin::LOAD_VARIABLE | Builtin::STORE_VARIABLE if Feature::INDEXED_VARIABLES.is_on() => {
                self.indexed_variable(value)?
            }
            Builtin::NEXT_COLUMN if Feature::DEVICES.is_on() => self.next_column(output)?,
            Builtin::CLEAR if Feature::DEVICES.is_on() => self.clear(),
            Builtin::OPEN_CALLS if Feature::UNWINDING.is_on() => {
                self.registers.set(register, A::Number::from_word(self.control.open_calls() as u16));
            }
            Builtin::UNWIND if Feature::UNWINDING.is_on() => self.unwind(value)?,
            _ => return Err(ErrorKind::ImageDamaged.into()),
        }
        Ok(())
    }
}
