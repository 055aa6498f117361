//! Compiles a script on the chip, with the hardware words and two of its own.
//!
//!     cargo +nightly build --release
//!     avrdude -p m328p -c arduino -P /dev/ttyACM0 -U flash:w:target/avr-none/release/compiler.elf:e
//!
//! An Uno keeps its own fuses. A bare chip needs these: a 16 MHz crystal, a reset below 4.3 V, and the EEPROM kept when it is
//! flashed. It has no JTAG.
//!
//!     avrdude -p m328p -c usbasp -B 10 -U lfuse:w:0xff:m -U hfuse:w:0xd1:m -U efuse:w:0xfc:m

#![no_std]
#![no_main]

use core::cell::Cell;

use critical_section::Mutex;
use ubasic::{Builder, Error, Status, basic_call, basic_var};
use ubasic_avr::{
    Access, Hardware,
    atmega328p::{Atmega, Clock, Eeprom, Serial, pac},
};

const CPU_HERTZ: u32 = 16_000_000;
/// Pins 0 and 1 of port d are the UART's.
const ACCESS: Access = Access::NONE.port('b').pins('d', 0b1111_1100).adc(0b11_1111).eeprom(0..128);
const MEMORY: usize = 1200;

ubasic_avr::words!(Hardware<Atmega>);
ubasic_avr::reserve_stack!(MEMORY + 550);

/// Turns a reading of the ADC into millivolts.
#[basic_call]
fn millivolts(reading: u16) -> u32 {
    u32::from(reading) * 5000 / 1024
}

/// An interrupt handler could share this.
#[basic_var]
static PRESSES: Mutex<Cell<u16>> = Mutex::new(Cell::new(0));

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
        let (mut serial, clock) = (Serial::new(chip.USART0, CPU_HERTZ, 9600), Clock::new(chip.TC0, CPU_HERTZ));
        if let Err(error) = run(Hardware::new(board, ACCESS), clock, &mut serial, &mut [0; MEMORY]) {
            _ = error.write_terse(&mut serial);
        }
    }
    halt()
}

/// The memory is in the caller's frame: AVR code grows where a frame has more than 64 bytes.
fn run(mut hardware: Hardware<Atmega>, mut clock: Clock, serial: &mut Serial, memory: &mut [u8]) -> Result<(), Error> {
    let builder = Builder::<i16>::with_state(&mut hardware).entropy(ubasic_avr::entropy);
    let mut script = builder.compile(ubasic::flash!(include_bytes!("../script.bas")), memory)?;
    loop {
        match script.run(serial, 1000)? {
            Status::Finished => return Ok(()),
            Status::Sleeping { millis } => clock.sleep(millis),
            Status::NeedsInput => _ = script.read_input(serial),
            _ => {}
        }
    }
}

fn halt() -> ! {
    loop {
        avr_device::asm::sleep();
    }
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    halt()
}
