//! The inner loop: arithmetic, arrays, jumps and loops. It leaves all else to `operations`.

#[cfg(assembly_loop)]
mod avr;
#[cfg(threaded_dispatch)]
mod counting;
#[cfg(threaded_dispatch)]
mod depth;
mod execute;
#[cfg(threaded_dispatch)]
mod in_memory;
#[cfg(threaded_dispatch)]
pub(super) mod threaded;
mod transfer;
#[cfg(threaded_dispatch)]
mod windowed;

use bytemuck::Pod;
pub(super) use transfer::holds;

use super::{Arrays, Control, Machine, Registers, Stop};
use crate::{bytecode::WIDTH, feature::SMALL_CHIP, number::Arithmetic, program::Instructions};

/// The fuel for one entry into the inner loop. A small chip counts faster in one byte.
#[cfg(target_pointer_width = "16")]
pub(super) type Slice = u8;
#[cfg(not(target_pointer_width = "16"))]
pub(super) type Slice = usize;

/// What the inner loop works on. As separate locals, these stay in the processor's registers.
struct Core<'c, 'm, A: Arithmetic, P: Instructions> {
    pub address: usize,
    pub registers: Registers<'c, A::Number>,
    pub control: &'c mut Control<'m, A::Number, P::Mark>,
    pub arrays: Option<&'c mut Arrays<'m, A::Number>>,
    pub program: &'c mut P,
}

/// Whether each opcode has its own copy of [`Core::execute`].
const SPECIALISED: bool = cfg!(threaded_dispatch);

impl<A: Arithmetic, M: Pod + Send, S: 'static> Machine<'_, A, M, S> {
    /// Runs instructions until the slice of fuel is spent, or one is not for the inner loop.
    #[cfg_attr(target_arch = "avr", inline(never))]
    pub(super) fn run_inner<P: Instructions<Mark = M>>(&mut self, program: &mut P) -> Stop {
        #[cfg(threaded_dispatch)]
        if const { P::HAS_PLAIN_MARKS }
            && let Some(stop) = self.run_windowed(program)
        {
            return stop;
        }
        #[cfg(threaded_dispatch)]
        if const { P::IS_STREAMED || P::IS_IMAGE }
            && let Some(stop) = self.run_threaded(program)
        {
            return stop;
        }
        #[cfg(assembly_loop)]
        if let Some(stop) = self.run_assembly(program) {
            return stop;
        }
        let (address, control, arrays) = (self.address, &mut self.control, self.arrays.as_mut());
        Core::<A, P> { address, registers: Registers(self.registers.0), control, arrays, program }
            .run(&mut self.address, &mut self.slice)
    }
}

impl<A: Arithmetic, P: Instructions> Core<'_, '_, A, P> {
    fn run(mut self, address: &mut usize, fuel: &mut Slice) -> Stop {
        // On a small chip, once one instruction is known to be there, finding the others takes a test less.
        if SMALL_CHIP && cfg!(feature = "fast") && !P::IS_STREAMED && self.program.fetch(self.address).is_none() {
            return Stop::Unloaded;
        }
        let mut left = *fuel;
        let stop = loop {
            let Some(less) = left.checked_sub(1) else { break Stop::OutOfFuel };
            left = less;
            let Some(instruction) = self.program.fetch(self.address) else { break Stop::Unloaded };
            self.address = self.address.wrapping_add(WIDTH);
            if let Err(stop) = self.execute(instruction.op(), instruction) {
                break stop;
            }
        };
        (*address, *fuel) = (self.address, left);
        stop
    }
}
