//! Takes a script or an image over the UART, keeps it in the EEPROM, and starts it at every reset.
//!
//!     cargo +nightly build --release
//!     avrdude -p m328p -c arduino -P /dev/ttyACM0 -U flash:w:target/avr-none/release/loader.elf:e
//!     stty -F /dev/ttyACM0 9600 raw -hupcl
//!     (cat blink.bas; printf '\4') > /dev/ttyACM0
//!
//! An Uno keeps its own fuses. A bare chip needs these: a 16 MHz crystal, a reset below 4.3 V, and the EEPROM kept when it is
//! flashed. It has no JTAG.
//!
//!     avrdude -p m328p -c usbasp -B 10 -U lfuse:w:0xff:m -U hfuse:w:0xd1:m -U efuse:w:0xfc:m
//!
//! A script ends in Ctrl-D; an image, compiled with `--int 16`, knows its length. A program replaces
//! the old one only when all of it has come and it compiles or loads.

#![no_std]
#![no_main]

use ubasic::{
    Builder, Error, ErrorKind, Interpreter, Program, Status,
    embedded_io::Write,
    store::{DeviceStore, Store},
};
use ubasic_avr::{
    Access, Hardware,
    atmega328p::{Atmega, BufferedSerial, Clock, Eeprom, Serial, pac},
};

const CPU_HERTZ: u32 = 16_000_000;
/// Scripts have the start of the EEPROM. The store has the rest, with room for an old and a new program.
const STORE_START: u16 = 32;
const LARGEST_PROGRAM: usize = 456;
const ACCESS: Access = Access::NONE.port('b').port('c').pins('d', 0b1111_1100).adc(0xff).eeprom(0..STORE_START);

const END_OF_SCRIPT: u8 = 4;
const IMAGE_MARK: u8 = 0x89;
const SILENCE_MILLIS: u32 = 1000;

ubasic_avr::words!(Hardware<Atmega>);

struct Terminal {
    serial: BufferedSerial,
    clock: Clock,
}

#[avr_device::entry]
fn main() -> ! {
    let Some(chip) = pac::Peripherals::take() else { halt() };
    let eeprom = Eeprom::new(chip.EEPROM);
    let mut hardware = Hardware::new(
        Atmega { portb: chip.PORTB, portc: chip.PORTC, portd: chip.PORTD, adc: chip.ADC, eeprom },
        ACCESS,
    );
    let serial = BufferedSerial::new(Serial::new(chip.USART0, CPU_HERTZ, 9600));
    let mut terminal = Terminal { serial, clock: Clock::new(chip.TC0, CPU_HERTZ) };
    let (mut store, mut program, mut memory) = (DeviceStore::new(eeprom, STORE_START), [0; LARGEST_PROGRAM], [0; 900]);
    loop {
        if let Ok(len) = store.load(0, &mut program) {
            let ended = start(program.get(..len).unwrap_or_default(), &mut hardware, &mut memory, Some(&mut terminal));
            terminal.report(ended);
        }
        let stored = terminal.receive(&mut program).map_err(Error::from).and_then(|program| {
            start(program, &mut hardware, &mut memory, None)?;
            if store.autostart() == Err(ErrorKind::NotAStore) {
                store.format()?;
            }
            store.save(b"", program)?;
            b"stored\n".chunks(1).for_each(|byte| _ = terminal.serial.write(byte));
            Ok(())
        });
        terminal.report(stored);
    }
}

/// Checks a program, and with a terminal also runs it.
fn start(
    program: &[u8],
    hardware: &mut Hardware<Atmega>,
    memory: &mut [u8],
    terminal: Option<&mut Terminal>,
) -> Result<(), Error> {
    let builder = Builder::<i16>::with_state(hardware);
    if program.first() == Some(&IMAGE_MARK) {
        let mut script = builder.load(program, memory)?;
        terminal.map_or(Ok(()), |terminal| terminal.run(&mut script))
    } else {
        let mut script = builder.compile(program, memory)?;
        terminal.map_or(Ok(()), |terminal| terminal.run(&mut script))
    }
}

impl Terminal {
    /// Runs a script until it ends or a transfer begins.
    fn run(&mut self, script: &mut Interpreter<'_, i16, impl Program, Hardware<Atmega>>) -> Result<(), Error> {
        while self.serial.waiting() == 0 {
            match script.run(&mut self.serial, 20)? {
                Status::Finished => break,
                Status::Sleeping { millis } => _ = self.wait_for_byte(millis),
                _ => {}
            }
        }
        Ok(())
    }

    fn wait_for_byte(&mut self, millis: u32) -> bool {
        self.clock.sleep_unless(millis, || self.serial.waiting() > 0)
    }

    fn receive<'a>(&mut self, buffer: &'a mut [u8]) -> Result<&'a [u8], ErrorKind> {
        while self.serial.waiting() == 0 {}
        let mut len = 0;
        while self.wait_for_byte(SILENCE_MILLIS)
            && let Some(byte) = self.serial.take_through(|_| true)
        {
            // What does not fit is still taken, or its tail would pass for the next program.
            let Some(slot) = buffer.get_mut(len) else { continue };
            (*slot, len) = (byte, len + 1);
            let whole = match *buffer {
                // The header says where the checksum is, and that is the last four bytes.
                [IMAGE_MARK, ..] => buffer
                    .get(20..)
                    .and_then(<[u8]>::first_chunk)
                    .map(|&at| usize::from_le_bytes(at).wrapping_add(4))
                    .filter(|&end| len > 24 && len == end),
                _ => (byte == END_OF_SCRIPT).then_some(len - 1),
            };
            if let Some(len) = whole {
                return buffer.get(..len).ok_or(ErrorKind::OutOfMemory);
            }
        }
        Err(if len == buffer.len() { ErrorKind::OutOfMemory } else { ErrorKind::EndOfInput })
    }

    fn report(&mut self, result: Result<(), Error>) {
        if let Err(error) = result {
            _ = error.write_terse(&mut self.serial);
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
