//! Takes the place of `read` to a text whose data may have changed, and what else an old dialect keeps besides variables.

use alloc::vec::Vec;

use crate::{
    bytecode::{Instruction, Op},
    engine::{
        code::Code,
        instance::{Instance, Memory},
    },
    error::Error,
    number::{Arithmetic, Slot},
};

pub(super) fn keep_places<A: Arithmetic, S: 'static>(
    old: &Instance<A, S>,
    new: &mut Instance<A, S>,
    most_bytes: usize,
) -> Result<(), Error> {
    let (before, now) = (Data::of(&old.code), Data::of(&new.code));
    match (&old.memory, &mut new.memory) {
        (Memory::Framed(holdings), Memory::Framed(new_holdings)) => {
            let address = holdings.view().slot(old.code.layout.globals).size();
            if let Some(slot) = new_holdings.slots_mut().0.get_mut(new.code.layout.globals).filter(|_| address != 0) {
                *slot =
                    Slot::of(now.addresses[now.counterpart(&before, before.index(address), now.index(slot.size()))]);
            }
        }
        (Memory::Flat(flat), Memory::Flat(new_flat)) => {
            let moved = |address| now.addresses[now.counterpart(&before, before.index(address), 0)];
            let line_at = |address| old.code.symbols.lines.iter().rfind(|&&(_, start)| start == address);
            let same_line = |address| new.code.symbols.line(line_at(address)?.0).ok();
            new_flat.bookmarks = flat.bookmarks;
            new_flat.bookmarks.data = flat.bookmarks.data.map(moved);
            new_flat.bookmarks.handler = flat.bookmarks.handler.and_then(same_line);
            let (pushed, mut places) = flat.reserved();
            // A subprogram's place is an address, and nothing tells where its data are.
            places.retain(|_| old.code.translation.bytes == new.code.translation.bytes);
            new_flat.add_reserved(&pushed, &places, most_bytes).map_err(|kind| new.refusal(kind, most_bytes))?;
        }
        _ => {}
    }
    Ok(())
}

/// The main program's.
struct Data {
    /// Where each datum starts, and where the search finds no more.
    addresses: Vec<usize>,
    items: Vec<Vec<u8>>,
}

impl Data {
    fn of(code: &Code) -> Self {
        let bytes = code.translation.code();
        let item = |start: usize, end: usize| {
            let mut item = Vec::from(bytes.get(start..end).unwrap_or_default());
            item.first_mut()
                .into_iter()
                .for_each(|head| *head &= !(Instruction::STARTS_STATEMENT | Instruction::STARTS_LINE));
            item
        };
        if code.has_frames {
            let items = code.symbols.data.array_windows().map(|&[start, end]| item(start, end)).collect();
            return Self { addresses: code.symbols.data.clone(), items };
        }
        let (mut data, mut address) = (Self { addresses: Vec::new(), items: Vec::new() }, 0);
        while let Some(instruction) = Instruction::at(bytes, address).filter(|_| address < code.symbols.exit) {
            let following = instruction.following(address);
            if matches!(instruction.op(), Op::DATA | Op::DATA_TEXT) {
                data.addresses.push(address);
                data.items.push(item(address, following));
            }
            address = following;
        }
        data.addresses.push(code.symbols.exit);
        data
    }

    /// That of the datum which is read next from `address` on.
    fn index(&self, address: usize) -> usize {
        self.addresses.partition_point(|&start| start < address).min(self.items.len())
    }

    /// Where `index` of the data `before` is among these. Within a stretch that has been edited, the new main program may
    /// have read further, up to `reached`.
    fn counterpart(&self, before: &Self, index: usize, reached: usize) -> usize {
        let (old, new) = (&before.items, &self.items);
        let start = old.iter().zip(new).take_while(|(old, new)| old == new).count();
        let end = old[start..].iter().rev().zip(new[start..].iter().rev()).take_while(|(old, new)| old == new).count();
        match index {
            _ if index < start => index,
            _ if index > old.len() - end || index > start && index == old.len() - end => {
                new.len() - (old.len() - index)
            }
            _ => index.max(reached).min(new.len() - end),
        }
    }
}
