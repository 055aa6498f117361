//! The builtins beyond the classic dialect's integers.

use bytemuck::Pod;
use embedded_io::Write;

use super::{Arrays, Machine, Stop, printer::printer};
use crate::{
    bytecode::{Builtin, Instruction, Maths, VARIABLES},
    error::ErrorKind,
    feature::Feature,
    number::{Arithmetic, Scalar},
    output,
    program::Instructions,
};

const COLUMN_WIDTH: u8 = 10;
/// How many variables each of pahlbasic's two arrays covers.
const ALIASES: usize = 10;

impl<A: Arithmetic, M: Pod + Send, S: 'static> Machine<'_, A, M, S> {
    #[inline(never)]
    pub(super) fn extra_builtin<P: Instructions<Mark = M>>(
        &mut self,
        program: &mut P,
        output: &mut impl Write,
    ) -> Result<(), Stop> {
        let (builtin, value) = (self.current.builtin(), self.registers.get(self.current.a));
        let is_between = |first: Builtin, last: Builtin| (first.0..=last.0).contains(&builtin.0);
        match builtin {
            Builtin::INPUT_TEXT if Feature::Input.is_on() => return self.input(output),
            Builtin::EVALUATE if Feature::Formulas.is_on() && !P::IS_FORMULA => return self.evaluate(0, output),
            Builtin::VALUE if Feature::Pahl.is_on() && self.holds_formula() => {
                return if P::IS_FORMULA { Err(ErrorKind::TooComplex.into()) } else { self.evaluate(1, output) };
            }
            Builtin::PRINT_BYTE if Feature::Tiny.is_on() => {
                output::byte(printer!(self, output), value.to_word() as u8)?
            }
            Builtin::PEEK | Builtin::POKE if Feature::Formulas.is_on() || Feature::PeekPoke.is_on() => {
                self.peek_or_poke()?
            }
            Builtin::PUSH_NUMBER if Feature::PushPop.is_on() => {
                self.arrays.as_mut().ok_or(ErrorKind::OutOfMemory)?.push(value)?
            }
            Builtin::POP_NUMBER if Feature::PushPop.is_on() => {
                let number = self.arrays.as_mut().and_then(Arrays::pop).ok_or(ErrorKind::PopWithoutPush)?;
                self.registers.set(self.current.a, number);
            }
            Builtin::FOR_ELEMENT if Feature::ElementLoops.is_on() => self.for_element(program.mark(self.address))?,
            Builtin::NEXT_ELEMENT if Feature::ElementLoops.is_on() => self.next_element(program)?,
            Builtin::LONGEST_STRING if let Some(len) = self.arrays.as_ref().and_then(|all| all.string_length.get()) => {
                self.registers.set(self.current.a, A::Number::from_short(len.into()));
            }
            _ if is_between(Builtin::DO, Builtin::EXIT) && Feature::DoLoop.is_on() => self.block(program)?,
            _ if is_between(Builtin::TRAP, Builtin::POP) && Feature::Trapping.is_on() => self.trapping(program)?,
            Builtin::READ_TEXT if Feature::Strings.is_on() && Feature::Data.is_on() => self.read(program)?,
            _ if is_between(Builtin::LOAD_TEXT, Builtin::SET_BYTE) && Feature::Strings.is_on() => {
                self.string_builtin(output)?
            }
            Builtin::NEXT_COLUMN if let Some(devices) = self.environment.devices.as_ref() => {
                (devices.column % COLUMN_WIDTH..COLUMN_WIDTH)
                    .try_for_each(|_| output::byte(printer!(self, output), b' '))?;
            }
            Builtin::CLEAR if Feature::Pahl.is_on() => self.clear(),
            _ if Feature::Pahl.is_on() => self.pahl_builtin()?,
            _ => return Err(ErrorKind::ImageDamaged.into()),
        }
        Ok(())
    }

