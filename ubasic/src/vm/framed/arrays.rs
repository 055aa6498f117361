//! Makes arrays, and reaches their elements in the general way.

use core::ops::Deref;

use super::{
    execute::{Core, SlotOf},
    heap::{HeapIn, Kind},
};
use crate::{
    bytecode::{
        Instruction, Op,
        framed::{DIMENSIONS, FramedBuiltin as Builtin, FramedOp},
        shape::Shape,
    },
    error::ErrorKind,
    feature::{Feature, SMALL_CHIP},
    memory::copy_within,
    number::{Arithmetic, Scalar, Slot, Slotted, shown},
    source::Source,
    vm::Stop,
};

/// A list with elements has its length in its entry. Any other array has 0 there, and its shape before its elements.
#[derive(Clone, Copy)]
pub(super) struct Array {
    pub shape: Shape,
    /// The slot at which the elements start.
    pub elements: usize,
}

impl Array {
    pub fn len(&self) -> usize {
        self.shape.len()
    }

    fn rank(&self) -> usize {
        self.shape.rank()
    }
}

impl<W: Slot, S: Deref<Target = [W]>, L> HeapIn<S, L> {
    pub fn array(&self, handle: usize) -> Array {
        let (start, len) = (self.start(handle), self.len(handle));
        let mut array = Array { shape: Shape::list(len), elements: start };
        if len == 0 && start != 0 {
            for count in &mut array.shape.0 {
                (*count, array.elements) = (self.get(array.elements), array.elements.wrapping_add(1));
            }
        }
        array
    }
}

