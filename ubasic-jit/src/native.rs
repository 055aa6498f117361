//! Owns native code, and calls it. All of the crate's `unsafe` is here.
#![allow(unsafe_code)]

use std::{
    any::Any,
    panic::{self, AssertUnwindSafe},
    sync::Mutex,
};

use cranelift_jit::JITModule;
use cranelift_module::{Module, ModuleResult};
use ubasic::__private::backend::{Operator, Shape, State, Vm};

use crate::{
    Refusal, emit,
    graph::Graph,
    processor::{module_for, processor},
};

/// The size of a slot in code with frames.
pub const SLOT: usize = 8;

/// What native code works on.
#[repr(C)]
pub struct Context<'c, 'v> {
    pub state: State,
    /// The highest base that a frame can have.
    pub last_base: usize,
    /// Where [`calculate`] leaves its number.
    pub result: u64,
    /// Read in place of an entry or a frame that is not there.
    pub zeros: [u64; 4],
    pub ending: Ending,
    code: &'c Native,
    vm: &'c mut Vm<'v>,
    panic: Option<Box<dyn Any + Send>>,
}

/// How native code has ended.
#[repr(C)]
pub struct Ending {
    /// The fuel of the passes of a loop that it has taken back. They lead up to a guard that fails.
    pub undone: usize,
    /// The address at which a guess about a counter was wrong, or all ones.
    pub misjudged: usize,
    /// Whether the script is still running.
    pub goes_on: bool,
}

impl Context<'_, '_> {
    /// Whether what native code takes for granted holds: it checks neither registers nor arrays' letters.
    #[inline]
    fn is_fit(&mut self) -> bool {
        let (shape, state) = (&self.code.shape, &self.state);
        if state.fuel < self.code.least_fuel {
            return false;
        }
        if !shape.has_frames {
            return state.registers.len >= shape.registers * shape.numbers.size
                && state.bounds.len > shape.letters * SLOT;
        }
        let Some(last_base) = (state.registers.len / SLOT).checked_sub(state.reach) else { return false };
        self.last_base = last_base;
        state.reach >= shape.registers && (shape.globals..=last_base).contains(&state.base)
    }
}

/// Has the VM run the instruction at the state's address. Gives the next address, or all ones if native code must return.
pub extern "C" fn serve(context: &mut Context<'_, '_>) -> usize {
    // A host's word may panic, and that cannot pass through native code.
    match panic::catch_unwind(AssertUnwindSafe(|| context.vm.serve(&mut context.state))) {
        Ok(goes_on) => context.ending.goes_on = goes_on,
        Err(panic) => (context.ending.goes_on, context.panic) = (false, Some(panic)),
    }
    if context.ending.goes_on && context.is_fit() { context.state.address } else { usize::MAX }
}

/// Gives false if the operator fails.
pub extern "C" fn calculate(context: &mut Context<'_, '_>, operator: Operator, left: u64, right: u64) -> bool {
    (context.code.shape.numbers.calculate)(operator, left, right).map(|result| context.result = result).is_some()
}

type Function = unsafe extern "C" fn(context: *mut Context<'_, '_>, entry: u32);

/// The code of one graph.
pub struct Native {
    function: Function,
    shape: Shape,
    /// Enough for any path between two of its checks.
    pub least_fuel: usize,
    _memory: Memory,
}

/// The lock is never taken, but lets threads share the code.
struct Memory(Mutex<Option<JITModule>>);

impl Drop for Memory {
    fn drop(&mut self) {
        if let Some(module) = self.0.get_mut().ok().and_then(Option::take) {
            // SAFETY: the only pointer to its code is that of the `Native` which is being dropped.
            unsafe { module.free_memory() }
        }
    }
}

impl Native {
    pub fn new(graph: &Graph, shape: &Shape) -> Result<Self, Refusal> {
        let processor = processor()?;
        let mut module = module_for(processor);
        let mut context = cranelift_codegen::Context::for_function(emit::function(graph, shape, &**processor));
        #[allow(clippy::result_large_err, reason = "the type is Cranelift's")]
        let mut define = || -> ModuleResult<*const u8> {
            let id = module.declare_anonymous_function(&context.func.signature)?;
            module.define_function(id, &mut context)?;
            module.finalize_definitions()?;
            Ok(module.get_finalized_function(id))
        };
        let (start, _memory) = (define(), Memory(Mutex::new(Some(module))));
        let start = start.map_err(|error| Refusal::Failed(error.to_string()))?;
        // SAFETY: `emit` gives the function this signature, in the calling convention of the processor.
        let function = unsafe { std::mem::transmute::<*const u8, Function>(start) };
        Ok(Self { function, shape: *shape, least_fuel: graph.most_fuel(), _memory })
    }

    /// Runs from the graph's entry with this number, if it can.
    pub fn run(&self, vm: &mut Vm<'_>, entry: u32) -> Ending {
        let mut state = State::default();
        vm.lend(&mut state);
        let ending = Ending { undone: 0, misjudged: usize::MAX, goes_on: true };
        let mut context =
            Context { state, last_base: 0, result: 0, zeros: [0; _], ending, code: self, vm, panic: None };
        if context.is_fit() {
            // SAFETY: the spans are lent until `serve`, after which the code reads them anew. It checks each index, handle,
            // base and top against them, and `is_fit` has checked the rest for the shape that the code was made for.
            unsafe { (self.function)(&raw mut context, entry) };
        }
        if let Some(panic) = context.panic {
            panic::resume_unwind(panic);
        }
        context.vm.take_back(&context.state);
        context.ending
    }
}
