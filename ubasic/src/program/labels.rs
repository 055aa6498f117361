//! Tables from line numbers to addresses, as the linker makes them and computed jumps search them.
//!
//! An entry is a line number and an address, four bytes each. Entries fall, so that a program in
//! rising order, whose table grows downwards in memory, needs no sorting.

use crate::{ErrorKind, Source, error::Line, feature::SMALL_CHIP};

pub(crate) const ENTRY: usize = 8;

#[inline(always)]
#[allow(clippy::useless_conversion, reason = "`Line` is narrower on small chips")]
pub(crate) fn entry(label: Line, address: usize) -> [u8; ENTRY] {
    bytemuck::cast([u32::from(label).to_le(), (address as u32).to_le()])
}

#[inline(always)]
fn fields(entry: [u8; ENTRY]) -> (Line, usize) {
    let [a, b, c, d, e, f, g, h] = entry;
    (u32::from_le_bytes([a, b, c, d]) as Line, u32::from_le_bytes([e, f, g, h]) as usize)
}

/// A Shell sort: `sort_unstable` is several KB and can panic. On small chips, whose tables are
/// short, it is a plain insertion sort.
#[inline(always)]
pub(crate) fn sort(table: &mut [[u8; ENTRY]]) {
    if !SMALL_CHIP && table.is_sorted_by(|&first, &second| fields(first) >= fields(second)) {
        return;
    }
    let mut gap = if SMALL_CHIP { 1 } else { table.len() };
    loop {
        gap = (gap * 4 / 9) | 1;
        for mut index in gap..table.len() {
            while let Some([low, .., high]) = table.get_mut(index.wrapping_sub(gap)..=index) {
                if fields(*low) >= fields(*high) {
                    break;
                }
                low.iter_mut().zip(high).for_each(|(low, high)| core::mem::swap(low, high));
                index -= gap;
            }
        }
        if gap == 1 {
            return;
        }
    }
}

/// The address of the first line numbered `label`, from the `len` bytes of entries at `start`.
#[inline(never)]
pub(crate) fn find(table: &mut impl Source, mut start: usize, len: usize, label: Line) -> Result<usize, ErrorKind> {
    let mut found = Err(ErrorKind::UnknownLine);
    let mut count = len / ENTRY;
    while count > 0 {
        let middle = start.wrapping_add(count / 2 * ENTRY);
        let (number, address) = fields(table.array(middle)?.ok_or(ErrorKind::ImageDamaged)?);
        if number == label {
            found = Ok(address);
        }
        if number >= label {
            start = middle.wrapping_add(ENTRY);
            count -= 1;
        }
        count /= 2;
    }
    found
}
