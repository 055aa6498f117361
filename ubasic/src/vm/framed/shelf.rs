//! Arrays on a small chip that has no strings, and so needs no heap. That saves a third of its flash.
//!
//! The arrays lie at the end of the memory with no gap between them, and the frames have all below. Each is a block of
//! slots: how many elements it has, its handle, how many indices each dimension has, and the elements. A handle is
//! found by a search. A forged image can spoil all of this, and then gets wrong values, but nothing worse.

use super::frames::Frames;
use crate::{
    bytecode::{
        Instruction, Op,
        framed::{DIMENSIONS, FramedBuiltin as Builtin, FramedOp, LIST_OVERHEAD},
    },
    error::ErrorKind,
    number::{Scalar, Slot},
};

/// The offsets in a block.
const LEN: usize = 0;
const HANDLE: usize = 1;
const SHAPE: usize = 2;
const ELEMENTS: usize = SHAPE + DIMENSIONS;
const _: () = assert!(ELEMENTS <= LIST_OVERHEAD);

/// Indices that count from 1, so that 0 can stand for a dimension that is not there. Those of an array's last element
/// are its shape.
type Positions = [usize; DIMENSIONS];

/// An instruction in the form of the builtin that does the same.
struct Operands<W> {
    builtin: Builtin,
    /// The slot with the handle.
    array: usize,
    /// The first index, and the first of the registers with the others.
    index: W,
    next: u8,
    rank: u8,
    stored: W,
}

/// A place that reads as 0.
const NOWHERE: usize = usize::MAX;

