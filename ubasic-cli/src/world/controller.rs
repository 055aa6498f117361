//! The simulated controller, with its inputs from a scenario or the panel and its outputs logged.

use std::{
    fmt::Display as Shown,
    io::{self, Write},
    time::Duration,
};

use anyhow::Result;
use ubasic::ErrorKind;
use ubasic_plc::{Controller, Display, RadioTime, SimulatedController};

use super::scenario::{Input, Scenario};
use crate::terminal::{Panel, keyboard::Keyboard};

/// After this long without a key, `inkey` can end in no other way.
const LONGEST_PAUSE: Duration = Duration::from_secs(1);

#[derive(Default)]
pub struct DesktopController {
    simulated: SimulatedController,
    now: Duration,
    scenario: Option<Scenario>,
    pub panel: Option<Panel>,
    pub keyboard: Keyboard,
    pub is_over: bool,
    /// The display as the log has it. It is logged once a tick, not for each character.
    logged: Display,
    last_key: Duration,
    /// Whether the script has asked the terminal for a byte that was not there.
    has_missed_byte: bool,
}

impl DesktopController {
    pub fn new(scenario: Option<Scenario>) -> Self {
        Self { scenario, ..Self::default() }
    }

    pub fn advance(&mut self, now: Duration) -> Result<()> {
        self.log_display();
        (self.now, self.simulated.millis) = (now, now.as_millis() as u32);
        while let Some(input) = self.scenario.as_mut().and_then(|scenario| scenario.take_due(now)) {
            self.apply(input);
        }
        let inputs = self.panel.as_mut().map(|panel| panel.update(&self.simulated, now)).transpose()?;
        inputs.into_iter().flatten().for_each(|input| self.apply(input));
        Ok(())
    }

    fn apply(&mut self, input: Input) {
        let simulated = &mut self.simulated;
        match input {
            Input::Digital(input, level) => simulated.digital[input] = level,
            Input::Analogue(input, value) => simulated.analogue[input] = value,
            Input::HalfDegrees(halves) => simulated.half_degrees = halves,
            Input::Frequency(hertz) => simulated.frequency = hertz,
            Input::Pulses(pulses) => simulated.count = simulated.count.wrapping_add(pulses),
            Input::PulseLength(length) => simulated.pulse_length = length,
            Input::Key(key) => (simulated.key, self.last_key) = (Some(key), self.now),
            Input::Line(line) => self.keyboard.typed.extend(line.bytes().chain([b'\r'])),
            Input::Radio(time) => simulated.radio = Some(time),
            Input::End => self.is_over = true,
        }
    }

    fn will_get(&self, is_wanted: fn(&Input) -> bool) -> bool {
        self.panel.is_some() || self.scenario.as_ref().is_some_and(|scenario| scenario.has(is_wanted))
    }

    fn will_get_line(&self) -> bool {
        self.will_get(|input| matches!(input, Input::Line(_)))
    }

    /// Whether the next line of input comes from the scenario or the panel, and has not come yet.
    pub fn expects_typing(&self) -> bool {
        !self.keyboard.has_line() && self.will_get_line()
    }

    /// Whether the script waits for a key that nothing will ever press.
    pub fn is_starved(&mut self) -> bool {
        !std::mem::take(&mut self.has_missed_byte)
            && self.now > self.last_key + LONGEST_PAUSE
            && !self.will_get(|input| matches!(input, Input::Key(_) | Input::End))
    }

    pub fn finish(&mut self, lingers: bool) -> Result<()> {
        self.log_display();
        let lingers = lingers && !self.is_over;
        self.panel.take().map_or(Ok(()), |panel| panel.close(&self.simulated, self.now, lingers))
    }

    fn log_display(&mut self) {
        if self.logged != self.simulated.display {
            let old = std::mem::replace(&mut self.logged, self.simulated.display.clone());
            for (number, (_, row)) in
                (1..).zip(old.rows().iter().zip(self.logged.rows())).filter(|(_, (old, new))| old != new)
            {
                self.log(format_args!("lcd{number} \"{}\"", String::from_utf8_lossy(row).trim_end()));
            }
        }
    }

    /// A log that nobody reads any more is no reason to stop the controller.
    fn log(&self, change: impl Shown) {
        if self.scenario.is_some() && self.panel.is_none() {
            _ = io::stderr()
                .write_all(format!("{}.{:03} {change}\n", time_of_run(self.now), self.now.subsec_millis()).as_bytes());
        }
    }
}

/// `HH:MM:SS`, where the hours go on past 24.
pub fn time_of_run(now: Duration) -> String {
    let seconds = now.as_secs();
    format!("{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60)
}

macro_rules! simulated {
    ($(fn $name:ident($($parameter:ident: $type:ty),*) -> $result:ty;)*) => {$(
        fn $name(&mut self $(, $parameter: $type)*) -> $result {
            self.simulated.$name($($parameter),*)
        }
    )*};
}

impl Controller for DesktopController {
    simulated! {
        fn millis() -> u32;
        fn digital(input: u8) -> bool;
        fn analogue(input: u8) -> u16;
        fn count() -> Result<u32, ErrorKind>;
        fn pulse_length() -> Result<u32, ErrorKind>;
        fn frequency() -> Result<u16, ErrorKind>;
        fn half_degrees() -> Result<i16, ErrorKind>;
        fn show(display: &Display) -> Result<(), ErrorKind>;
        fn key() -> Result<Option<u8>, ErrorKind>;
        fn radio() -> Result<Option<RadioTime>, ErrorKind>;
    }

    fn set_relay(&mut self, relay: u8, is_on: bool) {
        if self.simulated.relays[usize::from(relay)] != is_on {
            self.log(format_args!("rel{} {}", relay + 1, u8::from(is_on)));
        }
        self.simulated.set_relay(relay, is_on);
    }

    fn set_pwm(&mut self, channel: u8, duty: u8) {
        if self.simulated.duties[usize::from(channel)] != duty {
            self.log(format_args!("pwm{} {duty}", channel + 1));
        }
        self.simulated.set_pwm(channel, duty);
    }

    fn set_tone(&mut self, hertz: u16) -> Result<(), ErrorKind> {
        if self.simulated.tone != hertz {
            self.log(format_args!("sound {hertz}"));
        }
        self.simulated.set_tone(hertz)
    }

    fn terminal_waiting(&mut self) -> u8 {
        if !self.will_get_line() {
            self.keyboard.look();
        }
        self.keyboard.typed.len().try_into().unwrap_or(u8::MAX)
    }

    fn terminal_byte(&mut self) -> Result<Option<u8>, ErrorKind> {
        self.has_missed_byte = self.terminal_waiting() == 0;
        if self.has_missed_byte && self.keyboard.has_ended {
            Err(ErrorKind::EndOfInput)
        } else {
            Ok(self.keyboard.typed.pop_front())
        }
    }
}
