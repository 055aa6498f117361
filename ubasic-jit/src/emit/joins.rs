//! Leads paths to the next node, and makes one of those that meet there.

use cranelift_codegen::ir::{Block, InstBuilder, condcodes::IntCC, types::I64};
use ubasic::__private::backend::{Operation, Place};

use super::{Emitter, calls::main_len_for, in_context, path::Path, wholes::COUNTER_BITS};
use crate::{
    graph::{Cell, Item, Node, Site},
    native::SLOT,
};

/// A block at which paths meet. Its parameters are the fuel, and `items`.
#[derive(Clone)]
pub struct Join<'a> {
    node: &'a Node,
    block: Block,
    /// Each with its size, if it is passed as an integer.
    items: Vec<(Item, Option<u32>)>,
    /// Those that memory may not have.
    unwritten: Vec<Cell>,
    /// What has not been taken from the fuel.
    spent: i64,
}

impl<'a> Emitter<'a> {
    pub fn new_entry(&mut self, node: &'a Node) -> Join<'a> {
        self.new_join(node, &node.live, &node.deferred, 0, |_| COUNTER_BITS)
    }

    fn new_join(
        &mut self,
        node: &'a Node,
        items: &[Item],
        unwritten: &[Cell],
        spent: i64,
        bits: impl Fn(Item) -> u32,
    ) -> Join<'a> {
        let is_counter = |item| node.counters.iter().any(|&place| item == Item::Cell(Cell::Place(place)));
        let (block, unwritten) =
            (self.new_block(), unwritten.iter().copied().filter(|&cell| items.contains(&Item::Cell(cell))).collect());
        let items = Vec::from_iter(items.iter().map(|&item| (item, is_counter(item).then(|| bits(item)))));
        self.function.dfg.append_block_param(block, I64);
        for &(item, bits) in &items {
            let kind = if bits.is_some() { I64 } else { self.kind_of_item(item) };
            self.function.dfg.append_block_param(block, kind);
        }
        Join { node, block, items, unwritten, spent }
    }

    /// Ends the instruction, and with it the path, which goes on at `site`.
    pub fn go_on(&mut self, site: Site) {
        self.path.spent += 1;
        self.go(site);
    }

    /// The same for an instruction that has been committed.
    pub fn go_on_afresh(&mut self, site: Site) {
        self.path.spent += 1;
        self.settle(site);
        self.go(site);
    }

    pub fn go(&mut self, site: Site) {
        let Some(number) = self.graph.find(site) else { return self.stop_at(site) };
        let (node, goes_back) = (&self.graph.nodes[number], Some(number) <= self.number);
        let checkpoint = self.number.and_then(|from| self.graph.nodes[from].checkpoint);
        if node.checkpoint != checkpoint {
            self.commit();
            self.restart_at(site);
        }
        if let Some(head) = node.checkpoint.filter(|_| node.checkpoint != checkpoint) {
            self.open_checkpoint(head, site);
        }
        let starts_next_copy = goes_back && self.copy + 1 < node.copies;
        let Some(entry) = self.entries.get(&number).filter(|_| !starts_next_copy).cloned() else {
            return self.arrivals[number].push(self.path.clone());
        };
        if goes_back {
            self.settle(site);
            let least = self.graph.most_fuel() + self.path.spent as usize;
            let is_enough = self.compare_to(IntCC::UnsignedGreaterThanOrEqual, self.path.fuel, least);
            let spent = self.fork_off(is_enough);
            let going = std::mem::replace(&mut self.path, spent);
            self.stop_at(site);
            self.path = going;
        }
        self.hand_over(&entry);
    }

    fn stop_at(&mut self, site: Site) {
        self.function.layout.set_cold(self.path.block);
        self.commit();
        self.restart_at(site);
        let exit = self.restart_block();
        self.jump(exit, &[]);
    }