    fn pahl_builtin(&mut self) -> Result<(), ErrorKind> {
        use Maths::*;
        let Instruction { a, b, .. } = self.current;
        let [value, next, second, third] =
            [a, a.wrapping_add(1), b, self.current.c()].map(|register| self.registers.get(register));
        let mask = || 1u16.checked_shl(second.to_index().min(16) as u32).ok_or(ErrorKind::BadValue);
        let alias = || {
            Some(value.to_index())
                .filter(|&index| index < ALIASES)
                .map(|index| b.wrapping_add(index as u8))
                .ok_or(ErrorKind::IndexOutOfRange)
        };
        let of_word =
            |word: u16| A::Number::from_whole(word.into()).unwrap_or(A::Number::from_short(word.cast_signed()));
        let (register, result) = match self.current.builtin() {
            Builtin::MATHS => {
                let functions =
                    [Sine, Cosine, Tangent, Arctangent, NaturalLogarithm, DecimalLogarithm, SquareRoot, Round];
                (a, value.maths(*functions.get(usize::from(b)).ok_or(ErrorKind::ImageDamaged)?)?)
            }
            Builtin::POWER => (a, value.power(next)?),
            Builtin::BIT => (a, of_word((value.to_word() & mask()? != 0).into())),
            Builtin::SET_BIT if third > A::Number::ZERO => (a, of_word(value.to_word() | mask()?)),
            Builtin::SET_BIT => (a, of_word(value.to_word() & !mask()?)),
            Builtin::LOAD_VARIABLE => (a, self.registers.get(alias()?)),
            Builtin::STORE_VARIABLE => (alias()?, third),
            Builtin::OPEN_CALLS => (a, of_word(self.control.open_calls() as u16)),
            Builtin::UNWIND => {
                let kept = if value < A::Number::ZERO { usize::MAX } else { value.to_index() };
                let ended = self.control.open_calls().checked_sub(kept).ok_or(ErrorKind::ExitWithoutLoop)?;
                (0..ended).for_each(|_| _ = self.control.leave());
                return Ok(());
            }
            _ => return Err(ErrorKind::ImageDamaged),
        };
        self.registers.set(register, result);
        Ok(())
    }

    /// Numbers in the window are little-endian on every target.
    fn peek_or_poke(&mut self) -> Result<(), ErrorKind> {
        let Instruction { a, b: width, .. } = self.current;
        let (address, value) = (self.registers.get(a).to_index(), self.registers.get(a.wrapping_add(1)));
        let is_peek = self.current.builtin() == Builtin::PEEK;
        let mut variable = self.registers.get((address / size_of::<A::Number>()) as u8).to_pattern().to_le_bytes();
        let bytes = match (width, self.environment.window.as_mut()) {
            (0, _) if Feature::Pahl.is_on() && address < usize::from(VARIABLES) * size_of::<A::Number>() => {
                variable.get_mut(address % size_of::<A::Number>()..).and_then(|rest| rest.get_mut(..1))
            }
            (1..=4, Some(window)) => window.get_mut(address..).and_then(|rest| rest.get_mut(..width.into())),
            _ => None,
        };
        let bytes = bytes.ok_or_else(|| {
            self.detail.set("the address is outside the memory window");
            ErrorKind::AccessDenied
        })?;
        match (bytes, is_peek) {
            (&mut [byte], true) => self.registers.set(a, A::Number::from_short(byte.into())),
            (bytes, true) => self
                .registers
                .set(a, A::Number::from_pattern(bytes.iter().rfold(0, |bits, &byte| bits << 8 | u32::from(byte)))),
            ([byte], false) => *byte = value.to_word() as u8,
            (bytes, false) => {
                bytes.iter_mut().zip(value.to_pattern().to_le_bytes()).for_each(|(slot, byte)| *slot = byte)
            }
        }
        if Feature::Pahl.is_on() && width == 0 && !is_peek {
            self.registers
                .set((address / size_of::<A::Number>()) as u8, A::Number::from_pattern(u32::from_le_bytes(variable)));
        }
        Ok(())
    }

    /// Forgets the variables, the arrays, the pushed numbers and the loops, and tells the host.
    #[inline(never)]
    pub fn clear(&mut self) {
        (0..VARIABLES).for_each(|variable| self.registers.set(variable, A::Number::ZERO));
        if let Some(arrays) = self.arrays.as_mut() {
            arrays.bounds.fill(0);
            arrays.forget_pushed();
        }
        self.control.loops.empty();
        if let Some(devices) = self.environment.devices.as_ref() {
            (devices.clear)(self.environment.state);
        }
    }
}