impl<W: Slot> Frames<'_, W> {
    /// Runs any instruction for arrays.
    pub(super) fn use_shelf<N: Scalar<Slot = W>>(&mut self, instruction: &Instruction) -> Result<(), ErrorKind> {
        let Operands { builtin, array, mut index, mut next, rank, stored } = self.operands::<N>(instruction);
        let mut positions = Positions::default();
        for (position, dimension) in positions.iter_mut().zip(0..) {
            if dimension == rank {
                break;
            } else if builtin == Builtin::DIM && N::from_slot(index) < N::ZERO {
                return Err(ErrorKind::BadValue);
            }
            *position = N::from_slot(index).to_nearest_index().min(NOWHERE - 1) + 1;
            (index, next) = (self.get(next), next.wrapping_add(1));
        }
        let block = self.find(self.slot(array).size());
        let result = match builtin {
            Builtin::DIM => W::of(self.dim(block, &positions, instruction.c() & Builtin::PRESERVING != 0)?),
            Builtin::ERASE => {
                self.remove(block);
                W::ZERO
            }
            Builtin::LAST_INDEX => {
                let dimension = positions[0].wrapping_sub(2);
                let count = if dimension < DIMENSIONS { self.field(block, SHAPE + dimension) } else { 0 };
                let last = count.checked_sub(1).ok_or(ErrorKind::IndexOutOfRange)?;
                N::from_count(last).ok_or(ErrorKind::Overflow)?.to_slot()
            }
            _ => {
                let place = self.place(block, &positions);
                if place == NOWHERE {
                    return Err(ErrorKind::IndexOutOfRange);
                } else if builtin == Builtin::STORE_ANY {
                    self.set_slot(place, stored);
                    return Ok(());
                }
                self.slot(place)
            }
        };
        self.set(instruction.a, result);
        Ok(())
    }

    fn operands<N: Scalar<Slot = W>>(&self, instruction: &Instruction) -> Operands<W> {
        let (Instruction { a, b, cd, .. }, op) = (*instruction, instruction.op().0);
        let (mut builtin, mut base) = (instruction.framed_builtin(), self.depth.base);
        let (mut array, mut first, mut next, mut rank, mut stored) = (b, instruction.c(), instruction.d(), 1, a);
        if op != Op::BUILTIN.0 {
            let mut bits = op;
            if op < FramedOp::LOAD_ELEMENT.0 {
                (rank, bits) = (2, op << 1);
            }
            builtin = if bits & FramedOp::STORES == 0 { Builtin::LOAD_ANY } else { Builtin::STORE_ANY };
            base = if bits & FramedOp::OF_GLOBAL == 0 { base } else { 0 };
        } else if builtin != Builtin::LAST_INDEX {
            (array, first, next, rank) = (a, a.wrapping_add(1), a.wrapping_add(2), b);
            stored = first.wrapping_add(b);
        }
        let (mut index, mut stored) = (self.get(first), self.get(stored));
        if op >= FramedOp::LOAD_ELEMENT.0 {
            if op & Op::WITH_CONSTANT != 0 {
                index = N::from_short(cd.cast_signed()).to_slot();
            }
            if op & FramedOp::STORES != 0 {
                (index, stored) = (stored, index);
            }
        }
        Operands { builtin, array: base.wrapping_add(array.into()), index, next, rank, stored }
    }

    #[cfg_attr(target_arch = "avr", inline(never))]
    fn field(&self, block: usize, offset: usize) -> usize {
        self.memory.get(block.wrapping_add(offset)).map_or(0, |slot| slot.size())
    }

    #[inline]
    fn head(&self, block: usize) -> Option<&[W; ELEMENTS]> {
        self.memory.get(block..)?.first_chunk()
    }

    /// Where the block of `handle` starts; or else the end, where all reads as 0.
    fn find(&self, handle: usize) -> usize {
        let mut block = self.stack_len;
        while let Some(head) = self.head(block).filter(|head| head[HANDLE].size() != handle) {
            // The memory is far smaller than an address can count, so no forged length leads back.
            block += head[LEN].size().min(NOWHERE / 4) + ELEMENTS;
        }
        block
    }

    fn place(&self, block: usize, positions: &Positions) -> usize {
        let Some(head) = self.head(block) else { return NOWHERE };
        let mut offset = 0usize;
        for (&position, count) in positions.iter().zip(&head[SHAPE..]) {
            if position.wrapping_sub(1) < count.size() {
                offset = offset.wrapping_mul(count.size()).wrapping_add(position - 1);
            } else if position | count.size() != 0 {
                return NOWHERE;
            }
        }
        offset.wrapping_add(block + ELEMENTS)
    }

    fn remove(&mut self, mut block: usize) {
        let len @ 1.. = self.field(block, LEN) else { return };
        self.ledger.elements = self.ledger.elements.wrapping_sub(len);
        let size = len.wrapping_add(ELEMENTS);
        while block > self.stack_len {
            block -= 1;
            self.set_slot(block.wrapping_add(size), self.slot(block));
        }
        self.stack_len = block.wrapping_add(size);
    }

    /// Puts a new block in place of `old`, and gives its handle. If it fails, the array stays as it was.
    fn dim(&mut self, old: usize, shape: &Positions, is_preserving: bool) -> Result<usize, ErrorKind> {
        let (mut len, mut handle) = (1usize, self.field(old, HANDLE));
        let room = self.stack_len.saturating_sub(self.next_base());
        for (&count, field) in shape.iter().zip(SHAPE..) {
            if is_preserving && handle != 0 && (count == 0) != (self.field(old, field) == 0) {
                return Err(ErrorKind::IndexOutOfRange);
            }
            // A product that is checked for overflow takes much more flash.
            let stride = len;
            for _ in 1..count {
                len += stride;
                if len > room {
                    return Err(ErrorKind::OutOfMemory);
                }
            }
        }
        let elements = self.ledger.elements.wrapping_add(len);
        if len + ELEMENTS > room || elements.wrapping_sub(self.field(old, LEN)) > self.ledger.array_space {
            return Err(ErrorKind::OutOfMemory);
        }
        self.ledger.elements = elements;
        if handle == 0 {
            handle = 1;
            while self.field(self.find(handle), HANDLE) == handle {
                handle += 1;
            }
        }
        let mut positions = *shape;
        for _ in 0..len {
            self.push(self.slot(if is_preserving { self.place(old, &positions) } else { NOWHERE }));
            for (position, &count) in positions.iter_mut().zip(shape).rev() {
                if *position > 1 {
                    *position -= 1;
                    break;
                }
                *position = count;
            }
        }
        shape.iter().rev().for_each(|&count| self.push(W::of(count)));
        self.push(W::of(handle));
        self.push(W::of(len));
        self.remove(old);
        Ok(handle)
    }

    fn push(&mut self, value: W) {
        self.stack_len = self.stack_len.wrapping_sub(1);
        self.set_slot(self.stack_len, value);
    }
}
