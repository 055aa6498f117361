//! Strings in the heap.
//!
//! Off the small chips, a string of one byte takes no memory: its handle is that byte plus 1. Taking a text apart letter
//! by letter then makes no garbage.

use core::ops::{Deref, Range};

use super::heap::{Heap, HeapIn, Kind};
use crate::{
    bytecode::framed::FramedBuiltin as Builtin,
    error::ErrorKind,
    feature::SMALL_CHIP,
    memory::copy_within,
    number::{Scalar, Slot},
    output,
    source::Source,
    vm::Stop,
};

/// The most bytes of a string, which bounds the work of one instruction.
pub(super) const LONGEST_STRING: usize = if SMALL_CHIP { usize::MAX / 2 } else { (1u32 << 24) as usize };

const HAS_LETTERS: bool = !SMALL_CHIP;
/// Where the strings of one byte count as lying, which is past every heap.
const LETTERS_START: usize = usize::MAX - 256;
static LETTERS: [u8; 256] = {
    let (mut letters, mut byte) = ([0; 256], 0);
    while byte < letters.len() {
        letters[byte] = byte as u8;
        byte += 1;
    }
    letters
};

/// The bytes that a [`Heap::span`] stands for, given those of the heap.
#[inline]
pub(super) fn spanned(bytes: &[u8], span: Range<usize>) -> &[u8] {
    let letter = || LETTERS.get(span.start.checked_sub(LETTERS_START)?..span.end.wrapping_sub(LETTERS_START));
    bytes.get(span.clone()).or_else(|| if HAS_LETTERS { letter() } else { None }).unwrap_or_default()
}

impl<W: Slot, S: Deref<Target = [W]>, L> HeapIn<S, L> {
    /// Where a string is among the heap's bytes.
    #[inline]
    pub fn span(&self, handle: usize) -> Range<usize> {
        if HAS_LETTERS && (1..=LETTERS.len()).contains(&handle) {
            return LETTERS_START + (handle - 1)..LETTERS_START + handle;
        }
        let [start, len] = self.extent(handle).unwrap_or_default();
        let start = start.wrapping_mul(size_of::<W>());
        start..start.wrapping_add(len)
    }

    #[inline]
    fn spanned(&self, span: Range<usize>) -> &[u8] {
        spanned(bytemuck::try_cast_slice(&self.slots).unwrap_or_default(), span)
    }

    #[inline]
    pub fn string(&self, handle: usize) -> &[u8] {
        self.spanned(self.span(handle))
    }
}

