//! The inner loop for code with frames: arithmetic, arrays of numbers, jumps and calls.

use core::{cell::Cell, hint::cold_path, marker::PhantomData};

use super::{HAS_HEAP, cursor::Cursor, frames::Depth, heap::Heap};
use crate::{
    bytecode::{
        Instruction, Op, WIDTH,
        framed::{DIMENSIONS, Edition, FramedOp},
    },
    error::{Detail, ErrorKind},
    feature::{Feature, SMALL_CHIP, gated},
    memory::{recast, span},
    number::{
        Arithmetic, Scalar, Slot, Slotted,
        framed::{divide_whole, divides_floats, operate},
    },
    source::Source,
    vm::{Slice, Stop, inner::holds, running::BYTES_PER_FUEL},
};

pub(crate) type SlotOf<A> = <<A as Arithmetic>::Number as Slotted>::Slot;

/// The running frame. As in flat code, a register that does not exist reads as 0.
#[derive(Clone, Copy)]
pub(super) struct Window<'c, N: Slotted>(pub &'c [Cell<N::Slot>]);

impl<N: Scalar> Window<'_, N> {
    #[cfg_attr(all(target_arch = "avr", not(feature = "fast")), inline(never))]
    #[cfg_attr(any(not(target_arch = "avr"), feature = "fast"), inline)]
    pub fn get(self, register: u8) -> N::Slot {
        self.0.get(usize::from(register)).map_or(Slot::ZERO, Cell::get)
    }

    #[cfg_attr(all(target_arch = "avr", not(feature = "fast")), inline(never))]
    #[cfg_attr(any(not(target_arch = "avr"), feature = "fast"), inline)]
    pub fn set(self, register: u8, value: N::Slot) {
        if let Some(slot) = self.0.get(usize::from(register)) {
            slot.set(value);
        }
    }

    #[inline]
    pub fn number(self, register: u8) -> N {
        N::from_slot(self.get(register))
    }

    #[inline]
    pub fn handle(self, register: u8) -> usize {
        self.get(register).size()
    }
}

/// What the inner loop works on. `C` is the code.
pub(super) struct Core<'c, A: Arithmetic, C> {
    pub code: C,
    pub stack: &'c [Cell<SlotOf<A>>],
    pub heap: Heap<'c, SlotOf<A>>,
    pub depth: Depth,
    /// What the stack must have from a frame's base on.
    pub reach: usize,
    pub edition: gated!(Edition, "float"),
    pub detail: &'c mut Detail,
    /// Where the run is, and its fuel, while the loop does not hold them.
    pub address: usize,
    pub fuel: Slice,
    /// The stack pointer below which the threaded loop starts afresh.
    #[cfg(threaded_dispatch)]
    pub stack_limit: usize,
    pub arithmetic: PhantomData<A>,
}

