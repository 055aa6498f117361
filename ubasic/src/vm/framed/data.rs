//! Copies values out of the frames and the heap, and into them.

use alloc::{collections::BTreeMap, sync::Arc, vec::Vec};

use super::{
    Frames,
    heap::{ENTRY, FIRST_HANDLE, HEAD, HeapIn, Kind as Block},
    text::LONGEST_STRING,
};
use crate::{
    bytecode::{framed::DIMENSIONS, shape::Shape},
    error::ErrorKind,
    host::datum::{Bytes, Datum, Kind},
    memory::recast,
    number::{Scalar, Slot},
};

/// The strings that have been copied out, by their handles; and those that have been copied in, by their addresses.
/// With these, a string that many places share is copied once.
pub(crate) type Copies = BTreeMap<usize, Bytes>;
pub(crate) type Handles = BTreeMap<*const u8, usize>;

/// What a script holds.
pub(crate) struct View<'v, W> {
    stack: &'v [W],
    heap: HeapIn<&'v [W], ()>,
    table_len: usize,
}

impl<'v, W: Slot> View<'v, W> {
    #[inline]
    pub(super) fn new(stack: &'v [W], slots: &'v [W], table_len: usize) -> Self {
        Self { stack, heap: HeapIn { slots, ledger: () }, table_len }
    }

    #[inline]
    pub fn slot(&self, place: usize) -> W {
        self.stack.get(place).copied().unwrap_or(W::ZERO)
    }

    fn text(&self, slot: W, copies: &mut Copies) -> Bytes {
        copies.entry(slot.size()).or_insert_with(|| self.heap.string(slot.size()).into()).clone()
    }

    /// The shape of an array, and the slot of the heap at which its elements start.
    pub fn array(&self, slot: W) -> (Shape, usize) {
        let array = self.heap.array(slot.size());
        (array.shape, array.elements)
    }

    /// What `slot` stands for.
    pub fn datum<N: Scalar<Slot = W>>(&self, slot: W, kind: Kind, copies: &mut Copies) -> Datum<N> {
        let elements = || {
            let (shape, start) = self.array(slot);
            (shape, self.heap.slots.get(start..).unwrap_or_default())
        };
        // Only forged code leaves an array that is not all there.
        let whole = |shape: Shape, len: usize| if shape.len() == len { shape } else { Shape::list(len) };
        match kind {
            Kind::Number => Datum::Number(N::from_slot(slot)),
            Kind::Text => Datum::Text(self.text(slot, copies)),
            Kind::Numbers => {
                let (shape, slots) = elements();
                let numbers =
                    bytemuck::try_cast_slice(slots).unwrap_or_default().get(..shape.len()).unwrap_or_default();
                Datum::Numbers(whole(shape, numbers.len()), numbers.into())
            }
            Kind::Texts => {
                let (shape, slots) = elements();
                let slots = slots.get(..shape.len()).unwrap_or_default();
                Datum::Texts(whole(shape, slots.len()), slots.iter().map(|&slot| self.text(slot, copies)).collect())
            }
        }
    }

    /// The strings and arrays whose handles are in the first `held` slots, by the numbers of their entries, counted from 1. Frames have
    /// no description, so whatever looks like a handle counts.
    pub fn objects<N: Scalar<Slot = W>>(&self, held: usize) -> Vec<(usize, Datum<N>)> {
        let (mut objects, mut copies) = (BTreeMap::new(), Copies::new());
        for &slot in self.stack.iter().take(held) {
            let (depth, start) = (FIRST_HANDLE.wrapping_sub(slot.size()), self.heap.start(slot.size()));
            if depth <= self.table_len && depth.is_multiple_of(ENTRY) && start != 0 {
                let block = self.heap.kind(start);
                let kind = Kind::of(block != Block::NUMBERS, block.is_array());
                objects.entry(depth / ENTRY).or_insert_with(|| self.datum(slot, kind, &mut copies));
            }
        }
        objects.into_iter().collect()
    }
}

/// The kind of block that holds `datum`, and its size.
fn block_of<N: Scalar>(datum: &Datum<N>) -> (Block, usize) {
    let shape_len = |shape: &Shape| if shape.rank() == 1 { 0 } else { DIMENSIONS };
    let slots = |bytes: usize| bytes.div_ceil(size_of::<N::Slot>());
    match datum {
        Datum::Number(_) => (Block::STRING, 0),
        Datum::Text(text) => (Block::STRING, slots(text.len())),
        Datum::Numbers(shape, numbers) => (Block::NUMBERS, shape_len(shape) + slots(size_of_val(numbers.as_slice()))),
        Datum::Texts(shape, texts) => (Block::STRINGS, shape_len(shape) + texts.len()),
    }
}

