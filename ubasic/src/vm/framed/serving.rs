//! The instructions of code with frames that need more than the script's memory. This file leads each to its own, and
//! has the small ones.

use bytemuck::{Pod, bytes_of};
use embedded_io::Write;

use super::{Code, HAS_HEAP, execute::take_number, rare::calculate, text::LONGEST_STRING, words::MIXED_CALLS};
use crate::{
    bytecode::{
        Instruction, Op, WIDTH,
        framed::{FramedBuiltin as Builtin, FramedOp},
    },
    error::ErrorKind,
    feature::{Feature, Gated, SMALL_CHIP, WORDS},
    number::{Arithmetic, Scalar, Slot, Slotted, framed},
    output,
    program::Instructions,
    vm::{
        Answer, Machine, Stop,
        operations::{handler_seal, printing},
        state::Started,
    },
};

impl<A: Arithmetic, M: Pod + Send, S: 'static> Machine<'_, A, M, S> {
    /// Like `serve`.
    #[cfg_attr(target_arch = "avr", inline(never))]
    pub(in crate::vm) fn serve_framed<P: Instructions<Mark = M>>(
        &mut self,
        program: &mut P,
        output: &mut impl Write,
    ) -> Result<(), Stop> {
        self.current = program.fetch(self.address.wrapping_sub(WIDTH)).ok_or(ErrorKind::ReadFailed)?;
        let served = match self.current.op() {
            _ if !HAS_HEAP && Feature::Arrays.is_on() && self.current.is_for_arrays() => {
                let Some(Some(frames)) = self.frames.as_mut() else { return Err(ErrorKind::ImageDamaged.into()) };
                Ok(frames.use_shelf::<A::Number>(&self.current)?)
            }
            Op::BUILTIN => self.framed_builtin(program, output),
            Op::PRINT_TEXT if Feature::Print.is_on() || Feature::Input.is_on() => Ok(self.print_text(program, output)?),
            op if WORDS && (op == Op::CALL || MIXED_CALLS && op == FramedOp::CALL_MIXED.op()) => {
                self.call_in_frame(program)
            }
            _ => Err(ErrorKind::ImageDamaged.into()),
        };
        if !SMALL_CHIP && let Some(work) = self.frames()?.ledger.work.first_mut().map(core::mem::take) {
            self.charge(work);
        }
        served
    }

    fn framed_builtin<P: Instructions<Mark = M>>(
        &mut self,
        program: &mut P,
        output: &mut impl Write,
    ) -> Result<(), Stop> {
        let Instruction { a, b, .. } = self.current;
        let (slot, base) = self.frames().map(|frames| (frames.get(a), frames.depth.base))?;
        let number = A::Number::from_slot(slot);
        match self.current.framed_builtin() {
            Builtin::END => return self.stay(Stop::Finished),
            Builtin::PRINT if Feature::Print.is_on() => {
                printing!(self.environment, output, |sink| number.print_exactly(sink))?;
            }
            Builtin::TAB if Feature::Print.is_on() => self.tab(number, output)?,
            Builtin::PRINT_STRING if Feature::Strings.is_on() => self.print_string(slot.size(), output)?,
            Builtin::INPUT | Builtin::INPUT_STRING if Feature::Input.is_on() => return self.input(output),
            Builtin::READ if Feature::Data.is_on() => return self.read_datum(program),
            Builtin::RESTORE if Feature::Data.is_on() => self.frames()?.data = Gated::new(self.operand(program)?),
            Builtin::RAND | Builtin::RANDOM_FRACTION | Builtin::SEED if Feature::Rand.is_on() => self.random(number)?,
            Builtin::OPEN_SUBROUTINE => {
                self.control.call_in(base, program.mark(self.address.wrapping_add(WIDTH)), Started::ByScript)?;
            }
            Builtin::CLOSE_SUBROUTINE => {
                self.address = self.control.leave_in(base).map_or(self.address, |back| program.resume(back))
            }
            Builtin::DROP_SUBROUTINES => while self.control.leave_in(base).is_some() {},
            Builtin::HANDLER if Feature::Events.is_on() => {
                let target = program.fetch(self.address).ok_or(ErrorKind::ReadFailed)?.address();
                let mark = program.mark(target);
                let seal = handler_seal(program, mark)?;
                let handle = self.frames()?.heap().add_bytes(seal.0.iter().chain(bytes_of(&mark)).copied())?;
                self.frames()?.set(a, Slot::of(handle));
                self.address = self.address.wrapping_add(WIDTH);
            }
            Builtin::RAISE if b == 1 => return Err(ErrorKind::ReturnWithoutGosub.into()),
            Builtin::RAISE => return Err(self.raise_error(slot).into()),
            Builtin::LAST_ERROR if Feature::Trapping.is_on() => self.last_error()?,
            Builtin::POWER | Builtin::MATHS if !HAS_HEAP => {
                let (instruction, frames) = (self.current, self.frames()?);
                let (b, c) = (A::Number::from_slot(frames.get(b)), A::Number::from_slot(frames.get(instruction.c())));
                frames.set(a, calculate::<A>(instruction, b, c)?.to_slot());
            }
            _ => return Err(ErrorKind::ImageDamaged.into()),
        }
        Ok(())
    }

