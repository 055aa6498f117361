//! Moves a script to a changed text.
//!
//! The new main program runs in a new instance, without the first values that need not be computed again. At its end, or
//! at the loop in which the old one was, the old values are put in.

mod course;
mod data;
mod reentry;
mod replay;
mod values;

use core::{
    pin::pin,
    task::{Context, Poll, Waker},
};

use course::Course;
use values::Inheritance;

use super::{
    Module, Script,
    instance::{Instance, Memory},
    main_program::Phase,
};
use crate::{error::Error, number::Arithmetic};

impl<A: Arithmetic, S: 'static> Script<A, S> {
    /// Makes this an instance of `module`, and keeps the variables whose name and type are the same there.
    ///
    /// - A variable that has been changed keeps its value. One that still has its first value takes an edited one.
    /// - A first value whose text is the same is not computed again.
    /// - An array that has been resized stays as it is. Any other takes its new size, and keeps the elements that fit.
    /// - Handlers, the place of `read` and the random numbers go on as they were.
    ///
    /// If the old main program has started, the rest of a modern script's new one runs at once, without its sleeps. If that
    /// fails, nothing has changed but what it did to `state`. If the old one was paused, the new one runs up to the same
    /// place, and [`resume`](Self::resume) goes on from there. Any other paused call is given up.
    pub fn reload(&mut self, state: &mut S, module: &Module<A, S>) -> Result<(), Error> {
        let mut reloading = pin!(self.reload_with(state, module, false));
        loop {
            if let Poll::Ready(outcome) = reloading.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
                return outcome;
            }
        }
    }

    /// Like [`reload`](Self::reload), and awaits the `async` words of the new main program. If the future is dropped, the
    /// script is as it was.
    pub async fn reload_async(&mut self, state: &mut S, module: &Module<A, S>) -> Result<(), Error> {
        self.reload_with(state, module, true).await
    }

    async fn reload_with(&mut self, state: &mut S, module: &Module<A, S>, is_async: bool) -> Result<(), Error> {
        let (allowance, old, mut new) = (self.budget().start(), &self.instance, Instance::new(module.code.clone()));
        // One that has not drawn so far, and has no seed, is to start as a new instance does.
        if old.code.symbols.draws || old.random != 1 {
            new.random = old.random;
        }
        let extras = new.extras.get_or_insert_default();
        (extras.lineage, extras.lacks_records) = (old.lineage().or(Some(old.code.seal())), old.lacks_records());
        let course = Course::new(old, &new.code);
        let inheritance = Inheritance::new(old, &new, &course);
        if new.code.has_frames && old.phase != Phase::Fresh {
            inheritance.prepare(&mut new, allowance.memory)?;
            let printer = self.own.as_mut().and_then(|own| own.printer.as_mut());
            new.replay(state, (&course, &inheritance), allowance, printer, is_async).await?;
        } else if old.phase != Phase::Fresh && !old.is_main_paused() {
            new.phase = Phase::Finished;
        }
        inheritance.hand_over(&mut new, allowance.memory)?;
        if course.trusts_all {
            data::keep_places(old, &mut new, allowance.memory)?;
        }
        if let (Memory::Flat(old), Memory::Flat(new)) = (&old.memory, &mut new.memory) {
            new.window.iter_mut().zip(&old.window).for_each(|(new, old)| *new = *old);
        }
        if matches!(old.phase, Phase::Cancelled | Phase::Whole) && new.code.is_set_up_in(new.section()) {
            new.cancel();
        }
        self.instance = new;
        Ok(())
    }
}
