//! Takes a script or an image from `ubasic upload`, keeps it in the EEPROM, and starts it at every reset.
//!
//!     cargo +nightly build --release
//!     avrdude -p m328p -c arduino -P /dev/ttyACM0 -U flash:w:target/avr-none/release/loader.elf:e
//!     ubasic upload blink.bas --port /dev/ttyACM0
//!
//! An Uno keeps its own fuses. A bare chip needs these: a 16 MHz crystal, a reset below 4.3 V, and the EEPROM kept when it is
//! flashed. It has no JTAG.
//!
//!     avrdude -p m328p -c usbasp -B 10 -U lfuse:w:0xff:m -U hfuse:w:0xd1:m -U efuse:w:0xfc:m

#![no_std]
#![no_main]
#![allow(static_mut_refs, reason = "`entry` lends the statics of `main` only once")]

use ubasic::{
    Builder, Error, ErrorKind, Interpreter, Program, Status,
    embedded_io::Write,
    shell::{Terminal, Typed},
    store::{DeviceStore, Store},
    upload::{Request, Target},
};
use ubasic_avr::{
    Access, Hardware,
    atmega328p::{Atmega, BufferedSerial, Clock, Eeprom, Serial, pac},
};

const CPU_HERTZ: u32 = 16_000_000;
/// Scripts have the start of the EEPROM. The store has the rest, with room for an old and a new program.
const STORE_START: u16 = 32;
const LARGEST_PROGRAM: usize = 456;

const IMAGE_MARK: u8 = 0x89;
/// After so long, an upload counts as cut off, and the stored program starts again.
const SILENCE_MILLIS: u32 = 5000;

ubasic_avr::words!(Hardware<Atmega>);
ubasic_avr::reserve_stack!(520);

// A word of your own goes here.

struct Loader<'a> {
    hardware: Hardware<Atmega>,
    store: DeviceStore<Eeprom>,
    program: &'a mut [u8],
    memory: &'a mut [u8],
}

struct Port {
    terminal: Terminal<BufferedSerial>,
    clock: Clock,
    /// The length of a request in `line` that has not been served.
    request: Option<usize>,
    line: [u8; 64],
}

#[avr_device::entry]
fn main() -> ! {
    // As statics, these count in the linker's check of the RAM.
    static mut PROGRAM: [u8; LARGEST_PROGRAM] = [0; _];
    static mut MEMORY: [u8; 900] = [0; _];

    let Some(chip) = pac::Peripherals::take() else { halt() };
    let eeprom = Eeprom::new(chip.EEPROM);
    let board = Atmega { portb: chip.PORTB, portc: chip.PORTC, portd: chip.PORTD, adc: chip.ADC, eeprom };
    let terminal = Terminal::new(BufferedSerial::new(Serial::new(chip.USART0, CPU_HERTZ, 9600)));
    let mut port = Port { terminal, clock: Clock::new(chip.TC0, CPU_HERTZ), request: None, line: [0; _] };
    port.terminal.echoes = false;
    // A constant would be in RAM twice.
    let access = Access::NONE.port('b').port('c').pins('d', 0b1111_1100).adc(0xff).eeprom(0..STORE_START);
    let mut loader = Loader {
        hardware: Hardware::new(board, access),
        store: DeviceStore::new(eeprom, STORE_START),
        program: PROGRAM,
        memory: MEMORY,
    };
    loop {
        if let Ok(len) = loader.store.load(0, loader.program)
            && let Err(error) = loader.start(len, Some(&mut port))
        {
            _ = error.write_terse(&mut port.terminal);
        }
        while !port.has_request() {}
        while port.wait_for_request(SILENCE_MILLIS) && !port.serve(&mut loader) {}
    }
}

impl Loader<'_> {
    /// Checks the program, and with a port also runs it.
    fn start(&mut self, len: usize, port: Option<&mut Port>) -> Result<(), Error> {
        let (builder, program) =
            (Builder::<i16>::with_state(&mut self.hardware), self.program.get(..len).unwrap_or_default());
        if program.first() == Some(&IMAGE_MARK) {
            let mut script = builder.load(program, self.memory)?;
            port.map_or(Ok(()), |port| port.run(&mut script))
        } else {
            let mut script = builder.compile(program, self.memory)?;
            port.map_or(Ok(()), |port| port.run(&mut script))
        }
    }
}

impl Target for Loader<'_> {
    type Store = DeviceStore<Eeprom>;
    const TAKES_IMAGES: bool = true;

    fn parts(&mut self) -> Result<(&mut [u8], &mut Self::Store), ErrorKind> {
        Ok((self.program, &mut self.store))
    }

    fn write_manifest(&mut self, output: &mut impl Write) -> Result<(), Error> {
        Builder::<i16>::with_state(&mut self.hardware).write_manifest(output)
    }

    /// A used board may hold anything, and a loader has no prompt at which to type `format`.
    fn check(&mut self, len: usize) -> Result<(), Error> {
        self.start(len, None)?;
        if self.store.autostart() == Err(ErrorKind::NotAStore) {
            self.store.format()?;
        }
        Ok(())
    }
}

impl Port {
    /// Runs a script until it ends or an upload begins.
    fn run(&mut self, script: &mut Interpreter<'_, i16, impl Program, Hardware<Atmega>>) -> Result<(), Error> {
        while !self.has_request() {
            match script.run(&mut self.terminal, 20)? {
                Status::Finished => break,
                Status::Sleeping { millis } => _ = self.wait_for_request(millis),
                _ => {}
            }
        }
        Ok(())
    }

    fn has_request(&mut self) -> bool {
        self.wait_for_request(0)
    }

    /// All else that comes is passed over.
    fn wait_for_request(&mut self, millis: u32) -> bool {
        let mut has_come = || {
            while self.request.is_none()
                && let Some(byte) = self.terminal.output.take_through(|_| true)
            {
                if let Some(Typed::Line(line)) = self.terminal.feed(byte, &mut self.line) {
                    self.request = Request::parse(line).map(|_| line.len());
                }
            }
            self.request.is_some()
        };
        has_come() || self.clock.sleep_unless(millis, has_come)
    }

    /// Gives true at the end of an upload.
    fn serve(&mut self, loader: &mut Loader<'_>) -> bool {
        let request = self.request.take().and_then(|len| Request::parse(self.line.get(..len)?));
        request.is_some_and(|request| request.serve(loader, &mut self.terminal))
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