impl<'c, A: Arithmetic, C: Source> Core<'c, A, C> {
    pub fn window(&self) -> Window<'c, A::Number> {
        Window(self.stack.get(self.depth.base..).unwrap_or_default())
    }

    /// Runs instructions until the fuel is spent, or one is not for the inner loop.
    pub fn run(&mut self) -> Stop {
        loop {
            let Some(fuel) = self.fuel.checked_sub(1) else { return Stop::OutOfFuel };
            let Some(instruction) = self.code.instruction(self.address) else { return Stop::Unloaded };
            let mut address = self.address.wrapping_add(WIDTH);
            let mut outcome = self.execute(self.window(), &mut address, instruction.op(), &instruction);
            (self.address, self.fuel) = (address, fuel);
            if HAS_HEAP && outcome == Err(Stop::Unserved) {
                outcome = self.execute_rare(self.window(), instruction);
            }
            if let Err(stop) = outcome {
                return stop;
            }
        }
    }

    /// Gives `Unserved`, and changes nothing, for what takes more than a few steps. With a constant opcode, only what
    /// that opcode needs is left of it.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn execute(
        &mut self,
        window: Window<'c, A::Number>,
        cursor: &mut impl Cursor<C>,
        op: Op,
        instruction: &Instruction,
    ) -> Result<(), Stop> {
        let Instruction { a, b, cd, .. } = *instruction;
        let is_comparison = (Op::IF_LESS.0..FramedOp::GET_GLOBAL.0).contains(&op.0);
        let is_whole_division = !A::Number::IS_WHOLE && op.0 & !Op::WITH_CONSTANT == FramedOp::WHOLE_DIVIDE.0;
        let is_on_heap = HAS_HEAP && op.0 >= FramedOp::LOAD_ELEMENT.0;
        if op.0 >= FramedOp::LOAD_GRID.0 && !is_on_heap && !is_comparison && !is_whole_division {
            return self.transfer(window, cursor, op, instruction);
        }
        let y = match op.0 & Op::WITH_CONSTANT {
            0 => window.get(cd as u8),
            _ => A::Number::from_short(cd.cast_signed()).to_slot(),
        };
        let (x, number) = (window.number(b), A::Number::from_slot(y));
        let result = if op.0 < Op::ADD.0 {
            y
        } else if divides_floats::<A::Number>(op) {
            let (x, y) = x.to_exact().zip(number.to_exact()).ok_or(Stop::Unserved)?;
            divide_whole::<A::Number>(op, x, y)?.to_slot()
        } else if op.0 < FramedOp::STEP.0 {
            operate::<A>(op, x, number)?.to_slot()
        } else if !is_on_heap {
            let is_taken = if is_comparison {
                holds(op, x, number)
            } else {
                let old = window.number(a);
                let (new, is_within) = match old.stepped_towards(x, number) {
                    Some(stepped) => stepped,
                    None if number == A::Number::ZERO || self.edition.get() == Some(Edition::First) => (old, true),
                    None if old == x => (old, false),
                    None => return Err(Stop::Unserved),
                };
                window.set(a, new.to_slot());
                is_within
            };
            self.branch(cursor, is_taken);
            return Ok(());
        } else {
            let is_store = op.0 & FramedOp::STORES != 0;
            let index = if is_store { window.number(a) } else { number };
            // With only one way to fail, the handler needs fewer of the processor's registers.
            let array = self.array_operand(window, b, op.0 & FramedOp::OF_GLOBAL != 0).or(Err(Stop::Unserved))?;
            let element = self.list_element(array, index.to_nearest_index()).ok_or(Stop::Unserved)?;
            if is_store {
                *element = number;
                return Ok(());
            }
            element.to_slot()
        };
        window.set(a, result);
        Ok(())
    }

    /// Skips the next instruction, or takes it at once if it is a jump.
    #[inline(always)]
    fn branch(&mut self, cursor: &mut impl Cursor<C>, is_taken: bool) {
        if !is_taken {
            cursor.skip();
        } else if let Some(target) = cursor.jump_target(&mut self.code) {
            cursor.go_to(&self.code, target);
        }
    }

    /// The instructions that have no `Y`.
    #[inline(always)]
    fn transfer(
        &mut self,
        window: Window<'c, A::Number>,
        cursor: &mut impl Cursor<C>,
        op: Op,
        instruction: &Instruction,
    ) -> Result<(), Stop> {
        let (a, Depth { base, calls_left }) = (instruction.a, self.depth);
        let result = match FramedOp(op.0) {
            _ if op == Op::JUMP => {
                cursor.go_to(&self.code, instruction.address());
                return Ok(());
            }
            FramedOp::ENTER => {
                let calls_left = calls_left.checked_sub(1).ok_or(ErrorKind::GosubTooDeep)?;
                let callee = base.wrapping_add(a.into());
                let frame = self.stack.get(callee..callee.wrapping_add(self.reach));
                let Some([back, caller, ..]) = frame else {
                    return Err(if HAS_HEAP { Stop::NeedsRoom } else { ErrorKind::GosubTooDeep.into() });
                };
                back.set(Slot::of(cursor.address(&self.code)));
                cursor.go_to(&self.code, instruction.g());
                caller.set(Slot::of(base));
                self.depth = Depth { base: callee, calls_left };
                return Ok(());
            }
            FramedOp::LEAVE => {
                cursor.go_to(&self.code, window.handle(0));
                self.depth = Depth { base: window.handle(1), calls_left: calls_left.wrapping_add(1) };
                window.set(0, window.get(a));
                return Ok(());
            }
            FramedOp::ZERO => {
                (0..instruction.b).for_each(|offset| window.set(a.wrapping_add(offset), Slot::ZERO));
                return Ok(());
            }
            FramedOp::GET_GLOBAL => self.global(instruction.g())?.get(),
            FramedOp::SET_GLOBAL => {
                self.global(instruction.g())?.set(window.get(a));
                return Ok(());
            }
            _ if op == Op::CONSTANT && size_of::<A::Number>() > 2 => {
                take_number::<A::Number, C>(cursor, &mut self.code).ok_or(ErrorKind::ImageDamaged)?.to_slot()
            }
            _ if op.0 < FramedOp::ZERO.0 && !SMALL_CHIP => {
                let array = self
                    .array_operand(window, instruction.b, op.0 & FramedOp::OF_GLOBAL >> 1 != 0)
                    .or(Err(Stop::Unserved))?;
                let indices = [
                    window.number(instruction.c()).to_nearest_index(),
                    window.number(instruction.d()).to_nearest_index(),
                ];
                let element = self.grid_element(array, indices).ok_or(Stop::Unserved)?;
                if op.0 & FramedOp::STORES >> 1 != 0 {
                    *element = window.number(a);
                    return Ok(());
                }
                element.to_slot()
            }
            _ => return Err(Stop::Unserved),
        };
        window.set(a, result);
        Ok(())
    }

    #[inline]
    fn global(&self, number: usize) -> Result<&Cell<SlotOf<A>>, ErrorKind> {
        self.stack.get(number).ok_or(ErrorKind::ImageDamaged)
    }

    #[inline]
    pub fn array_operand(&self, window: Window<'c, A::Number>, b: u8, is_global: bool) -> Result<usize, ErrorKind> {
        Ok(if is_global { self.global(b.into())?.get().size() } else { window.handle(b) })
    }

    /// Element `offset` of the numbers that start at the slot `start`.
    #[inline]
    pub fn number_mut(&mut self, start: usize, offset: usize) -> Option<&mut A::Number> {
        let in_slot = size_of::<SlotOf<A>>() / size_of::<A::Number>();
        recast(self.heap.slots).get_mut(start.wrapping_mul(in_slot).wrapping_add(offset))
    }

    /// The entry of an array with more dimensions has the length 0, so this finds nothing in it.
    #[inline]
    fn list_element(&mut self, array: usize, index: usize) -> Option<&mut A::Number> {
        let [start, len] = self.heap.extent(array)?;
        if !Feature::Arrays.is_on() || index >= len {
            cold_path();
            return None;
        }
        self.number_mut(start, index)
    }

    #[inline]
    fn grid_element(&mut self, array: usize, [row, column]: [usize; 2]) -> Option<&mut A::Number> {
        let [start, len] = self.heap.extent(array)?;
        let &[rows, columns, further] = self.heap.slots.get(span(start, 3))?.first_chunk()?;
        let (rows, columns, further) = (rows.size(), columns.size(), further.size());
        if len | further != 0 || start == 0 || row >= rows || column >= columns {
            cold_path();
            return None;
        }
        self.number_mut(start.wrapping_add(DIMENSIONS), row.wrapping_mul(columns).wrapping_add(column))
    }

    /// Takes fuel for the bulk work that the heap has seen. What the fuel does not cover stays in the ledger.
    #[inline]
    #[allow(clippy::useless_conversion, reason = "`Slice` is narrower on small chips")]
    pub fn pay_for_work(&mut self) {
        if let Some(work) = self.heap.ledger.work.first_mut().filter(|work| **work >= BYTES_PER_FUEL) {
            let owed = *work / BYTES_PER_FUEL;
            let paid = self.fuel.min(owed.try_into().unwrap_or(Slice::MAX));
            (self.fuel, *work) = (self.fuel - paid, (owed - usize::from(paid)) * BYTES_PER_FUEL);
        }
    }
}

/// Takes a number in one or two `OPERAND`s.
#[inline(always)]
pub(super) fn take_number<N: Scalar, C>(cursor: &mut impl Cursor<C>, code: &mut C) -> Option<N> {
    let (low, high) = (cursor.operand(code)?, if N::IS_WIDE { cursor.operand(code)? } else { 0 });
    Some(N::from_long_pattern(u64::from(high) << 32 | u64::from(low)))
}