impl<W: Slot> Frames<'_, W> {
    /// Makes room for a block of `capacity`.
    pub fn reserve(&mut self, capacity: usize) -> Result<(), ErrorKind> {
        self.heap().reserve(capacity).or_else(|_| self.make_room(0))
    }

    pub(super) fn add_text(&mut self, text: &[u8]) -> Result<W, ErrorKind> {
        if text.len() > LONGEST_STRING {
            return Err(ErrorKind::StringTooLong);
        }
        self.reserve(text.len().div_ceil(size_of::<W>()))?;
        let mut heap = self.heap();
        heap.split().1.get_mut(..text.len()).ok_or(ErrorKind::OutOfMemory)?.copy_from_slice(text);
        Ok(W::of(heap.keep(text.len())))
    }

    /// Each string in `handles` must still be held.
    fn shared_text(&mut self, text: &Bytes, handles: &mut Handles) -> Result<W, ErrorKind> {
        let address = Arc::as_ptr(text).cast();
        if let Some(&handle) = handles.get(&address) {
            return Ok(W::of(handle));
        }
        // Only a string that others share can come again.
        self.add_text(text)
            .inspect(|slot| handles.extend((Arc::strong_count(text) > 1).then_some((address, slot.size()))))
    }

    /// Puts `datum` in the slot at `place`, which is held. An array keeps its handle, which a paused call may have too.
    #[inline]
    pub fn put<N: Scalar<Slot = W>>(
        &mut self,
        place: usize,
        datum: &Datum<N>,
        handles: &mut Handles,
    ) -> Result<(), ErrorKind> {
        let slot = match datum {
            Datum::Number(number) => number.to_slot(),
            Datum::Text(text) => self.shared_text(text, handles)?,
            _ => return self.put_array(place, datum, handles),
        };
        self.set_slot(place, slot);
        Ok(())
    }

    fn put_array<N: Scalar<Slot = W>>(
        &mut self,
        place: usize,
        array: &Datum<N>,
        handles: &mut Handles,
    ) -> Result<(), ErrorKind> {
        let (mut handle, shape) = (self.slot(place).size(), array.shape());
        let old = self.heap().array(handle);
        if shape.counts().is_empty() {
            self.ledger.elements = self.ledger.elements.saturating_sub(old.len());
            self.heap().set_entry(handle, 0, 0);
            self.set_slot(place, W::ZERO);
            return Ok(());
        } else if shape != old.shape {
            let elements = |frames: &Self| frames.ledger.elements.saturating_sub(old.len()).saturating_add(shape.len());
            if elements(self) > self.ledger.array_space {
                self.make_room(0)?;
            }
            if elements(self) > self.ledger.array_space {
                return Err(ErrorKind::OutOfMemory);
            }
            let (kind, slots) = block_of(array);
            let start = if old.elements == 0 {
                self.reserve(slots)?;
                handle = self.heap().add_handle();
                self.heap().add_block(kind, slots)
            } else {
                let resized = |frames: &mut Self| frames.heap().block_in_place_of(handle, kind, slots, false);
                resized(self)
                    .or_else(|_| self.make_room(0).and_then(|()| resized(self).or(Err(ErrorKind::OutOfMemory))))?
            };
            self.ledger.elements = self.ledger.elements.saturating_sub(old.len());
            self.give_block(handle, start, array);
            self.set_slot(place, W::of(handle));
        }
        self.fill(handle, array, handles)
    }

    /// Clears the block at `start` for `datum`, and gives it to `handle`.
    fn give_block<N: Scalar<Slot = W>>(&mut self, handle: usize, start: usize, datum: &Datum<N>) {
        let ((kind, capacity), shape, mut heap) = (block_of(datum), datum.shape(), self.heap());
        heap.slots.get_mut(start..start + capacity).unwrap_or_default().fill(W::ZERO);
        if kind.is_array() && shape.rank() != 1 {
            shape.0.iter().zip(start..).for_each(|(&count, place)| heap.set(place, count));
        }
        let len = if let Datum::Text(text) = datum { text.len() } else { shape.len() * usize::from(shape.rank() == 1) };
        heap.set_entry(handle, start, len);
        heap.ledger.elements = heap.ledger.elements.saturating_add(shape.len());
    }

    fn fill<N: Scalar<Slot = W>>(
        &mut self,
        handle: usize,
        datum: &Datum<N>,
        handles: &mut Handles,
    ) -> Result<(), ErrorKind> {
        let bytes = match datum {
            Datum::Number(_) => &[],
            Datum::Text(text) => &text[..],
            Datum::Numbers(_, numbers) => bytemuck::cast_slice(numbers),
            Datum::Texts(_, texts) => {
                return texts.iter().enumerate().try_for_each(|(offset, text)| {
                    // Adding the string may move the array.
                    let (slot, mut heap) = (self.shared_text(text, handles)?, self.heap());
                    heap.set(heap.array(handle).elements.wrapping_add(offset), slot.size());
                    Ok(())
                });
            }
        };
        let heap = self.heap();
        let start = if datum.kind().is_array() { heap.array(handle).elements } else { heap.start(handle) };
        let block = heap.slots.get_mut(start..).and_then(|slots| recast(slots).get_mut(..bytes.len()));
        block.map(|block| block.copy_from_slice(bytes)).ok_or(ErrorKind::ImageDamaged)
    }

    /// Makes what [`View::objects`] has given, in an empty heap. Their handles are on the stack, and stay right.
    pub fn put_objects<N: Scalar<Slot = W>>(&mut self, objects: &[(usize, Datum<N>)]) -> Result<(), ErrorKind> {
        let table_len = objects.iter().map(|(entry, _)| entry.saturating_mul(ENTRY)).max().unwrap_or(0);
        let all_slots = objects.iter().fold(table_len, |sum, (_, datum)| sum.saturating_add(HEAD + block_of(datum).1));
        // `reserve` adds these two for one block.
        self.reserve(all_slots.saturating_sub(HEAD + ENTRY))?;
        self.ledger.table_len = table_len;
        self.heap().slots.iter_mut().rev().take(table_len).for_each(|slot| *slot = W::ZERO);
        let all = || objects.iter().map(|(entry, datum)| (FIRST_HANDLE.wrapping_sub(entry * ENTRY), datum));
        let mut handles = Handles::new();
        for (handle, datum) in all() {
            let (kind, capacity) = block_of(datum);
            let start = self.heap().add_block(kind, capacity);
            self.give_block(handle, start, datum);
            if let Datum::Text(text) = datum {
                handles.insert(Arc::as_ptr(text).cast(), handle);
            }
        }
        all().try_for_each(|(handle, datum)| self.fill(handle, datum, &mut handles))
    }
}
