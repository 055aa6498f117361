//! The instructions that are too rare or too slow for the inner loop.

use bytemuck::Pod;
use embedded_io::Write;

use super::Machine;
use crate::{
    Arithmetic, ErrorKind, Status,
    bytecode::{Builtin, Instruction, Op, WIDTH},
    error::Line,
    feature::{Feature, SMALL_CHIP, TEXTS, WORDS},
    number::Scalar,
    output,
    program::Instructions,
};

/// The most spaces that one `tab` writes, which bounds the work of one instruction.
const WIDEST_TAB: usize = 32_767;

impl<A: Arithmetic, M: Pod, S: 'static> Machine<'_, A, M, S> {
    /// Runs the next instruction or makes it available, and gives the status if that stops the run.
    #[inline(always)]
    pub(super) fn serve<P: Instructions<Mark = M>>(
        &mut self,
        program: &mut P,
        output: &mut impl Write,
    ) -> Result<Option<Status>, ErrorKind> {
        let Some(instruction) = program.fetch(self.address) else {
            self.address = program.refill(self.address, false, &mut self.detail)?;
            return Ok(None);
        };
        self.address = self.address.wrapping_add(WIDTH);
        match instruction.op() {
            Op::CALL if WORDS => return self.call(program, instruction),
            Op::BUILTIN => return self.builtin(program, instruction, output),
            Op::PRINT_TEXT if Feature::Print.is_on() || Feature::Input.is_on() => {
                self.print_text(program, instruction.cd().into(), output)?;
            }
            Op::TEXT if TEXTS => self.push_literal(program, instruction)?,
            Op::DATA if Feature::Data.is_on() => {}
            Op::END_OF_PROGRAM => return Ok(self.stay(Status::Finished)),
            op @ (Op::JUMP_LINE | Op::GOSUB_LINE) if P::IS_STREAMED => {
                let target = self.find_line(program, 0, Some(instruction.k() as Line))?;
                self.go(program, target, op == Op::GOSUB_LINE)?;
            }
            Op::GOSUB_PROGRAM if P::IS_STREAMED && Feature::Subprograms.is_on() => {
                self.go(program, program.start_of(instruction.address()), true)?;
            }
            _ => return Err(ErrorKind::ImageDamaged),
        }
        Ok(None)
    }

    #[inline(always)]
    fn builtin<P: Instructions<Mark = M>>(
        &mut self,
        program: &mut P,
        instruction: Instruction,
        output: &mut impl Write,
    ) -> Result<Option<Status>, ErrorKind> {
        let (register, value) = (instruction.a(), self.registers.get(instruction.a()));
        match instruction.builtin() {
            Builtin::END => return Ok(self.stay(Status::Finished)),
            Builtin::INPUT if Feature::Input.is_on() => return self.input(register, output),
            Builtin::PRINT if Feature::Print.is_on() => value.print(output)?,
            Builtin::TAB if Feature::Print.is_on() => {
                let count = if value < A::Number::ZERO { 0 } else { value.to_index() };
                if count > WIDEST_TAB {
                    return Err(ErrorKind::BadValue);
                }
                (0..count).try_for_each(|_| output::byte(output, b' '))?;
            }
            builtin @ (Builtin::JUMP_COMPUTED | Builtin::GOSUB_COMPUTED) => {
                let target = self.computed_line(program, value)?;
                self.go(program, target, builtin == Builtin::GOSUB_COMPUTED)?;
            }
            Builtin::HANDLER if Feature::Events.is_on() => {
                let target = self.computed_line(program, value)?;
                self.push_text(register, size_of::<M>())?.iter_mut().zip(bytemuck::bytes_of(&target)).for_each(|(slot, &byte)| *slot = byte);
            }
            Builtin::DIM if Feature::Arrays.is_on() => {
                let resized = self.arrays.as_mut().and_then(|arrays| arrays.resize(instruction.b(), value.to_index()));
                resized.ok_or(if value < A::Number::ZERO { ErrorKind::BadValue } else { ErrorKind::OutOfMemory })?;
            }
            Builtin::READ if Feature::Data.is_on() => {
                let datum = self.read(program)?;
                self.registers.set(register, datum);
            }
            Builtin::RESTORE if Feature::Data.is_on() => self.data.set(None),
            Builtin::RAND if let Some(random) = self.environment.random.as_mut() => {
                let number = random.up_to(self.registers.get(instruction.b()))?;
                self.registers.set(register, number);
            }
            Builtin::SRAND if let Some(random) = self.environment.random.as_mut() => {
                if let Some(entropy) = random.entropy {
                    random.seed(entropy(self.environment.state));
                }
            }
            _ => return Err(ErrorKind::ImageDamaged),
        }
        Ok(None)
    }

