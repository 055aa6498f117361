//! The inner loop in AVR assembly, for wrapping 16-bit numbers and linked code in RAM or flash.

mod call;

use core::ptr;

use bytemuck::Pod;

use crate::{
    bytecode::WIDTH,
    number::{Arithmetic, NumberKind, Policy, Scalar},
    program::Instructions,
    source::Place,
    vm::{Machine, Stop},
};

impl<A: Arithmetic, M: Pod + Send, S: 'static> Machine<'_, A, M, S> {
    /// Gives `None`, and runs nothing, for numbers or code that the loop is not for. That is known when this is compiled,
    /// so firmware links only one loop.
    #[inline(always)]
    pub(super) fn run_assembly<P: Instructions<Mark = M>>(&mut self, program: &mut P) -> Option<Stop> {
        let is_suited = matches!((A::Number::KIND, A::POLICY), (NumberKind::I16, Policy::Plain));
        let (place, origin) = program.place().filter(|_| is_suited && size_of::<M>() == size_of::<usize>())?;
        let (first, len) = match place {
            Place::Ram(bytes) => (bytes.as_ptr(), bytes.len()),
            // Skipping an instruction must not wrap round.
            Place::Flash(flash) => (flash.start.0, flash.len.min(!flash.start.0.addr().saturating_add(WIDTH))),
        };
        let (starts, offset) = (len.saturating_sub(WIDTH - 1), self.address.wrapping_add(origin));
        if offset >= starts {
            return Some(Stop::Unloaded);
        }
        let (next, zero, end) = (first.wrapping_add(offset), first.wrapping_add(origin), first.wrapping_add(starts));
        let machine = ptr::from_mut(self).cast();
        #[allow(unsafe_code)]
        // SAFETY: the numbers are `i16`, the marks are addresses, and the three places are those of the code.
        Some(unsafe {
            match place {
                Place::Ram(_) => call::run_in_ram(machine, next, zero, end),
                Place::Flash(_) => call::run_in_flash(machine, next, zero, end),
            }
        })
    }
}
