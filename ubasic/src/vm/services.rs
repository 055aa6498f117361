//! The instructions that are too rare or too slow for the inner loop.

use core::ops::Range;

use bytemuck::Pod;
use embedded_io::Write;

use super::{Machine, Stop, control::Started, printer::printer};
use crate::{
    bytecode::{Builtin, Instruction, Op, WIDTH},
    error::{ErrorKind, Line},
    feature::{CLASSIC, Feature, SMALL_CHIP, STRUCTURED, TEXTS, WORDS},
    number::{Arithmetic, Scalar},
    output,
    program::Instructions,
};

/// The most spaces that one `tab` writes, which bounds the work of one instruction.
const WIDEST_TAB: usize = 32_767;

impl<A: Arithmetic, M: Pod + Send, S: 'static> Machine<'_, A, M, S> {
    /// Runs the instruction that the inner loop has just passed.
    #[inline(never)]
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
            Op::DATA if Feature::Data.is_on() => {}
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

    #[inline(always)]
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
            Builtin::PRINT if Feature::Print.is_on() => value.print(printer!(self, output))?,
            Builtin::TAB if CLASSIC && Feature::Print.is_on() => {
                let count = if value < A::Number::ZERO { 0 } else { value.to_index() };
                self.charge(count);
                tab(count, printer!(self, output))?;
            }
            builtin @ (Builtin::JUMP_COMPUTED | Builtin::GOSUB_COMPUTED) => {
                self.computed_jump(program, value, builtin == Builtin::GOSUB_COMPUTED)?;
            }
            Builtin::HANDLER if Feature::Events.is_on() => {
                let target = self.computed_line(program, value)?;
                self.push_handler(program, register, target)?;
            }
            Builtin::DIM if Feature::Arrays.is_on() => {
                let resized = self.arrays.as_mut().and_then(|arrays| arrays.resize(instruction.b, value.to_index()));
                let moved = resized.ok_or(if value < A::Number::ZERO {
                    ErrorKind::BadValue
                } else {
                    ErrorKind::OutOfMemory
                })?;
                self.charge_memory(moved);
            }
            Builtin::READ if Feature::Data.is_on() => self.read(program)?,
            Builtin::RESTORE if Feature::Data.is_on() => self.restore(instruction.b),
            Builtin::RAND if let Some(random) = self.environment.random.as_mut() => {
                let number = random.up_to(self.registers.get(instruction.b))?;
                self.registers.set(register, number);
            }
            Builtin::SRAND if let Some(random) = self.environment.random.as_mut() => {
                if let Some(entropy) = random.entropy {
                    random.seed(entropy(self.environment.state));
                }
            }
            _ if Feature::ENABLED & Feature::EXTRAS != 0 => return self.extra_builtin(program, output),
            _ => return Err(ErrorKind::ImageDamaged.into()),
        }
        Ok(())
    }

    /// Stops so that the current instruction runs again.
    #[inline(always)]
    pub(super) fn stay(&mut self, stop: Stop) -> Result<(), Stop> {
        self.address = self.address.wrapping_sub(WIDTH);
        Err(stop)
    }

    /// Makes the next instruction the current one and moves past it, if it is there.
    #[inline(never)]
    pub(super) fn take_instruction(&mut self, program: &mut impl Instructions) -> bool {
        let Some(instruction) = program.fetch(self.address) else { return false };
        (self.current, self.address) = (instruction, self.address.wrapping_add(WIDTH));
        true
    }

    /// Takes the operand that follows the current instruction.
    #[inline(always)]
    pub(super) fn operand(&mut self, program: &mut impl Instructions) -> Result<usize, ErrorKind> {
        if self.take_instruction(program) { Ok(self.current.address()) } else { Err(ErrorKind::ReadFailed) }
    }

    #[inline(never)]
    fn computed_jump<P: Instructions<Mark = M>>(
        &mut self,
        program: &mut P,
        line: A::Number,
        is_call: bool,
    ) -> Result<(), ErrorKind> {
        let target = self.computed_line(program, line)?;
        self.go(program, target, is_call)
    }

    #[inline(always)]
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

    #[inline(always)]
    fn find_line<P: Instructions<Mark = M>>(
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

    #[inline(always)]
    fn go<P: Instructions<Mark = M>>(&mut self, program: &mut P, target: M, is_call: bool) -> Result<(), ErrorKind> {
        if is_call && STRUCTURED {
            self.control.call(program.mark(self.address), Started::ByScript)?;
        }
        self.address = program.resume(target);
        Ok(())
    }

    #[inline(never)]
    fn print_text(&mut self, program: &mut impl Instructions, output: &mut impl Write) -> Result<(), ErrorKind> {
        let mut len = usize::from(self.current.cd);
        self.charge_memory(len);
        while len > 0 {
            if SMALL_CHIP {
                let byte = program.payload(self.address)?;
                (self.address, len) = (self.address.wrapping_add(1), len - 1);
                output::byte(printer!(self, output), byte)?;
            } else {
                let mut chunk = [0; 32];
                let filled = chunk.get_mut(..len.min(32)).unwrap_or_default();
                take_payload(program, &mut self.address, filled)?;
                output::bytes(printer!(self, output), filled)?;
                len -= filled.len();
            }
        }
        Ok(())
    }

    fn push_literal(&mut self, program: &mut impl Instructions, instruction: Instruction) -> Result<(), ErrorKind> {
        let mut address = self.address;
        take_payload(program, &mut address, self.push_text(instruction.a, instruction.cd.into())?)?;
        self.address = address;
        Ok(())
    }

    /// Pushes a text for `register`, and gives its bytes to fill in.
    pub(super) fn push_text(&mut self, register: u8, len: usize) -> Result<&mut [u8], ErrorKind> {
        self.texts.as_mut().ok_or(ErrorKind::ImageDamaged)?.push(register, len)
    }
}

#[inline(always)]
fn tab(count: usize, output: &mut impl Write) -> Result<(), ErrorKind> {
    if count > WIDEST_TAB {
        return Err(ErrorKind::BadValue);
    }
    (0..count).try_for_each(|_| output::byte(output, b' '))
}

#[inline(always)]
pub(super) fn take_payload(
    program: &mut impl Instructions,
    address: &mut usize,
    bytes: &mut [u8],
) -> Result<(), ErrorKind> {
    for byte in bytes {
        *byte = program.payload(*address)?;
        *address = address.wrapping_add(1);
    }
    Ok(())
}