    /// Stops so that the current instruction runs again.
    #[inline(always)]
    pub(super) fn stay(&mut self, status: Status) -> Option<Status> {
        self.address = self.address.wrapping_sub(WIDTH);
        Some(status)
    }

    /// Takes the operand that follows the current instruction.
    #[inline(always)]
    pub(super) fn operand(&mut self, program: &mut impl Instructions) -> Result<usize, ErrorKind> {
        let operand = program.fetch(self.address).ok_or(ErrorKind::ReadFailed)?;
        self.address = self.address.wrapping_add(WIDTH);
        Ok(operand.address())
    }

    #[inline(always)]
    fn computed_line<P: Instructions<Mark = M>>(&mut self, program: &mut P, line: A::Number) -> Result<M, ErrorKind> {
        let table = self.operand(program)?;
        self.find_line(program, table, line.to_label())
    }

    #[inline(always)]
    fn find_line<P: Instructions<Mark = M>>(&mut self, program: &mut P, table: usize, label: Option<Line>) -> Result<M, ErrorKind> {
        let label = label.ok_or(ErrorKind::UnknownLine)?;
        program.find_line(table, label).inspect_err(|&kind| {
            if kind == ErrorKind::UnknownLine {
                self.detail.set(format_args!("there is no line {label}"));
            }
        })
    }

    #[inline(always)]
    fn go<P: Instructions<Mark = M>>(&mut self, program: &mut P, target: M, is_call: bool) -> Result<(), ErrorKind> {
        if is_call {
            self.control.call(program.mark(self.address), false)?;
        }
        self.address = program.resume(target);
        Ok(())
    }

    #[inline(always)]
    fn print_text(&mut self, program: &mut impl Instructions, mut len: usize, output: &mut impl Write) -> Result<(), ErrorKind> {
        let mut chunk = [0; if SMALL_CHIP { 1 } else { 32 }];
        while len > 0 {
            let filled = len.min(chunk.len());
            let filled = chunk.get_mut(..filled).unwrap_or_default();
            take_payload(program, &mut self.address, filled)?;
            output::bytes(output, filled)?;
            len -= filled.len();
        }
        Ok(())
    }

    fn push_literal(&mut self, program: &mut impl Instructions, instruction: Instruction) -> Result<(), ErrorKind> {
        let mut address = self.address;
        take_payload(program, &mut address, self.push_text(instruction.a(), instruction.cd().into())?)?;
        self.address = address;
        Ok(())
    }

    /// Pushes a text for `register`, and gives its bytes to fill in.
    pub(super) fn push_text(&mut self, register: u8, len: usize) -> Result<&mut [u8], ErrorKind> {
        self.texts.as_mut().ok_or(ErrorKind::ImageDamaged)?.push(register, len)
    }
}

#[inline(always)]
fn take_payload(program: &mut impl Instructions, address: &mut usize, bytes: &mut [u8]) -> Result<(), ErrorKind> {
    for byte in bytes {
        *byte = program.payload(*address)?;
        *address = address.wrapping_add(1);
    }
    Ok(())
}
