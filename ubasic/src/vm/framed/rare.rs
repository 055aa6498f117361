//! The instructions that need only the script's memory, and are too slow for the inner loop's straight path.

use super::execute::{Core, SlotOf, Window};
use crate::{
    bytecode::{
        Instruction, Maths, Op,
        framed::{Edition, FramedBuiltin as Builtin, FramedOp},
    },
    error::{Detail, ErrorKind},
    feature::{Feature, TEXTS},
    number::{
        Arithmetic, Scalar, Slot, Slotted,
        framed::{divides_floats, operate_in, power},
    },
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
            _ if is_left_by_floats::<A::Number>(op) => {
                on_floats::<A>(instruction, [b, c], self.edition.get(), self.detail)?.to_slot()
            }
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

/// Whether it is an opcode of the inner loop's that some floats are too much for.
#[inline(always)]
pub(super) fn is_left_by_floats<N: Scalar>(op: Op) -> bool {
    divides_floats::<N>(op) || !N::IS_WHOLE && op.0 & !Op::WITH_CONSTANT == FramedOp::STEP.0
}

/// A division with fractions, or a `STEP` that cannot move its counter, given the numbers in `B` and `C`.
#[inline(never)]
pub(super) fn on_floats<A: Arithmetic>(
    instruction: Instruction,
    [b, c]: [A::Number; 2],
    edition: Option<Edition>,
    detail: &mut Detail,
) -> Result<A::Number, ErrorKind> {
    let op = instruction.op();
    if !divides_floats::<A::Number>(op) {
        detail.set("the step is too small to move a counter that is so large");
        return Err(ErrorKind::Overflow);
    }
    let y = if op.0 & Op::WITH_CONSTANT == 0 { c } else { A::Number::from_short(instruction.cd.cast_signed()) };
    operate_in::<A>(edition.unwrap_or(Edition::Second), op, b, y)
}
