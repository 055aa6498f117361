//! The instructions of code with frames that need more than the script's memory. This file leads each to its own, and
//! has the small ones.

use bytemuck::{Pod, bytes_of};
use embedded_io::Write;

use super::{
    Code, HAS_HEAP,
    execute::take_number,
    rare::{calculate, is_left_by_floats, on_floats},
    words::MIXED_CALLS,
};
use crate::{
    bytecode::{
        Instruction, Op, WIDTH,
        framed::{FramedBuiltin as Builtin, FramedOp},
    },
    error::ErrorKind,
    feature::{Feature, Gated, SMALL_CHIP, WORDS},
    number::{Arithmetic, Scalar, Slot, Slotted, random},
    output,
    program::Instructions,
    vm::{
        Machine, Stop,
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
            op if !HAS_HEAP && is_left_by_floats::<A::Number>(op) => {
                let Some(Some(frames)) = self.frames.as_mut() else { return Err(ErrorKind::ImageDamaged.into()) };
                let numbers =
                    [self.current.b, self.current.c()].map(|register| A::Number::from_slot(frames.get(register)));
                let result = on_floats::<A>(self.current, numbers, frames.layout.edition.get(), &mut self.detail)?;
                frames.set(self.current.a, result.to_slot());
                Ok(())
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
                printing!(self.environment, output, |sink| number.print_exactly(sink, b == Builtin::ALL_DIGITS))?;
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
                let target = program.fetch(self.address).ok_or(ErrorKind::ReadFailed)?;
                let mark = program.mark(target.address());
                let seal = handler_seal(program, mark)?;
                let bytes = seal.0.iter().chain(bytes_of(&mark)).copied();
                let handle = match b {
                    #[cfg(engine)]
                    Builtin::BY_NAME => {
                        let lasting = self.lasting_handler(seal, target.k());
                        self.frames()?.heap().add_bytes(lasting.0.into_iter())?
                    }
                    _ => self.frames()?.heap().add_bytes(bytes)?,
                };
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
        let (Instruction { a, b, .. }, c) = (self.current, self.current.c());
        let highest = A::Number::from_slot(self.frames()?.get(b));
        let random = self.environment.random.as_mut().ok_or(ErrorKind::ImageDamaged)?;
        let number = match self.current.framed_builtin() {
            Builtin::RAND => random.up_to(highest, c == Builtin::EVEN).inspect_err(|_| {
                self.detail.set("`rand` takes a whole number from 0 to 2147483647");
            })?,
            Builtin::RANDOM_FRACTION if !A::Number::IS_WHOLE => random.fraction()?,
            _ => {
                let (is_first, was_seeded) = (b == Builtin::FIRST_SEED, random.is_seeded.get() == Some(true));
                let given = match random.entropy {
                    _ if b == 1 && c == Builtin::MIXED => random::seed_of(seed),
                    _ if b == 1 => seed.to_whole().map_or(seed.to_pattern(), i32::cast_unsigned),
                    _ if is_first && was_seeded => return Ok(()),
                    Some(entropy) => entropy(self.environment.state),
                    // That is the host's seed, if it has given one.
                    None if is_first => random.state,
                    None => return Ok(()),
                };
                random.seed(if c == Builtin::MIXED { random::mixed(given) } else { given });
                random.is_seeded.set(true);
                return Ok(());
            }
        };
        self.frames().map(|frames| frames.set(a, number.to_slot()))
    }

    /// The data are `OPERAND`s with numbers, and `STRING`s that may have one after them, up to any other instruction.
    fn read_datum(&mut self, program: &mut impl Instructions) -> Result<(), Stop> {
        let (register, wants_string) = (self.current.a, Feature::Strings.is_on() && self.current.b == 1);
        let frames = self.frames()?;
        let address = frames.data.get().unwrap_or(0);
        let (datum, code) = (program.fetch(address).ok_or(ErrorKind::ReadFailed)?, &mut Code(program));
        let mut next = datum.following_framed(address);
        let is_number = datum.op() == Op::OPERAND;
        let mut number = None::<A::Number>;
        if is_number || datum.framed_op() == FramedOp::STRING && datum.a == FramedOp::WITH_NUMBER {
            next = if is_number { address } else { next };
            number = Some(take_number(&mut next, code).ok_or(ErrorKind::ImageDamaged)?);
        }
        let value = if let Some(number) = number.filter(|_| is_number || !wants_string) {
            if wants_string { Slot::of(frames.heap().spell(number, 0)?) } else { number.to_slot() }
        } else if datum.framed_op() != FramedOp::STRING {
            return Err(ErrorKind::OutOfData.into());
        } else if wants_string {
            Slot::of(frames.heap().add_literal(code, address.wrapping_add(WIDTH), datum.cd.into())?)
        } else {
            self.detail.set("the next datum is no number here; read it into a name that ends in `$`");
            return Err(ErrorKind::WrongDataType.into());
        };
        frames.set(register, value);
        frames.data.set(next);
        Ok(())
    }
}
