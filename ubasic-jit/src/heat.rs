//! Decides when a part of a program is worth compiling.
//!
//! Threads share the counts without locks. One that is lost only puts a decision off.

use std::{
    sync::atomic::{AtomicU32, AtomicU64, Ordering::Relaxed},
    time::Duration,
};

/// The bytes of code that share a count.
const PART: usize = 256;
/// The instructions that a part must have run, in about a tenth of the time that compiling a small loop takes.
const HOT: u32 = 100_000;
const EAGER_HOT: u32 = 250;
/// How much longer it waits each time that it has been compiled.
const PATIENCE: u32 = 8;

/// What compiling may cost beyond what native code has saved: this, and a share of the VM's time up to a limit.
const GRACE: Duration = Duration::from_millis(2);
const MOST_LOSS: Duration = Duration::from_millis(400);

/// What compiling takes for each node of a graph. One that has more than a few must wait until it can be paid for.
const NODE_NANOS: u64 = 60_000;
const FEW_NODES: usize = 300;

#[derive(Default)]
struct Part {
    count: AtomicU32,
    times_compiled: AtomicU32,
    /// What the large graph that it is in would take.
    price_nanos: AtomicU64,
}

pub struct Heat {
    parts: Box<[Part]>,
    is_eager: bool,
    interpreted: AtomicU64,
    saved_nanos: AtomicU64,
    compiling_nanos: AtomicU64,
}

impl Heat {
    pub fn new(code_len: usize, is_eager: bool) -> Self {
        let parts = (0..code_len.div_ceil(PART)).map(|_| Part::default()).collect();
        Self { parts, is_eager, interpreted: 0.into(), saved_nanos: 0.into(), compiling_nanos: 0.into() }
    }

    /// Counts instructions that the VM has run from `address` on.
    pub fn warm(&self, address: usize, instructions: usize) {
        if let Some(part) = self.parts.get(address / PART) {
            part.count.store(part.count.load(Relaxed).saturating_add(instructions as u32), Relaxed);
            self.interpreted.store(self.interpreted.load(Relaxed) + instructions as u64, Relaxed);
        }
    }

    /// If the code at `address` is to be compiled now, gives how often its part has been.
    pub fn take(&self, address: usize) -> Option<u32> {
        let part = self.parts.get(address / PART)?;
        let times = part.times_compiled.load(Relaxed);
        let needed =
            if self.is_eager { EAGER_HOT * times.min(1) } else { HOT }.checked_mul(PATIENCE.checked_pow(times)?)?;
        if part.count.load(Relaxed) < needed {
            return None;
        }
        part.count.store(0, Relaxed);
        (self.is_eager || self.can_afford(part.price_nanos.load(Relaxed)))
            .then(|| part.times_compiled.fetch_add(1, Relaxed))
    }

    /// Whether the graph with nodes at these addresses is to be compiled now. Either way its parts count anew.
    pub fn admits(&self, addresses: impl ExactSizeIterator<Item = usize>) -> bool {
        let price = addresses.len().saturating_sub(FEW_NODES) as u64 * NODE_NANOS;
        let is_admitted = price == 0 || self.is_eager || self.can_afford(price);
        for part in addresses.filter_map(|address| self.parts.get(address / PART)) {
            part.count.store(0, Relaxed);
            part.price_nanos.store(if is_admitted { 0 } else { price }, Relaxed);
        }
        is_admitted
    }

    /// The VM takes at least 2 ns for an instruction, of which a quarter may be lost, and native code saves at least one.
    fn can_afford(&self, nanos: u64) -> bool {
        let share = Duration::from_nanos(self.interpreted.load(Relaxed) / 2).min(MOST_LOSS);
        let loss = (self.compiling_nanos.load(Relaxed) + nanos).saturating_sub(self.saved_nanos.load(Relaxed));
        Duration::from_nanos(loss) <= GRACE + share
    }

    pub fn note_native(&self, instructions: u64) {
        self.saved_nanos.store(self.saved_nanos.load(Relaxed).saturating_add(instructions), Relaxed);
    }

    pub fn note_compiling(&self, time: Duration) {
        self.compiling_nanos.fetch_add(time.as_nanos() as u64, Relaxed);
    }
}