    /// Enters the loop from node `head` on at `site`. It writes nothing until it ends.
    fn open_checkpoint(&mut self, head: usize, site: Site) {
        let nodes = self.graph.nodes[head..].iter().filter(|node| node.checkpoint == Some(head));
        let registers = nodes.clone().flat_map(Node::written).filter_map(|place| match place {
            Place::Register(number) => Some(usize::from(number) + 1),
            Place::Global(_) | Place::Main(_) => None,
        });
        // Those of an inlined call are read even on a path without that call.
        if let Some(count) = registers.max().filter(|&count| count > self.shape.registers) {
            let (frame, start, len) = (
                self.fetch(Item::Frame),
                self.lent(in_context!(state.registers.start)),
                self.lent(in_context!(state.registers.len)),
            );
            let (end, limit) = (self.plus(frame, count * SLOT), self.cursor().ins().iadd(start, len));
            let are_there = self.is_at_most(end, limit);
            self.guard(are_there);
        }
        let offsets = nodes.filter_map(|node| match node.operation {
            Operation::Enter { offset, .. } => Some(offset),
            _ => None,
        });
        offsets.max().into_iter().for_each(|offset| self.guard_room_for_frame(offset));
        // Only a forged image enters a loop within a call.
        if site.inlined.is_some() {
            let never = self.word(0);
            self.guard(never);
        }
        self.note_position(site);
        self.restart_at_checkpoint();
    }

    fn hand_over(&mut self, join: &Join<'_>) {
        join.unwritten.iter().for_each(|&cell| self.guard_apart(cell));
        let mut values = vec![self.minus(self.path.fuel, (self.path.spent - join.spent) as usize)];
        for &(item, bits) in &join.items {
            let value = self.fetch(item);
            values.push(match item.place().zip(bits) {
                Some((place, bits)) => self.counter(place, bits, join.node.site.address),
                None => self.recast(value, self.kind_of_item(item)),
            });
        }
        if join.node.checkpoint.is_some() {
            self.check_floats()
        } else {
            self.commit_all_but(&join.unwritten)
        }
        self.jump(join.block, &values);
    }

    /// Makes one path of all that lead to a node, and tells whether any does.
    pub fn arrive(&mut self, number: usize) -> bool {
        let (node, mut paths) = (&self.graph.nodes[number], std::mem::take(&mut self.arrivals[number]));
        let join = match self.entries.get(&number).filter(|_| self.copy == 0) {
            Some(entry) => entry.clone(),
            None if paths.len() > 1 => self.join(node, paths),
            None => return paths.pop().map(|path| self.path = path).is_some(),
        };
        let values = self.function.dfg.block_params(join.block).to_vec();
        self.path = Path::new(join.block, node.site, values[0], join.spent);
        for (&(item, bits), &value) in join.items.iter().zip(&values[1..]) {
            let value = bits.map_or(value, |bits| self.float_of(value, bits));
            self.path.known.insert(item, value);
        }
        self.path.main_len = join.unwritten.iter().copied().map(main_len_for).max().unwrap_or(0);
        self.path.unwritten = join.unwritten;
        match node.checkpoint {
            Some(_) => self.restart_at_checkpoint(),
            None => self.restart_at(node.site),
        }
        true
    }

    fn join(&mut self, node: &'a Node, paths: Vec<Path>) -> Join<'a> {
        let mut unwritten = Vec::from_iter(paths.iter().flat_map(|path| &path.unwritten).copied());
        unwritten.retain(|cell| node.checkpoint.is_some() || node.deferred.contains(cell));
        unwritten.sort_unstable();
        unwritten.dedup();
        let known = node.live.iter().copied().filter(|item| paths.iter().any(|path| path.known.contains_key(item)));
        let mut items = Vec::from_iter(known.chain(unwritten.iter().map(|&cell| Item::Cell(cell))));
        items.sort_unstable();
        items.dedup();
        let bits = |item| {
            let wholes = paths.iter().filter_map(|path| self.wholes.get(path.known.get(&item)?));
            wholes.map(|whole| whole.bits).fold(COUNTER_BITS, u32::max)
        };
        let bits = std::collections::BTreeMap::from_iter(items.iter().map(|&item| (item, bits(item))));
        // The shortest path then needs no code of its own.
        let spent = paths.iter().map(|path| path.spent).min().unwrap_or(0);
        let join = self.new_join(node, &items, &unwritten, spent, |item| bits[&item]);
        for path in paths {
            self.path = path;
            self.hand_over(&join);
        }
        join
    }
}
