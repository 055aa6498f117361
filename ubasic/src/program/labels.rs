//! Tables from line numbers to addresses, as the linker makes them and computed jumps search them.
//!
//! An entry is a line number and an address, four bytes each. Entries fall, so that a program in
//! rising order, whose table grows downwards in memory, needs no sorting.

use core::ops::Range;

use crate::{ErrorKind, Source, error::Line, feature::SMALL_CHIP, source::text::Scanner};

pub(crate) const ENTRY: usize = 8;

#[inline(always)]
#[allow(clippy::useless_conversion, reason = "`Line` is narrower on small chips")]
pub(crate) fn entry(label: Line, address: usize) -> [u8; ENTRY] {
    bytemuck::cast([u32::from(label).to_le(), (address as u32).to_le()])
}

#[inline(always)]
fn key(entry: &[u8; ENTRY]) -> (Line, usize) {
    let (label, address) = entry.split_at(ENTRY / 2);
    (label.first_chunk().map_or(0, |&bytes| Line::from_le_bytes(bytes)), address.first_chunk().map_or(0, |&bytes| Line::from_le_bytes(bytes) as usize))
}

/// A Shell sort: `sort_unstable` is several KB and can panic. On small chips, whose tables are
/// short, it is a plain insertion sort, which keeps equal numbers in their order by itself.
#[inline(never)]
pub(crate) fn sort(table: &mut [[u8; ENTRY]]) {
    let in_order = |low: &_, high: &_| if SMALL_CHIP { key(low).0 >= key(high).0 } else { key(low) >= key(high) };
    if !SMALL_CHIP && table.is_sorted_by(in_order) {
        return;
    }
    let mut gap = table.len();
    loop {
        gap = if SMALL_CHIP { 1 } else { (gap * 4 / 9) | 1 };
        for mut index in 0..table.len() {
            while let Some([low, .., high]) = table.get_mut(index..).and_then(|rest| rest.get_mut(..=gap))
                && !in_order(low, high)
            {
                low.iter_mut().zip(high).for_each(|(low, high)| core::mem::swap(low, high));
                index = index.wrapping_sub(gap);
            }
        }
        if gap == 1 {
            return;
        }
    }
}

/// The address of the first line numbered `label`, from the entries at `place`.
#[inline(always)]
pub(crate) fn find(table: &mut impl Source, place: Range<usize>, label: Line) -> Result<usize, ErrorKind> {
    let mut table = Scanner::new(table);
    let found = search(&mut table, place, label);
    table.failure.map_or(found.ok_or(ErrorKind::UnknownLine), Err)
}

#[inline(never)]
fn search(table: &mut Scanner<'_, impl Source>, place: Range<usize>, label: Line) -> Option<usize> {
    let (Range { mut start, mut end }, mut found) = (place, None);
    while start < end {
        let middle = start + (end - start) / (2 * ENTRY) * ENTRY;
        let number = field(table, middle);
        if number == label {
            found = Some(middle + ENTRY / 2);
        }
        if number >= label { start = middle + ENTRY } else { end = middle }
    }
    Some(field(table, found?) as usize)
}

/// A small chip reads only the half that it can use.
#[inline]
fn field(table: &mut Scanner<'_, impl Source>, offset: usize) -> Line {
    Line::from_le_bytes(core::array::from_fn(|byte| table.peek(offset.wrapping_add(byte))))
}