    fn print_string(&mut self, handle: usize, output: &mut impl Write) -> Result<(), ErrorKind> {
        let Some(Some(frames)) = self.frames.as_mut() else { return Err(ErrorKind::ImageDamaged) };
        let mut heap = frames.heap();
        heap.note_work(heap.span(handle).len());
        printing!(self.environment, output, |sink| output::bytes(sink, heap.string(handle)))
    }

    fn random(&mut self, seed: A::Number) -> Result<(), ErrorKind> {
        let Instruction { a, b, .. } = self.current;
        let highest = A::Number::from_slot(self.frames()?.get(b));
        let random = self.environment.random.as_mut().ok_or(ErrorKind::ImageDamaged)?;
        let number = match self.current.framed_builtin() {
            Builtin::RAND => random.up_to(highest).inspect_err(|_| {
                self.detail.set("`rand` takes a whole number from 0 to 2147483647");
            })?,
            Builtin::RANDOM_FRACTION if !A::Number::IS_WHOLE => random.fraction()?,
            _ if b == 1 => {
                random.seed(seed.to_whole().map_or(seed.to_pattern(), i32::cast_unsigned));
                return Ok(());
            }
            _ => {
                self.seed();
                return Ok(());
            }
        };
        self.frames().map(|frames| frames.set(a, number.to_slot()))
    }

    /// The data are `OPERAND`s with numbers, and `STRING`s, up to any other instruction.
    fn read_datum(&mut self, program: &mut impl Instructions) -> Result<(), Stop> {
        let (register, wants_string) = (self.current.a, Feature::Strings.is_on() && self.current.b == 1);
        let frames = self.frames()?;
        let address = frames.data.get().unwrap_or(0);
        let (datum, code) = (program.fetch(address).ok_or(ErrorKind::ReadFailed)?, &mut Code(program));
        let mut next = datum.following_framed(address);
        let value = if datum.op() == Op::OPERAND {
            next = address;
            let number: A::Number = take_number(&mut next, code).ok_or(ErrorKind::ImageDamaged)?;
            if wants_string { Slot::of(frames.heap().spell(number, false)?) } else { number.to_slot() }
        } else if datum.framed_op() != FramedOp::STRING {
            return Err(ErrorKind::OutOfData.into());
        } else if wants_string {
            Slot::of(frames.heap().add_literal(code, address.wrapping_add(WIDTH), datum.cd.into())?)
        } else {
            self.detail.set("the next datum is a string, which needs a name that ends in `$`");
            return Err(ErrorKind::WrongDataType.into());
        };
        frames.set(register, value);
        frames.data.set(next);
        Ok(())
    }

    /// Like `answer`. The whole line is taken even if it is too long, so that its end is not the next answer.
    pub(in crate::vm) fn answer_in_frame(
        &mut self,
        mut next: impl FnMut() -> Result<Option<u8>, ErrorKind>,
    ) -> Result<(), ErrorKind> {
        let (register, wants_string) = (self.current.a, self.current.framed_builtin() == Builtin::INPUT_STRING);
        let frames = self.frames()?;
        let (room, mut len) = (frames.room(), 0usize);
        while let Some(byte) = next()? {
            room.get_mut(len).into_iter().for_each(|slot| *slot = byte);
            len = len.saturating_add(1);
        }
        let line = room.get(..len).filter(|_| len <= LONGEST_STRING).ok_or(ErrorKind::StringTooLong)?;
        let value = if Feature::Strings.is_on() && wants_string {
            Slot::of(frames.heap().keep(len))
        } else {
            let (number, rest) = framed::read::<A>(line);
            if rest.trim_ascii().is_empty() { number.ok_or(ErrorKind::InputOutOfRange)?.to_slot() } else { Slot::ZERO }
        };
        frames.set(register, value);
        self.answer.set(Answer::Given);
        Ok(())
    }
}
