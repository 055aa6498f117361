//! Takes turns between the VM and native code, and compiles what is hot.

use std::{
    sync::{Mutex, OnceLock, atomic::Ordering},
    time::Instant,
};

use ubasic::__private::backend::{Accelerator, Shape, Vm};

use crate::{
    Jit,
    graph::{Graph, Knowledge},
    heat::Heat,
    native::{Ending, Native},
    regions::{Region, Regions},
    rehearsal::Rehearsal,
};

/// The instructions that the VM runs between two looks at where it is. It is prime, so that no loop keeps step with it.
const STRIDE: usize = 1009;
const REHEARSAL_STEPS: usize = 3000;

/// What entering native code costs, and a single step, in instructions of the VM.
const ENTRY_COST: i64 = 12;
const STEP_COST: i64 = 6;
/// What it counts for when native code gives up: a new compilation may know of more that can happen there.
const EXIT_HEAT: usize = 100;

pub struct Driver {
    shape: Shape,
    jit: Jit,
    heat: OnceLock<Heat>,
    regions: OnceLock<Regions>,
    /// Held while compiling. It is gone once that has failed.
    knowledge: Mutex<Option<Knowledge>>,
}

impl Accelerator for Driver {
    fn run(&self, vm: &mut Vm<'_>) {
        let heat = self.heat.get_or_init(|| Heat::new(vm.code().len(), self.jit.is_eager));
        loop {
            let (address, fuel) = vm.position();
            let found = self.regions.get().and_then(|regions| regions.at(address));
            let goes_on = match found.filter(|(region, _)| region.pays() || self.jit.is_eager) {
                None => self.stride(vm, heat),
                Some((region, _)) if fuel < region.code.least_fuel => vm.interpret(fuel),
                Some((region, Some(entry))) => self.enter(vm, heat, region, entry),
                // An entry is never far, as each loop has one.
                Some((region, None)) => {
                    region.gain(-STEP_COST);
                    vm.interpret(1)
                }
            };
            if !goes_on {
                return;
            }
        }
    }
}

/// Has the VM run until less than `fuel` is left, and tells whether the run goes on.
fn catch_up(vm: &mut Vm<'_>, fuel: usize) -> bool {
    while let Some(ahead) = vm.position().1.checked_sub(fuel) {
        if !vm.interpret(ahead + 1) {
            return false;
        }
    }
    true
}

impl Driver {
    pub fn new(shape: Shape, jit: Jit) -> Self {
        Self {
            shape,
            jit,
            heat: OnceLock::new(),
            regions: OnceLock::new(),
            knowledge: Some(Knowledge::default()).into(),
        }
    }

    fn stride(&self, vm: &mut Vm<'_>, heat: &Heat) -> bool {
        let (address, fuel) = vm.position();
        if let Some(times_compiled) = heat.take(address) {
            return self.compile(vm, heat, times_compiled);
        }
        let goes_on = vm.interpret(if self.jit.is_eager { 1 } else { STRIDE });
        heat.warm(address, if self.jit.is_eager { STRIDE } else { (fuel - vm.position().1).min(STRIDE) });
        goes_on
    }

    fn enter(&self, vm: &mut Vm<'_>, heat: &Heat, region: &Region, entry: u32) -> bool {
        let before = vm.position().1;
        let Ending { undone, misjudged, goes_on } = region.code.run(vm, entry);
        let (address, fuel) = vm.position();
        let spent = (before - fuel) as u64;
        region.gain(spent.cast_signed() - ENTRY_COST);
        heat.note_native(spent);
        self.jit.record.native_fuel.fetch_add(spent, Ordering::Relaxed);
        if misjudged != usize::MAX
            && let Ok(Some(knowledge)) = self.knowledge.try_lock().as_deref_mut()
        {
            knowledge.misjudged.insert(misjudged);
        }
        if undone != 0 {
            region.gain(-(undone as i64));
            heat.warm(address, undone);
            return catch_up(vm, fuel - undone);
        }
        if !goes_on || fuel < region.code.least_fuel {
            return goes_on && fuel != 0;
        }
        if self
            .regions
            .get()
            .and_then(|regions| regions.at(address))
            .is_none_or(|(other, _)| !std::ptr::eq(other, region))
        {
            return true;
        }
        // It has stopped within its own code, before something that only the VM can do.
        heat.warm(address, EXIT_HEAT);
        match heat.take(address) {
            Some(times_compiled) => self.compile(vm, heat, times_compiled),
            None => vm.interpret(1),
        }
    }

    /// Compiles the code that runs next, and tells whether the run goes on.
    #[cold]
    fn compile(&self, vm: &mut Vm<'_>, heat: &Heat, times_compiled: u32) -> bool {
        let steps = if self.jit.is_eager { 100 * times_compiled as usize } else { REHEARSAL_STEPS };
        let keeps_all = self.jit.is_eager && times_compiled == 0;
        let (rehearsal, goes_on) = Rehearsal::hold(vm, &self.shape, steps);
        let (start, code) = (Instant::now(), vm.code());
        let regions = self.regions.get_or_init(|| Regions::new(code.len()));
        // While another thread compiles, this one goes on in the VM.
        if let Ok(mut guard) = self.knowledge.try_lock()
            && let Some(knowledge) = guard.as_mut().filter(|_| !regions.is_full())
            && let Some(graph) = Graph::around(rehearsal, code, &self.shape, knowledge, keeps_all)
            && heat.admits(graph.nodes.iter().map(|node| node.site.address))
        {
            match Native::new(&graph, &self.shape) {
                Ok(native) => regions.add(&graph, native),
                Err(refusal) => (*guard, _) = (None, self.jit.record.refusal.set(refusal)),
            }
        }
        heat.note_compiling(start.elapsed());
        goes_on
    }
}
