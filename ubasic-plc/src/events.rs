//! `on time`, `on dig`, `on key` and `on buf`.

use ubasic::Handler;

use crate::{Controller, keypad::ESCAPE};

#[derive(Clone, Copy, Default)]
pub struct Event {
    pub handler: Option<Handler>,
    /// Whether its condition held at the last look. It happens when that starts.
    pub held: bool,
    pub is_due: bool,
}

impl Event {
    pub fn new(handler: Handler, held: bool) -> Self {
        Self { handler: Some(handler), held, is_due: false }
    }

    pub fn is_set(&self) -> bool {
        self.handler.is_some()
    }

    fn watch(&mut self, holds: impl FnOnce() -> bool) {
        if self.handler.is_some() {
            let holds = holds();
            self.is_due |= holds && !self.held;
            self.held = holds;
        }
    }
}

#[derive(Default)]
pub struct Events {
    pub time: Event,
    pub seconds: u16,
    /// Each input's event, and the level that it waits for.
    pub digital: [(Event, bool); 4],
    pub key: Event,
    pub terminal: Event,
}

impl Events {
    pub fn watch(&mut self, seconds: u32, controller: &mut impl Controller) {
        self.time.watch(|| seconds >= self.seconds.into());
        for (input, (event, level)) in (0..).zip(&mut self.digital) {
            event.watch(|| controller.digital(input) == *level);
        }
        self.terminal.watch(|| controller.terminal_waiting() > 0);
    }

    pub fn note_key(&mut self, key: u8) {
        self.key.is_due |= key == ESCAPE && self.key.is_set();
    }

    /// A byte that still waits is a new event; one that was announced and is now gone is none.
    pub fn note_byte_taken(&mut self) {
        (self.terminal.held, self.terminal.is_due) = (false, false);
    }

    pub fn first_due(&mut self) -> Option<&mut Event> {
        let digital = self.digital.iter_mut().map(|(event, _)| event);
        [&mut self.time]
            .into_iter()
            .chain(digital)
            .chain([&mut self.key, &mut self.terminal])
            .find(|event| event.is_due)
    }
}