impl<W: Slot> Heap<'_, W> {
    /// Stops for room unless a string of `len` bytes can be added.
    #[inline]
    fn reserve_string(&mut self, len: usize) -> Result<(), Stop> {
        if len > LONGEST_STRING {
            Err(ErrorKind::StringTooLong.into())
        } else {
            self.reserve(len.div_ceil(size_of::<W>()))
        }
    }

    /// Adds a string of `len` bytes, and gives its handle and where its bytes start.
    #[inline]
    fn add_blank(&mut self, kind: Kind, capacity: usize, len: usize) -> (usize, usize) {
        let (start, handle) = (self.add_block(kind, capacity), self.add_handle());
        self.set_entry(handle, start, len);
        (handle, start.wrapping_mul(size_of::<W>()))
    }

    /// Makes the first `len` bytes of the [room](Self::split) a string, and gives its handle.
    pub fn keep(&mut self, len: usize) -> usize {
        if len == 0 { 0 } else { self.add_blank(Kind::STRING, len.div_ceil(size_of::<W>()), len).0 }
    }

    /// A new string of `len` bytes, each of which `byte` gives by its offset.
    #[inline]
    pub fn add_string(&mut self, len: usize, mut byte: impl FnMut(usize) -> Option<u8>) -> Result<usize, Stop> {
        if HAS_LETTERS && len == 1 {
            return Ok(usize::from(byte(0).ok_or(ErrorKind::ImageDamaged)?) + 1);
        }
        self.reserve_string(len)?;
        for (offset, slot) in self.split().1.iter_mut().take(len).enumerate() {
            *slot = byte(offset).ok_or(ErrorKind::ImageDamaged)?;
        }
        Ok(self.keep(len))
    }

    /// A new string of the bytes of the code at `address`.
    #[inline]
    pub fn add_literal(&mut self, code: &mut impl Source, address: usize, len: usize) -> Result<usize, Stop> {
        self.add_string(len, |offset| code.byte(address.wrapping_add(offset)).ok())
    }

    /// A new string of `bytes`.
    pub fn add_bytes(&mut self, mut bytes: impl Iterator<Item = u8> + Clone) -> Result<usize, Stop> {
        self.add_string(bytes.clone().count(), |_| bytes.next())
    }

    /// A new string of a number. `form` is the `c` of `SPELL`.
    pub fn spell<N: Scalar>(&mut self, number: N, form: u8) -> Result<usize, Stop> {
        let mut text = [0; if SMALL_CHIP && !cfg!(any(feature = "float", feature = "wide-numbers")) { 11 } else { 32 }];
        let mut room = text.as_mut_slice();
        if form == Builtin::HEXADECIMAL {
            let bits = match N::IS_WHOLE {
                true => number.to_long_pattern(),
                false => number.to_nearest().ok_or(ErrorKind::Overflow)?.cast_unsigned(),
            };
            let digits = bits.to_be_bytes().into_iter().flat_map(|byte| [byte >> 4, byte & 15]).enumerate();
            for (_, digit) in digits.skip_while(|&(place, digit)| digit == 0 && place < 15) {
                output::byte(&mut room, digit + if digit < 10 { b'0' } else { b'A' - 10 })?;
            }
        } else {
            number.print_exactly(&mut room, form == Builtin::ALL_DIGITS)?;
        }
        let unused = room.len();
        self.add_string(text.len() - unused, |offset| text.get(offset).copied())
    }

    #[inline]
    fn copy(&mut self, span: Range<usize>, to: usize) {
        match *self.spanned(span.clone()) {
            [] => {}
            [byte] if HAS_LETTERS => self.bytes().get_mut(to).into_iter().for_each(|slot| *slot = byte),
            _ => copy_within(self.bytes(), span.start, to, span.len()),
        }
    }

    /// A string of a part of another.
    #[inline]
    pub fn part(&mut self, span: Range<usize>) -> Result<usize, Stop> {
        match *self.spanned(span.clone()) {
            [byte] if HAS_LETTERS => Ok(usize::from(byte) + 1),
            _ => self.join(span, 0..0),
        }
    }

    /// A new string in the heap, of two parts of others.
    pub fn join(&mut self, first: Range<usize>, second: Range<usize>) -> Result<usize, Stop> {
        let len = first.len().saturating_add(second.len());
        self.reserve_string(len)?;
        Ok(self.add_joined(Kind::STRING, len.div_ceil(size_of::<W>()), first, second))
    }

    #[inline]
    fn add_joined(&mut self, kind: Kind, capacity: usize, first: Range<usize>, second: Range<usize>) -> usize {
        if capacity == 0 {
            return 0;
        }
        let (handle, start) = self.add_blank(kind, capacity, first.len() + second.len());
        self.copy(second, start.wrapping_add(first.len()));
        self.copy(first, start);
        handle
    }

    /// Takes time by the length of `tail` only, on average.
    #[inline]
    pub fn append(&mut self, handle: usize, tail: Range<usize>) -> Result<usize, Stop> {
        let (start, head) = (self.start(handle), self.span(handle));
        let len = head.len().saturating_add(tail.len());
        let slots = len.div_ceil(size_of::<W>());
        if self.kind(start) == Kind::GROWING_STRING && slots <= self.capacity(start) && len <= LONGEST_STRING {
            self.note_work(tail.len());
            self.copy(tail, head.end);
            self.set_entry(handle, start, len);
            return Ok(handle);
        }
        self.reserve_string(len)?;
        let capacity = self.reserve_ample(slots)?;
        Ok(self.add_joined(Kind::GROWING_STRING, capacity, head, tail))
    }

    /// Keeps [`append`](Self::append) from changing a string.
    #[inline]
    pub fn freeze(&mut self, handle: usize) {
        let start = self.start(handle);
        self.describe(start, Kind::STRING, self.capacity(start));
    }
}
