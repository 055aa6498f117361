//! The native code of a program, by the addresses that it is for.

use std::sync::{
    OnceLock,
    atomic::{AtomicI64, AtomicU32, Ordering},
};

use crate::{graph::Graph, native::Native};

/// Instructions are at least this far apart.
const SPACING: usize = 5;
const MOST_REGIONS: usize = 1024;

/// In instructions of the VM: how much gain is remembered, and how much loss ends a region's use.
const MOST_CREDIT: i64 = 1_000_000;
const MOST_DEBT: i64 = 50_000;

pub struct Region {
    pub code: Native,
    /// The address of each entry.
    entries: Box<[usize]>,
    balance: AtomicI64,
}

impl Region {
    /// Notes how many instructions of the VM it has saved, or cost.
    pub fn gain(&self, instructions: i64) {
        let balance = self.balance.load(Ordering::Relaxed);
        self.balance.store(balance.saturating_add(instructions).min(MOST_CREDIT), Ordering::Relaxed);
    }

    pub fn pays(&self) -> bool {
        self.balance.load(Ordering::Relaxed) > -MOST_DEBT
    }
}

/// It only grows, so that it can be read without a lock.
pub struct Regions {
    all: Box<[OnceLock<Box<Region>>]>,
    /// For each instruction, the number of its region from 1 on in the high half, and that of its entry in the low one.
    by_address: Box<[AtomicU32]>,
}

impl Regions {
    pub fn new(code_len: usize) -> Self {
        let by_address = (0..code_len.div_ceil(SPACING)).map(|_| 0.into()).collect();
        Self { all: (0..MOST_REGIONS).map(|_| OnceLock::new()).collect(), by_address }
    }

    /// The newest region that has the instruction at `address`, and its entry there if it has one.
    #[inline]
    pub fn at(&self, address: usize) -> Option<(&Region, Option<u32>)> {
        let numbers = self.by_address.get(address / SPACING)?.load(Ordering::Acquire);
        let (region, entry) = (self.all.get((numbers >> 16).checked_sub(1)? as usize)?.get()?, numbers & 0xffff);
        Some((region, (region.entries.get(entry as usize) == Some(&address)).then_some(entry)))
    }

    pub fn is_full(&self) -> bool {
        self.all.last().is_some_and(|last| last.get().is_some())
    }

    /// Only one thread may do this at a time.
    pub fn add(&self, graph: &Graph, code: Native) {
        let Some((place, number)) = self.all.iter().zip(1..).find(|(place, _)| place.get().is_none()) else { return };
        let entries = graph.entries().map(|node| node.site.address).collect();
        place.get_or_init(|| Box::new(Region { code, entries, balance: 0.into() }));
        // What is inlined here may have code of its own, for other callers.
        let is_free = |address| self.at(address).is_none();
        let addresses = graph.nodes.iter().filter(|node| node.site.inlined.is_none() || is_free(node.site.address));
        let covered: Vec<_> = addresses.map(|node| (node, 0)).chain(graph.entries().zip(0..)).collect();
        for (node, entry) in covered {
            self.by_address[node.site.address / SPACING].store(number << 16 | entry, Ordering::Release);
        }
    }
}
