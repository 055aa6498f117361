//! Tables from line numbers to addresses, as the linker makes them and computed jumps search them.
//!
//! An entry is a line number and an address, each in four bytes like an instruction's `K`. Entries fall, so that a program in
//! rising order, whose table grows downwards in memory, needs no sorting.

use core::ops::Range;

use crate::{
    error::{ErrorKind, Line},
    feature::SMALL_CHIP,
    source::Source,
};

pub(crate) const ENTRY: usize = 8;

pub(crate) fn entry(label: Line, address: usize) -> [u8; ENTRY] {
    let halves = |k: usize| [((k as u32 >> 16) as u16).to_le(), (k as u16).to_le()];
    bytemuck::cast([halves(label as usize), halves(address)])
}

fn key(&[a, b, c, d, e, f, g, h]: &[u8; ENTRY]) -> (Line, usize) {
    (u32::from_le_bytes([c, d, a, b]) as Line, u32::from_le_bytes([g, h, e, f]) as usize)
}

/// A Shell sort, since `sort_unstable` is several KB and can panic.
pub(crate) fn sort(table: &mut [[u8; ENTRY]]) {
    if SMALL_CHIP || table.is_sorted_by(|low, high| key(low) >= key(high)) {
        return;
    }
    let mut gap = table.len();
    while gap > 1 {
        gap = (gap * 4 / 9) | 1;
        for start in (0..table.len()).rev() {
            sink(table.iter_mut().skip(start).step_by(gap));
        }
    }
}

/// Keeps the short table of a small chip sorted as it grows: this takes less code than sorting it.
pub(crate) fn place_newest(table: &mut [[u8; ENTRY]]) {
    if SMALL_CHIP {
        sink(table.iter_mut());
    }
}

/// Moves the first entry along the others, which are in order, to its place.
fn sink<'a>(mut entries: impl Iterator<Item = &'a mut [u8; ENTRY]>) {
    let Some(mut moving) = entries.next() else { return };
    for next in entries {
        // The newest entry has the highest address.
        if if SMALL_CHIP { key(moving).0 >= key(next).0 } else { key(moving) >= key(next) } {
            return;
        }
        moving.iter_mut().zip(next.iter_mut()).for_each(|(first, second)| core::mem::swap(first, second));
        moving = next;
    }
}

/// The address of the first line numbered `label`, from the entries at `place`, before which
/// there must be at least one byte.
#[cfg_attr(target_arch = "avr", inline(always))]
pub(crate) fn find<S: Source>(table: &mut S, place: Range<usize>, label: Line) -> Result<usize, ErrorKind> {
    // On AVR a plain number comes back in registers, and no address is this large.
    match search(table, place, label) {
        NOT_FOUND => Err(ErrorKind::UnknownLine),
        UNREADABLE => Err(ErrorKind::ReadFailed),
        address => Ok(address),
    }
}

const NOT_FOUND: usize = usize::MAX;
const UNREADABLE: usize = usize::MAX - 1;

fn search(table: &mut impl Source, place: Range<usize>, label: Line) -> usize {
    let (Range { mut start, mut end }, mut found) = (place, NOT_FOUND);
    while start < end {
        let middle = start + (end - start) / 2 / ENTRY * ENTRY;
        // An entry's halves are read like the `K` of two instructions that overlap it.
        let (Some(number), Some(target)) =
            (table.instruction(middle.wrapping_sub(1)), table.instruction(middle + ENTRY / 2 - 1))
        else {
            return UNREADABLE;
        };
        let (number, address) = (number.k() as Line, target.address());
        if number == label {
            found = address;
        }
        if number >= label {
            start = middle + ENTRY;
        } else {
            // A branch is predicted, where a conditional move would wait for each entry in turn.
            if !SMALL_CHIP {
                core::hint::black_box(());
            }
            end = middle;
        }
    }
    found
}
