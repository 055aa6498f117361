//! Moves a script to a changed text.

use alloc::vec::Vec;

use super::{
    Module, Script,
    instance::{Goal, Instance, Memory},
    variables::Place,
};
use crate::{error::Error, host::datum::Datum, number::Arithmetic};

impl<A: Arithmetic, S: 'static> Script<A, S> {
    /// Makes this an instance of `module`, and keeps the variables whose name and type are the same there.
    ///
    /// If the old main program has run, a modern script's new one runs first, so that the new globals have their values. If
    /// that fails, nothing has changed but what it did to `state`. An array whose `dim` has changed takes the new size, and
    /// keeps the elements that fit.
    ///
    /// A paused call is given up. If that is the main program, [`resume`](Self::resume) starts the new one.
    pub fn reload(&mut self, state: &mut S, module: &Module<A, S>) -> Result<(), Error> {
        let old = core::mem::replace(&mut self.instance, Instance::new(module.code.clone()));
        self.take_over(state, &old).inspect_err(|_| self.instance = old)
    }

    fn take_over(&mut self, state: &mut S, old: &Instance<A, S>) -> Result<(), Error> {
        let has_run = !old.is_fresh && !old.paused().is_some_and(|task| matches!(task.goal, Goal::Main));
        self.instance.random = old.random;
        if has_run && self.instance.needs_main() {
            self.run(state)?;
        }
        self.instance.is_fresh = !has_run;
        if let (Memory::Flat(old), Memory::Flat(new)) = (&old.memory, &mut self.instance.memory) {
            new.window.iter_mut().zip(&old.window).for_each(|(new, old)| *new = *old);
        }
        let kept = old.all_variables().into_iter().filter_map(|(name, datum)| self.instance.kept(old, &name, datum));
        let (kept, most_bytes) = (Vec::from_iter(kept), self.budget().memory);
        self.instance.put_all(&kept, most_bytes)
    }
}

impl<A: Arithmetic, S: 'static> Instance<A, S> {
    /// What becomes of the variable `name` of `old`.
    fn kept(&self, old: &Self, name: &str, datum: Datum<A::Number>) -> Option<(Place, Datum<A::Number>)> {
        let place = self.place(name, Some(datum.kind())).ok()?;
        if !datum.kind().is_array() {
            return Some((place, datum));
        }
        let [before, now] = [old, self].map(|instance| instance.code.symbols.any_global(name));
        // One whose `dim` has never run has no rank, and nothing to keep.
        let rank = datum.shape().counts().len();
        if rank != now.map_or(1, |global| global.rank) {
            return None;
        }
        let is_redeclared = before.zip(now).is_some_and(|(before, now)| before.declared != now.declared);
        let shape = self.shape(place, datum.kind());
        Some((place, if is_redeclared && shape.rank() == rank { datum.resized(shape) } else { datum }))
    }
}
