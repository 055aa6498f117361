//! Runs the image of a modern script in place from flash, with a clock. No compiler is linked.
//!
//!     cargo +nightly build --release
//!     avrdude -p m328p -c arduino -P /dev/ttyACM0 -U flash:w:target/avr-none/release/modern.elf:e
//!
//! An Uno keeps its own fuses. A bare chip needs these: a 16 MHz crystal, a reset below 4.3 V, and the EEPROM kept when it is
//! flashed. It has no JTAG.
//!
//!     avrdude -p m328p -c usbasp -B 10 -U lfuse:w:0xff:m -U hfuse:w:0xd1:m -U efuse:w:0xfc:m

#![no_std]
#![no_main]

use ubasic::{Builder, Error, Limits, Status};
use ubasic_avr::{
    Access, Hardware,
    atmega328p::{Atmega, Clock, Eeprom, Serial, pac},
};

const CPU_HERTZ: u32 = 16_000_000;
/// `ubasic compile --number i16 script.bas` says what the script needs.
const MEMORY: usize = 200 + Limits::CHIP.overhead::<i16>();

ubasic_avr::words!(Hardware<Atmega>);
ubasic_avr::reserve_stack!(MEMORY + 350);

#[avr_device::entry]
fn main() -> ! {
    if let Some(chip) = pac::Peripherals::take() {
        let board = Atmega {
            portb: chip.PORTB,
            portc: chip.PORTC,
            portd: chip.PORTD,
            adc: chip.ADC,
            eeprom: Eeprom::new(chip.EEPROM),
        };
        let mut serial = Serial::new(chip.USART0, CPU_HERTZ, 9600);
        if let Err(error) =
            run(Hardware::new(board, Access::NONE.port('b')), Clock::new(chip.TC0, CPU_HERTZ), &mut serial)
        {
            _ = error.write_terse(&mut serial);
        }
    }
    halt()
}

fn run(mut hardware: Hardware<Atmega>, mut clock: Clock, serial: &mut Serial) -> Result<(), Error> {
    let (image, mut memory) = (ubasic::flash!(include_bytes!(concat!(env!("OUT_DIR"), "/script.ubc"))), [0; MEMORY]);
    let mut script = Builder::<i16>::with_state(&mut hardware).load(image, &mut memory)?;
    loop {
        match script.run(serial, 1000)? {
            Status::Finished => return Ok(()),
            Status::Sleeping { millis } => clock.sleep(millis),
            _ => {}
        }
    }
}

fn halt() -> ! {
    avr_device::interrupt::disable();
    loop {
        avr_device::asm::sleep();
    }
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    halt()
}
