//! pahlbasic's board, with the pins of its manual.

use embedded_hal::delay::DelayNs;
use ubasic::ErrorKind;
use ubasic_avr::atmega1284p::pac;
use ubasic_plc::{
    Controller, Display, RadioTime,
    devices::{Ds18s20, Hd44780},
};

use crate::{
    CPU_HERTZ,
    inputs::{Inputs, KEYPAD_CHANNEL},
    line::Line,
    pins::{Delay, OneWire, Pins},
};

const FIRST_RELAY: Pins = Pins::new('b', 1);
const FIRST_DIGITAL: Pins = Pins::new('a', 1 << 4);
const KEYPAD: Pins = Pins::new('a', 1 << KEYPAD_CHANNEL);
const DISPLAY_D4: Pins = Pins::new('c', 1);
const DISPLAY_DATA: Pins = Pins::new('c', 0b1111);
const DISPLAY_RS: Pins = Pins::new('c', 1 << 4);
const DISPLAY_E: Pins = Pins::new('c', 1 << 5);

/// Set this for a display that lacks the HD44780's pull-ups, such as one behind a level shifter.
const ASSUMES_DISPLAY: bool = false;
/// A display cannot tell its width. Make this 16 for one of 4 by 16.
const DISPLAY_COLUMNS: u8 = 20;

pub struct PahlBoard {
    pwm: pac::TC1,
    tone: pac::TC2,
    has_keypad: bool,
    pub thermometer: Ds18s20<OneWire, Delay>,
    display: Option<Hd44780<Pins, Delay>>,
}

impl PahlBoard {
    /// The interrupts of the [`Inputs`] must be running.
    pub fn new(pwm: pac::TC1, tone: pac::TC2) -> Self {
        // The relays; then PWM and sound.
        Pins::new('b', 0b1111).set_output(true);
        Pins::new('d', 0b1011_0000).set_output(true);
        // Phase-correct PWM of 8 bits, in which 0 and 255 are steady.
        pwm.tccr1a().write(|bits| bits.wgm1().set(1).com1a().match_clear().com1b().match_clear());
        pwm.tccr1b().write(|bits| bits.cs1().prescale_64());
        Self {
            pwm,
            tone,
            has_keypad: find_keypad(),
            thermometer: Ds18s20::new(OneWire, Delay),
            display: find_display(),
        }
    }
}

/// Against the pull-up, the ladder's 10 kΩ read 170 to 340. A pin that is open or bridged to ground reads one of the ends.
fn find_keypad() -> bool {
    KEYPAD.set(true);
    Delay.delay_ms(15);
    let is_there = matches!(Inputs::with(|inputs| inputs.analogue[usize::from(KEYPAD_CHANNEL)]), Some(50..1000));
    KEYPAD.set(false);
    if is_there {
        Inputs::with(Inputs::watch_keypad);
    }
    is_there
}

/// With R/W on ground, a display cannot answer. But it pulls its data pins up, where open ones stay low for a while.
fn find_display() -> Option<Hd44780<Pins, Delay>> {
    Pins::new('c', 0b11_1111).set_output(true);
    DISPLAY_DATA.set_output(false);
    Delay.delay_us(30);
    let is_there = DISPLAY_DATA.is_any_high() || ASSUMES_DISPLAY;
    DISPLAY_DATA.set_output(true);
    is_there.then(|| {
        Hd44780::new(
            DISPLAY_RS,
            DISPLAY_E,
            const { [DISPLAY_D4, DISPLAY_D4.nth(1), DISPLAY_D4.nth(2), DISPLAY_D4.nth(3)] },
            Delay,
        )
        .ok()
        .map(|display| display.columns(DISPLAY_COLUMNS))
    })?
}

fn input<T>(read: impl FnOnce(&mut Inputs) -> T) -> Result<T, ErrorKind> {
    Inputs::with(read).ok_or(ErrorKind::NoDevice)
}

impl Controller for PahlBoard {
    fn millis(&mut self) -> u32 {
        input(|inputs| inputs.millis).unwrap_or(0)
    }

    fn set_relay(&mut self, relay: u8, is_on: bool) {
        FIRST_RELAY.nth(relay).set(is_on);
    }

    fn set_pwm(&mut self, channel: u8, duty: u8) {
        match channel {
            0 => self.pwm.ocr1a().write(|bits| bits.set(duty.into())),
            _ => self.pwm.ocr1b().write(|bits| bits.set(duty.into())),
        };
    }

    fn digital(&mut self, input: u8) -> bool {
        FIRST_DIGITAL.nth(input).is_any_high()
    }

    fn analogue(&mut self, channel: u8) -> u16 {
        input(|inputs| inputs.analogue[usize::from(channel % 4)]).unwrap_or(0)
    }

    fn tend(&mut self) {
        let millis = self.millis();
        self.thermometer.poll(millis);
    }

    fn terminal_waiting(&mut self) -> u8 {
        Line::waiting()
    }

    fn terminal_byte(&mut self) -> Result<Option<u8>, ErrorKind> {
        Ok(Line::take_through(|_| true))
    }

    /// Timer 2 toggles the pin. The finest prescaler that will do keeps the pitch within 1%.
    fn set_tone(&mut self, hertz: u16) -> Result<(), ErrorKind> {
        self.tone.tccr2a().write(|bits| bits.wgm2().ctc());
        self.tone.tccr2b().reset();
        // Without the timer, the pin must rest low: no current may flow through the speaker.
        Pins::new('d', 1 << 7).set(false);
        // These are twice the counts of a half period, for rounding. The clock selects 2 to 6 divide by 8, 32, 64, 128 and 256.
        let Some(doubled) = (CPU_HERTZ / 8).checked_div(hertz.into()) else { return Ok(()) };
        let (mut doubled, mut select) = (doubled as u16, 2);
        while doubled > 512 && select < 6 {
            (doubled, select) = (doubled >> if select == 2 { 2 } else { 1 }, select + 1);
        }
        self.tone.tccr2a().write(|bits| bits.wgm2().ctc().com2a().match_toggle());
        self.tone.ocr2a().write(|bits| bits.set((doubled.saturating_sub(1) / 2).min(255) as u8));
        self.tone.tcnt2().reset();
        self.tone.tccr2b().write(|bits| bits.cs2().set(select));
        Ok(())
    }

    fn count(&mut self) -> Result<u32, ErrorKind> {
        input(|inputs| inputs.pulses.count())
    }

    fn pulse_length(&mut self) -> Result<u32, ErrorKind> {
        input(|inputs| inputs.pulses.length())
    }

    fn frequency(&mut self) -> Result<u16, ErrorKind> {
        input(|inputs| inputs.pulses.frequency())
    }

    fn half_degrees(&mut self) -> Result<i16, ErrorKind> {
        self.thermometer.half_degrees().unwrap_or(Err(ErrorKind::ReadFailed))
    }

    fn show(&mut self, display: &Display) -> Result<(), ErrorKind> {
        self.display.as_mut().ok_or(ErrorKind::NoDevice)?.show(display)
    }

    fn key(&mut self) -> Result<Option<u8>, ErrorKind> {
        if self.has_keypad { input(|inputs| inputs.key.take()) } else { Err(ErrorKind::NoDevice) }
    }

    fn radio(&mut self) -> Result<Option<RadioTime>, ErrorKind> {
        input(|inputs| inputs.radio.take())?
    }
}
