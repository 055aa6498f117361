//! Watches the VM for a while, to learn what the code alone does not tell.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use ubasic::__private::backend::{
    Operation::{Branch, Computed, Enter, Leave, Next, Return, Served},
    Shape, State, Vm,
};

/// What an instruction has led to, if that varies: the bits of a computed line or else the address, and the address.
pub type Sightings = BTreeMap<usize, BTreeSet<(u64, usize)>>;

/// What the sighting of a call by the main program has in place of a line.
pub const FROM_MAIN: u64 = u64::MAX;
/// The same for a `next` that has closed other loops.
pub const PAST_INNER_LOOPS: u64 = u64::MAX - 1;

pub struct Rehearsal {
    /// Where it began, and then what it ran, in the order of the first visits.
    pub addresses: Vec<usize>,
    pub sightings: Sightings,
}

fn state_of(vm: &mut Vm<'_>) -> State {
    let mut state = State::default();
    vm.lend(&mut state);
    state
}

impl Rehearsal {
    /// Runs up to `steps` instructions, and also tells whether the run goes on.
    pub fn hold(vm: &mut Vm<'_>, shape: &Shape, steps: usize) -> (Self, bool) {
        let start = vm.position().0;
        let (mut addresses, mut sightings, mut goes_on) = (Vec::new(), Sightings::new(), true);
        let mut visits = HashMap::<usize, u32>::new();
        for _ in 0..steps {
            let address = vm.position().0;
            let operation = shape.decode(vm.code(), address, 0).map(|(operation, _)| operation);
            let line = if let Some(Computed { line, .. }) = operation { vm.bits_in(line) } else { None };
            let before = state_of(vm);
            let count = visits.entry(address).or_insert_with(|| {
                addresses.push(address);
                0
            });
            *count += 1;
            goes_on = vm.interpret(1);
            if !goes_on {
                break;
            }
            let (State { address: next, loops_top, .. }, size) = (state_of(vm), shape.loop_layout.size);
            let key = match operation {
                Some(Enter { .. }) if before.base == shape.globals => FROM_MAIN,
                Some(Next { .. }) if loops_top > before.loops_top + if next > address { size } else { 0 } => {
                    PAST_INNER_LOOPS
                }
                Some(Branch { .. } | Computed { .. } | Enter { .. } | Return | Leave { .. } | Served) => {
                    line.unwrap_or(next as u64)
                }
                _ => continue,
            };
            sightings.entry(address).or_default().insert((key, next));
        }
        // If anything has repeated, what has not is probably only the way to it or from it.
        if visits.values().any(|&count| count > 1) {
            addresses.retain(|address| visits[address] > 1);
        }
        addresses.insert(0, start);
        (Self { addresses, sightings }, goes_on)
    }
}
