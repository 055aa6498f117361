//! The instructions that need only the script's memory, and are too slow for the inner loop's straight path.

use super::execute::{Core, SlotOf, Window};
use crate::{
    bytecode::{
        Instruction, Maths, Op,
        framed::{FramedBuiltin as Builtin, FramedOp},
    },
    error::ErrorKind,
    feature::{Feature, TEXTS},
    number::{Arithmetic, Scalar, Slot, Slotted, framed::power},
    source::Source,
    vm::Stop,
};

impl<'c, A: Arithmetic, C: Source> Core<'c, A, C> {
    /// Runs the instruction that the loop has just passed, or gives `Unserved` if that needs the host.
    #[cfg_attr(target_arch = "avr", inline(never))]
    #[cfg_attr(not(target_arch = "avr"), inline(always))]
    pub fn execute_rare(&mut self, window: Window<'c, A::Number>, instruction: Instruction) -> Result<(), Stop> {
        let (op, b, c) = (instruction.op(), window.number(instruction.b), window.number(instruction.c()));
        let result = match instruction.framed_builtin() {
            _ if op == FramedOp::STRING.op() && TEXTS => Slot::of(self.literal(instruction.cd.into())?),
            _ if op.0 < FramedOp::ZERO.0 || op.0 >= FramedOp::LOAD_ELEMENT.0 => return self.access(instruction),
            builtin if op != Op::BUILTIN || builtin.0 < Builtin::DIM.0 => return Err(Stop::Unserved),
            Builtin::LOAD_ANY | Builtin::STORE_ANY => return self.access(instruction),
            Builtin::DIM if Feature::Arrays.is_on() => Slot::of(self.dim(instruction)?),
            Builtin::ERASE if Feature::Arrays.is_on() => self.erase(window.handle(instruction.a)),
            Builtin::LAST_INDEX if Feature::Arrays.is_on() => self.last_index(window.handle(instruction.b), c)?,
            Builtin::POWER | Builtin::MATHS => calculate::<A>(instruction, b, c)?.to_slot(),
            _ if Feature::Strings.is_on() => self.string_builtin(window, instruction)?,
            _ => return Err(ErrorKind::ImageDamaged.into()),
        };
        window.set(instruction.a, result);
        self.pay_for_work();
        Ok(())
    }

    /// A length or a position as a number.
    #[inline]
    pub fn count(count: usize) -> Result<SlotOf<A>, ErrorKind> {
        A::Number::from_count(count).map(Slotted::to_slot).ok_or(ErrorKind::Overflow)
    }
}

/// `POWER` and `MATHS`, given the numbers in `B` and `C`.
#[inline]
pub(super) fn calculate<A: Arithmetic>(
    instruction: Instruction,
    b: A::Number,
    c: A::Number,
) -> Result<A::Number, ErrorKind> {
    if instruction.framed_builtin() == Builtin::POWER {
        return power::<A>(b, c);
    }
    b.maths(Maths::framed(instruction.c()).filter(|_| !A::Number::IS_WHOLE).ok_or(ErrorKind::ImageDamaged)?)
}
