//! `--jit`, in builds with the feature of that name and without.

use ubasic::{Arithmetic, Interpreter, Program};

use crate::reporting::note;

/// It has a compiler until that has refused a script.
pub struct NativeCode {
    #[cfg(feature = "jit")]
    jit: Option<ubasic_jit::Jit>,
}

#[cfg(feature = "jit")]
impl NativeCode {
    pub fn new(is_wanted: bool) -> Self {
        Self { jit: is_wanted.then(ubasic_jit::Jit::new) }
    }

    pub fn take_on<A: Arithmetic, S: 'static>(&mut self, script: &mut Interpreter<'_, A, impl Program, S>) {
        self.jit.iter().for_each(|jit| script.set_backend(jit));
        self.tell_of_refusal();
    }

    pub fn tell_of_refusal(&mut self) {
        let refusing = self.jit.take_if(|jit| jit.refusal().is_some());
        refusing.iter().flat_map(ubasic_jit::Jit::refusal).for_each(tell);
    }
}

#[cfg(not(feature = "jit"))]
impl NativeCode {
    pub fn new(is_wanted: bool) -> Self {
        if is_wanted {
            tell("this build has no native code; install the command with `--features jit`");
        }
        Self {}
    }

    pub fn take_on<A: Arithmetic, S>(&mut self, _: &mut Interpreter<'_, A, impl Program, S>) {}

    pub fn tell_of_refusal(&mut self) {}
}

fn tell(reason: impl std::fmt::Display) {
    note(format_args!("the VM runs the script, as {reason}"));
}
