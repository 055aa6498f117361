//! What interrupts keep up to date, so that nothing is missed while the script prints or saves.

use core::cell::RefCell;

use avr_device::interrupt::{self, Mutex};
use ubasic_avr::atmega1284p::pac;
use ubasic_plc::devices::{Dcf77, Ladder, Pulses};

use crate::{CPU_HERTZ, pins::Pins};

const RADIO: Pins = Pins::new('c', 1 << 7);
const RADIO_LED: Pins = Pins::new('b', 1 << 4);
const COUNTER: Pins = Pins::new('d', 1 << 3);
pub const KEYPAD_CHANNEL: u8 = 3;

const DELETE: u8 = 8;
const RETURN: u8 = 13;
pub const ESCAPE: u8 = 27;

/// Each key's lowest reading. docs/controller.md has the resistors: these lie halfway between theirs.
#[rustfmt::skip]
static KEYS: [(u16, u8); 20] = [
    (929, b'1'), (886, b'2'), (846, b'3'),   (797, DELETE), (753, b'+'),
    (707, b'4'), (654, b'5'), (608, b'6'),   (561, b'('),   (512, b'-'),
    (466, b'7'), (419, b'8'), (367, b'9'),   (321, b')'),   (279, b'*'),
    (233, b'.'), (189, b'0'), (150, RETURN), (112, ESCAPE), (60, b'/'),
];

pub struct Inputs {
    pub millis: u32,
    /// Ninths of a millisecond. A tick has forty.
    ninths: u8,
    pub pulses: Pulses,
    pub analogue: [u16; 4],
    /// It is left out while there is no keypad.
    ladder: Option<Ladder<'static>>,
    pub key: Option<u8>,
    pub radio: Dcf77,
}

static INPUTS: Mutex<RefCell<Inputs>> = Mutex::new(RefCell::new(Inputs {
    millis: 0,
    ninths: 0,
    pulses: Pulses::new(),
    analogue: [0; _],
    ladder: None,
    key: None,
    radio: Dcf77::new(),
}));

impl Inputs {
    /// Interrupts must be turned on afterwards.
    pub fn start(timer: pac::TC0, edges: pac::EXINT, _: pac::ADC) {
        const { assert!(CPU_HERTZ == Pulses::TICKS as u32 * 256 * 256) };
        RADIO.set(true);
        timer.tccr0b().write(|bits| bits.cs0().prescale_256());
        timer.timsk0().write(|bits| bits.toie0().set_bit());
        // SAFETY: every value is valid. INT0 and INT1 come at a rising edge.
        edges.eicra().write(|bits| unsafe { bits.bits(0b11_11) });
        // SAFETY: as above.
        edges.eimsk().write(|bits| unsafe { bits.bits(0b11) });
    }

    #[inline(always)]
    pub fn with<T>(act: impl FnOnce(&mut Self) -> T) -> Option<T> {
        interrupt::free(|section| INPUTS.borrow(section).try_borrow_mut().ok().map(|mut inputs| act(&mut inputs)))
    }

    pub fn watch_keypad(&mut self) {
        self.ladder = Some(Ladder::new(&KEYS));
    }
}

/// Starts a conversion against AVcc, at 115 kHz.
fn convert(channel: u8) {
    // SAFETY: `start` took the only other handle, and this runs only in interrupts.
    let adc = unsafe { pac::ADC::steal() };
    // SAFETY: channels 0 to 3 are pins.
    adc.admux().write(|bits| unsafe { bits.bits(0x40 | channel) });
    adc.adcsra().write(|bits| bits.aden().set_bit().adsc().set_bit().adie().set_bit().adps().prescaler_128());
}

#[avr_device::interrupt(atmega1284p)]
fn TIMER0_OVF() {
    convert(0);
    Inputs::with(|inputs| {
        let ninths = inputs.ninths + 40;
        let millis = if ninths >= 45 { 5 } else { 4 };
        (inputs.millis, inputs.ninths) = (inputs.millis.wrapping_add(millis.into()), ninths - millis * 9);
        inputs.pulses.tick(COUNTER.is_any_high());
        RADIO_LED.set(inputs.radio.sample(RADIO.is_any_high(), millis));
    });
}

// Each tick converts the four channels, one after the other.
#[avr_device::interrupt(atmega1284p)]
fn ADC() {
    // SAFETY: as in `convert`.
    let adc = unsafe { pac::ADC::steal() };
    let (channel, reading) = (adc.admux().read().bits() % 4, adc.adc().read().bits());
    Inputs::with(|inputs| {
        inputs.analogue[usize::from(channel)] = reading;
        if channel < KEYPAD_CHANNEL {
            convert(channel + 1);
        } else if let Some(ladder) = &mut inputs.ladder {
            inputs.key = ladder.sample(reading, 4).or(inputs.key);
        }
    });
}

#[avr_device::interrupt(atmega1284p)]
fn INT0() {
    Inputs::with(|inputs| inputs.pulses.frequency_rose());
}

#[avr_device::interrupt(atmega1284p)]
fn INT1() {
    Inputs::with(|inputs| inputs.pulses.counter_rose());
}
