//! Native code for the parts of a [`ubasic`] script that run most, through Cranelift.
//!
//! ```no_run
//! let engine = ubasic::Engine::<f64>::new().backend(ubasic_jit::Jit::new());
//! ```
//!
//! Results, errors, fuel and saved states are those of the VM. Native code does only what cannot fail, and before anything
//! else it hands the run back, in a state that the VM could have left.

mod driver;
mod emit;
mod graph;
mod heat;
mod native;
mod processor;
mod regions;
mod rehearsal;

use std::{
    fmt,
    sync::{
        Arc, OnceLock,
        atomic::{AtomicU64, Ordering},
    },
};

use ubasic::{
    __private::backend::{Accelerator, Obstacle, Shape},
    Backend,
};

/// Compiles scripts while they run. Give it to `Engine::backend` or `Interpreter::set_backend`.
///
/// Its clones share what [`refusal`](Self::refusal) and [`native_fuel`](Self::native_fuel) tell. A script's native code is
/// shared by its instances, and is freed with the last.
#[derive(Clone, Debug, Default)]
pub struct Jit {
    is_eager: bool,
    record: Arc<Record>,
}

#[derive(Debug, Default)]
struct Record {
    refusal: OnceLock<Refusal>,
    native_fuel: AtomicU64,
}

impl Jit {
    /// One that compiles what has run for long, as far as that pays.
    pub fn new() -> Self {
        Self::default()
    }

    /// One that compiles all code as soon as it is reached. That is slower, and is for tests.
    pub fn eager() -> Self {
        Self { is_eager: true, ..Self::default() }
    }

    /// The first reason for which a script was left to the VM, if one was.
    pub fn refusal(&self) -> Option<&Refusal> {
        self.record.refusal.get()
    }

    /// How much of the scripts' fuel native code has spent.
    pub fn native_fuel(&self) -> u64 {
        self.record.native_fuel.load(Ordering::Relaxed)
    }
}

impl Backend for Jit {
    fn accelerator(&self, program: Result<Shape, Obstacle>) -> Option<Arc<dyn Accelerator>> {
        let shape = program.map_err(|obstacle| match obstacle {
            Obstacle::Streamed => Refusal::Streamed,
            Obstacle::NotInMemory => Refusal::NotInMemory,
            Obstacle::OwnArithmetic => Refusal::OwnArithmetic,
        });
        match shape.and_then(|shape| processor::processor().map(|_| shape)) {
            Ok(shape) => Some(Arc::new(driver::Driver::new(shape, self.clone()))),
            Err(refusal) => {
                self.record.refusal.get_or_init(|| refusal);
                None
            }
        }
    }
}

/// Why a script has no native code.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Refusal {
    /// It is compiled a line at a time.
    Streamed,
    /// Its image is read from a medium.
    NotInMemory,
    /// The host has an `Arithmetic` of its own.
    OwnArithmetic,
    /// There is no code generator for this processor.
    Processor,
    /// Making the code has failed, as it does where the system forbids running it.
    Failed(String),
}

impl fmt::Display for Refusal {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Streamed => formatter.write_str("a streamed script is never in memory as a whole"),
            Self::NotInMemory => formatter.write_str("the image is not in memory"),
            Self::OwnArithmetic => formatter.write_str("the host has operators of its own"),
            Self::Processor => formatter.write_str("native code needs x86-64 or AArch64"),
            Self::Failed(cause) => write!(formatter, "making native code has failed: {cause}"),
        }
    }
}

impl std::error::Error for Refusal {}