impl<A: Arithmetic, C: Source> Core<'_, A, C> {
    /// `DIM`. Gives the handle. If it fails, the array stays as it was.
    #[inline(never)]
    pub fn dim(&mut self, instruction: Instruction) -> Result<usize, Stop> {
        let (window, handle) = (self.window(), self.window().handle(instruction.a));
        let (old, mut new) = (self.heap.array(handle), Array { shape: Shape::list(0), elements: 0 });
        for (count, offset) in new.shape.0.iter_mut().zip(1..instruction.b.saturating_add(1)) {
            let last = window.number(instruction.a.wrapping_add(offset));
            if last < A::Number::ZERO {
                self.detail.set("an array's last index cannot be below 0");
                return Err(ErrorKind::BadValue.into());
            }
            *count = last.to_nearest_index().saturating_add(1);
        }
        let is_preserving = instruction.c() & Builtin::PRESERVING != 0 && old.rank() != 0;
        if is_preserving && old.rank() != new.rank() {
            return Err(self.wrong_rank(&old).into());
        }
        let is_of_strings = Feature::Strings.is_on() && instruction.c() & Builtin::OF_STRINGS != 0;
        let (kind, size) = match is_of_strings {
            true => (Kind::STRINGS, size_of::<SlotOf<A>>()),
            false => (Kind::NUMBERS, size_of::<A::Number>()),
        };
        let (len, is_list) = (new.len(), instruction.b == 1);
        let shape_len = if is_list { 0 } else { DIMENSIONS };
        let slots = len.div_ceil(size_of::<SlotOf<A>>() / size).saturating_add(shape_len);
        let elements = self.heap.ledger.elements.saturating_sub(old.len()).saturating_add(len);
        if elements > self.heap.ledger.array_space {
            return Err(self.recount());
        }

        let keeps_rows = old.shape.0[1..] == new.shape.0[1..];
        let start = match !SMALL_CHIP && old.elements != 0 && (!is_preserving || keeps_rows) {
            true => self.heap.block_in_place_of(handle, kind, slots, is_preserving)?,
            false => self.heap.reserve(slots).map(|()| self.heap.add_block(kind, slots))?,
        };
        new.elements = start + shape_len;
        new.shape.0.iter().take(shape_len).zip(start..).for_each(|(&count, place)| self.heap.set(place, count));
        // A new block has been paid for.
        if !SMALL_CHIP && start == self.heap.start(handle) {
            self.heap.note_work(len.saturating_sub(if is_preserving { old.len() } else { 0 }).saturating_mul(size));
        }
        self.fill(&old, &new, size, is_preserving);
        let handle = if old.elements == 0 { self.heap.add_handle() } else { handle };
        self.heap.set_entry(handle, start, if is_list { len } else { 0 });
        (self.heap.ledger.elements, self.heap.ledger.recounts) = (elements, 0);
        Ok(handle)
    }

    /// Some of the elements that were counted may be garbage, so only after a collection are they too many.
    fn recount(&mut self) -> Stop {
        if core::mem::take(&mut self.heap.ledger.recounts) != 0 {
            self.detail.set(format_args!("all arrays together may have {} elements", self.heap.ledger.array_space));
            return ErrorKind::OutOfMemory.into();
        }
        (self.heap.ledger.wanted, self.heap.ledger.recounts) = (1, 1);
        Stop::NeedsRoom
    }

    /// Gives `new` the elements of `old`, which are `size` bytes each, or zeros.
    fn fill(&mut self, old: &Array, new: &Array, size: usize, is_preserving: bool) {
        let (from, to) =
            (old.elements.wrapping_mul(size_of::<SlotOf<A>>()), new.elements.wrapping_mul(size_of::<SlotOf<A>>()));
        let (old_len, bytes) = (old.len().min(self.heap.bytes().len()), self.heap.bytes());
        let at_once = if !SMALL_CHIP && is_preserving && old.shape.0[1..] == new.shape.0[1..] {
            old_len.min(new.len()) * size
        } else {
            0
        };
        if from != to {
            copy_within(bytes, from, to, at_once);
        }
        let cleared = to.wrapping_add(at_once)..to.wrapping_add(new.len().wrapping_mul(size));
        bytes.get_mut(cleared).unwrap_or_default().fill(0);
        if is_preserving && at_once == 0 {
            for offset in 0..old_len {
                if let Some(moved) = old.shape.offset_in(&new.shape, offset) {
                    copy_within(
                        bytes,
                        from.wrapping_add(offset.wrapping_mul(size)),
                        to.wrapping_add(moved.wrapping_mul(size)),
                        size,
                    );
                }
            }
            self.heap.note_work(old_len.saturating_mul(size));
        }
    }

    /// `ERASE`. The handle may still be in some slot that is not in use, but then keeps nothing.
    pub fn erase(&mut self, handle: usize) -> SlotOf<A> {
        self.heap.ledger.elements = self.heap.ledger.elements.saturating_sub(self.heap.array(handle).len());
        self.heap.set_entry(handle, 0, 0);
        Slot::ZERO
    }

    #[inline(never)]
    pub fn last_index(&mut self, handle: usize, dimension: A::Number) -> Result<SlotOf<A>, ErrorKind> {
        let array = self.heap.array(handle);
        let index = dimension.to_nearest_index().wrapping_sub(1);
        match array.shape.0.get(index) {
            _ if array.shape.is_empty_list() && index == 0 => Ok(A::Number::from_short(-1).to_slot()),
            Some(&count) if count != 0 && !array.shape.is_empty_list() => Self::count(count - 1),
            _ => Err(self.wrong_rank(&array)),
        }
    }

    fn wrong_rank(&mut self, array: &Array) -> ErrorKind {
        match array.rank() {
            0 if array.shape.is_empty_list() => self.detail.set("the array is an empty list"),
            0 => self.detail.set("the array's `dim` has not run yet"),
            1 => self.detail.set("the array has 1 dimension"),
            rank => self.detail.set(format_args!("the array has {rank} dimensions")),
        }
        ErrorKind::IndexOutOfRange
    }

    /// Any instruction that loads or stores an element.
    #[inline(never)]
    pub fn access(&mut self, instruction: Instruction) -> Result<(), Stop> {
        if !Feature::Arrays.is_on() {
            return Err(ErrorKind::ImageDamaged.into());
        }
        let (Instruction { a, b, .. }, op, window) = (instruction, instruction.op().0, self.window());
        let mut indices = [instruction.c(), instruction.d(), 0, 0].map(|register| window.number(register));
        let (mut rank, mut stored, mut bits) = (2, window.get(a), op << 1);
        if op >= FramedOp::LOAD_ELEMENT.0 {
            let y = if op & Op::WITH_CONSTANT == 0 {
                indices[0]
            } else {
                A::Number::from_short(instruction.cd.cast_signed())
            };
            (rank, stored, bits) = (1, y.to_slot(), op);
            indices[0] = if op & FramedOp::STORES == 0 { y } else { window.number(a) };
        }
        let (mut handle, mut is_store) =
            (self.array_operand(window, b, bits & FramedOp::OF_GLOBAL != 0)?, bits & FramedOp::STORES != 0);
        if op == Op::BUILTIN.0 {
            indices.iter_mut().zip(1..).for_each(|(index, offset)| *index = window.number(a.wrapping_add(offset)));
            (handle, rank, stored) = (window.handle(a), b.into(), window.get(a.wrapping_add(b).wrapping_add(1)));
            is_store = instruction.framed_builtin() == Builtin::STORE_ANY;
        }

        let array = self.heap.array(handle);
        if array.rank() != rank {
            return Err(self.wrong_rank(&array).into());
        }
        let mut offset = 0usize;
        for (&count, index) in array.shape.0.iter().zip(indices).take(rank) {
            if index.to_nearest_index() >= count {
                self.detail.set(format_args!("{} is not from 0 to {}", shown(index), count - 1));
                return Err(ErrorKind::IndexOutOfRange.into());
            }
            offset = offset.wrapping_mul(count).wrapping_add(index.to_nearest_index());
        }
        let loaded = if Feature::Strings.is_on() && self.heap.kind(self.heap.start(handle)) == Kind::STRINGS {
            let element = self.heap.slots.get_mut(array.elements.wrapping_add(offset));
            element.map(|element| core::mem::replace(element, if is_store { stored } else { *element }))
        } else {
            let stored = A::Number::from_slot(stored);
            let element = self.number_mut(array.elements, offset);
            element.map(|element| core::mem::replace(element, if is_store { stored } else { *element }).to_slot())
        };
        if !is_store {
            window.set(a, loaded.ok_or(ErrorKind::ImageDamaged)?);
        }
        Ok(())
    }
}
