//! The state that all the words share.

use ubasic::{Arithmetic, Builder, Dialect, Interpreter, Program, shell::ShellHost};

use crate::{Controller, Display, clock::Clock, events::Events, files::Files, keypad::Keypad, outputs::Outputs};

/// A state that has a [`Plc`], as [`words!`](crate::words) needs. Programs and data go to its [`ShellHost::store`].
///
/// For chained `load`, `debug`, `pgm` and `free`, pass the other [`ShellHost`] methods on to those of the `Plc`.
pub trait HasPlc: ShellHost + 'static {
    /// The hardware.
    type Controller: Controller;

    /// The `Plc`.
    fn plc(&mut self) -> &mut Plc<Self::Controller>;
}

/// Sets the pahl dialect, and connects `print` to the display and `clear` to the outputs.
pub fn connect<A: Arithmetic, S: HasPlc>(builder: Builder<'_, A, S>) -> Builder<'_, A, S> {
    builder
        .dialect(Dialect::Pahl)
        .divert_output(|state, byte| state.plc().print(byte))
        .on_clear(|state| state.plc().clear())
}

/// Runs the timers, looks at the inputs, and raises the script's events. Call it every few
/// milliseconds, also while the script sleeps or waits: an edge between two calls is missed.
///
/// `get` and `inkey` suspend the script while there is nothing to read: answer `Status::Waiting` with `retry`.
pub fn poll<A: Arithmetic, P: Program, S: HasPlc>(script: &mut Interpreter<'_, A, P, S>) {
    let plc = script.state_mut().plc();
    plc.tick();
    if let Some(handler) = plc.events.first_due().and_then(|event| event.handler)
        && script.raise(handler)
        && let Some(event) = script.state_mut().plc().events.first_due()
    {
        event.is_due = false;
    }
}

/// A [`Controller`], with the timers, the clock and the data pointers that scripts see.
pub struct Plc<C> {
    /// The hardware.
    pub controller: C,
    pub(crate) outputs: Outputs,
    pub(crate) clock: Clock,
    pub(crate) events: Events,
    pub(crate) files: Files,
    pub(crate) keypad: Keypad,
    pub(crate) display: Display,
    pub(crate) prints_to_display: bool,
    pub(crate) is_break_locked: bool,
    /// What to add to the controller's count, since the script has set it.
    pub(crate) count_offset: u32,
    last_millis: u32,
}

impl<C: Controller> Plc<C> {
    /// Starts at 00:00:00, with every output off.
    pub fn new(mut controller: C) -> Self {
        Self {
            last_millis: controller.millis(),
            controller,
            outputs: Outputs::default(),
            clock: Clock::default(),
            events: Events::default(),
            files: Files::default(),
            keypad: Keypad::default(),
            display: Display::default(),
            prints_to_display: false,
            is_break_locked: false,
            count_offset: 0,
        }
    }

    /// For [`ShellHost::is_break_locked`].
    pub fn is_break_locked(&self) -> bool {
        self.is_break_locked
    }

    /// For [`ShellHost::take_chained`].
    pub fn take_chained(&mut self) -> Option<u8> {
        self.files.chained.take()
    }

    /// For [`ShellHost::program_changed`].
    pub fn program_changed(&mut self, number: u8, free: usize) {
        (self.files, self.events, self.keypad) =
            (Files::of_program(number, free), Events::default(), Keypad::default());
    }

    /// Brings the timers up to date and looks at the inputs.
    pub(crate) fn tick(&mut self) {
        self.controller.tend();
        let now = self.controller.millis();
        let elapsed = now.wrapping_sub(core::mem::replace(&mut self.last_millis, now));
        self.clock.advance(elapsed);
        self.outputs.advance(elapsed, &mut self.controller);
        self.keypad.idle_millis = self.keypad.idle_millis.saturating_add(elapsed);
        if let Ok(Some(time)) = self.controller.radio() {
            self.clock.receive(time);
        }
        _ = self.look_at_keypad();
        self.events.watch(self.clock.seconds, &mut self.controller);
    }

    fn print(&mut self, byte: u8) -> bool {
        if self.prints_to_display {
            self.display.has_cursor = false;
            self.display.put(byte);
            // `lcd 1` has found the display.
            _ = self.controller.show(&self.display);
        }
        self.prints_to_display
    }

    fn clear(&mut self) {
        self.outputs.clear(&mut self.controller);
        self.prints_to_display = false;
    }
}

impl<C: core::fmt::Debug> core::fmt::Debug for Plc<C> {
    fn fmt(&self, formatter: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        formatter.debug_struct("Plc").field("controller", &self.controller).finish_non_exhaustive()
    }
}
