//! What a faster way to run code gets from the VM. It stands in for the inner loop, and must leave what that would have.
//!
//! Only [`Backend`] is public. `ubasic-jit` asks for exactly this version, and so the rest may change.

mod decode;
mod numbers;
mod operation;
mod state;

use alloc::sync::Arc;
use core::panic::RefUnwindSafe;

pub use numbers::Numbers;

pub use crate::number::{
    NumberKind,
    random::{MODULUS as RANDOM_MODULUS, MULTIPLIER as RANDOM_MULTIPLIER},
};
pub use operation::{Array, Element, Index, Operand, Operation, Operator, Place, Relation, TextOperation};
pub use state::{CallLayout, HeapLayout, LoopLayout, Span, State};

/// A faster way to run scripts, such as the `Jit` of the `ubasic-jit` crate. It changes nothing but their speed.
pub trait Backend: Send + Sync {
    /// Gives what runs one program, or nothing to leave that to the VM.
    #[doc(hidden)]
    fn accelerator(&self, program: Result<Shape, Obstacle>) -> Option<Arc<dyn Accelerator>>;
}

/// Why no backend can run a program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Obstacle {
    Streamed,
    NotInMemory,
    OwnArithmetic,
}

/// What holds for all runs of a program.
#[derive(Clone, Copy)]
pub struct Shape {
    pub numbers: Numbers,
    pub has_frames: bool,
    /// How many slots lie below the main program's frame.
    pub globals: usize,
    /// How many registers there are, in flat code or in any frame.
    pub registers: usize,
    /// How many arrays of numbers flat code has.
    pub letters: usize,
    pub loop_layout: LoopLayout,
    pub call_layout: CallLayout,
    pub heap_layout: HeapLayout,
    /// How much bulk work one unit of fuel pays for.
    pub bytes_per_fuel: usize,
}

/// All instances of a program share one, on any thread.
pub trait Accelerator: Send + Sync + RefUnwindSafe {
    /// Returns once `vm` has said that the run does not go on.
    fn run(&self, vm: &mut Vm<'_>);
}

/// What the inner loop works on.
pub(crate) trait Driven {
    fn code(&mut self) -> &[u8];
    fn position(&self) -> (usize, usize);
    fn bits_in(&self, _register: u8) -> Option<u64> {
        None
    }

    fn interpret(&mut self, most: usize) -> bool;
    fn lend(&mut self, state: &mut State);
    fn take_back(&mut self, state: &State);
    fn serve(&mut self, state: &mut State) -> bool;
}

/// A run. Only this crate can make one, so native code may trust what it lends.
pub struct Vm<'a>(pub(crate) &'a mut dyn Driven);

impl Vm<'_> {
    /// From address 0 on.
    #[inline]
    pub fn code(&mut self) -> &[u8] {
        self.0.code()
    }

    /// The next address, and the fuel that is left.
    #[inline]
    pub fn position(&self) -> (usize, usize) {
        self.0.position()
    }

    /// The number in a register of flat code.
    pub fn bits_in(&self, place: Place) -> Option<u64> {
        let Place::Register(register) = place else { return None };
        self.0.bits_in(register.try_into().ok()?)
    }

    /// Runs from one to `most` instructions, and tells whether the run goes on.
    #[inline]
    pub fn interpret(&mut self, most: usize) -> bool {
        self.0.interpret(most)
    }

    /// Fills in `state`, whose spans hold until the next call of any method.
    #[inline]
    pub fn lend(&mut self, state: &mut State) {
        self.0.lend(state);
    }

    /// Goes on from where `state` has come to.
    #[inline]
    pub fn take_back(&mut self, state: &State) {
        self.0.take_back(state);
    }

    /// Takes `state` back, runs the next instruction, and lends it again. That must be an [`Operation::Served`] or an
    /// [`Operation::Text`], and there must be fuel for it. Gives false if the script has stopped.
    #[inline]
    pub fn serve(&mut self, state: &mut State) -> bool {
        self.0.serve(state)
    }
}
