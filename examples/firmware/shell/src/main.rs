//! A BASIC computer on an ATmega328P: connect a terminal at 9600 baud, or use `ubasic monitor` and `ubasic upload`.
//!
//!     cargo +nightly build --release      # or: --no-default-features --features tiny
//!     avrdude -p m328p -c arduino -P /dev/ttyACM0 -U flash:w:target/avr-none/release/shell.elf:e
//!
//! An Uno keeps its own fuses. A bare chip needs these: a 16 MHz crystal, a reset below 4.3 V, and the EEPROM kept when it is
//! flashed. It has no JTAG.
//!
//!     avrdude -p m328p -c usbasp -B 10 -U lfuse:w:0xff:m -U hfuse:w:0xd1:m -U efuse:w:0xfc:m
//!
//! `save 1` keeps the program in the EEPROM and starts it at every reset.

#![no_std]
#![no_main]
#![allow(static_mut_refs, reason = "`entry` lends the statics of `main` only once")]

use ubasic::{
    Builder, Dialect, Error, ErrorKind, Limits, Status,
    embedded_io::Write,
    shell::{Shell, ShellHost, Terminal, Typed},
    store::DeviceStore,
    upload::Request,
};
use ubasic_avr::{
    Access, Hardware, HasHardware,
    atmega328p::{Atmega, BufferedSerial, Clock, Eeprom, Serial, pac},
};

#[cfg(feature = "classic")]
type Number = i16;
#[cfg(feature = "classic")]
const DIALECT: Dialect = Dialect::Classic;
#[cfg(feature = "classic")]
const LIMITS: Limits = Limits::CHIP.nesting(3).for_depth(3).line_space(85).line_cache(2);
#[cfg(feature = "classic")]
const ARRAY_BYTES: usize = 32;
#[cfg(feature = "classic")]
ubasic_avr::reserve_stack!(660);

#[cfg(feature = "tiny")]
type Number = i32;
#[cfg(feature = "tiny")]
const DIALECT: Dialect = Dialect::Tiny;
#[cfg(feature = "tiny")]
const LIMITS: Limits = Limits::CHIP.nesting(3).line_space(80).line_cache(2).gosub_depth(0).for_depth(0).text_space(40);
#[cfg(feature = "tiny")]
const ARRAY_BYTES: usize = 0;
#[cfg(feature = "tiny")]
ubasic_avr::reserve_stack!(765);

const CPU_HERTZ: u32 = 16_000_000;
/// For the program, and for the line at the prompt.
const TEXT_BYTES: usize = 768 + 87;
/// Scripts have the start of the EEPROM, and the store has the rest.
const STORE_START: u16 = 32;
const CTRL_C: u8 = 3;
/// After so long, an upload counts as cut off, and the program starts again.
const SILENCE_MILLIS: u32 = 5000;
/// An echo takes as long as the line took to come. Only without it does the shell catch up with a paste that never pauses.
const MOST_BACKLOG: u8 = 20;

struct Computer {
    hardware: Hardware<Atmega>,
    store: DeviceStore<Eeprom>,
}

ubasic_avr::words!(Computer);

impl HasHardware for Computer {
    type Board = Atmega;

    fn hardware(&mut self) -> &mut Hardware<Atmega> {
        &mut self.hardware
    }
}

impl ShellHost for Computer {
    type Store = DeviceStore<Eeprom>;

    fn store(&mut self) -> Result<&mut Self::Store, ErrorKind> {
        Ok(&mut self.store)
    }

    /// `format` makes a store of an EEPROM that holds something else.
    fn command(&mut self, line: &[u8], _: &mut impl Write) -> Option<Result<(), ErrorKind>> {
        matches!(line, b"format").then(|| self.store.format())
    }
}

struct Console {
    terminal: Terminal<BufferedSerial>,
    clock: Clock,
}

#[avr_device::entry]
fn main() -> ! {
    // As statics, these count in the linker's check of the RAM.
    static mut TEXT: [u8; TEXT_BYTES] = [0; _];
    static mut MEMORY: [u8; LIMITS.streaming_overhead::<Number>() + ARRAY_BYTES] = [0; _];

    let Some(chip) = pac::Peripherals::take() else { halt() };
    let eeprom = Eeprom::new(chip.EEPROM);
    let board = Atmega { portb: chip.PORTB, portc: chip.PORTC, portd: chip.PORTD, adc: chip.ADC, eeprom };
    // A constant would be in RAM twice.
    let access = Access::NONE.port('b').port('c').pins('d', 0b1111_1100).adc(0xff).eeprom(0..STORE_START);
    let mut computer =
        Computer { hardware: Hardware::new(board, access), store: DeviceStore::new(eeprom, STORE_START) };
    let terminal = Terminal::new(BufferedSerial::new(Serial::new(chip.USART0, CPU_HERTZ, 9600)));
    let mut console = Console { terminal, clock: Clock::new(chip.TC0, CPU_HERTZ) };
    if let Ok(shell) = &mut open(&mut computer, TEXT, MEMORY) {
        _ = shell.write_free(&mut console.terminal);
        let mut outcome = shell.autostart();
        loop {
            if let Err(error) = &outcome {
                _ = shell.report(error, &mut console.terminal);
            }
            console.run(shell);
            outcome = console.read_line(shell);
        }
    }
    halt()
}

// The frame of `main` is under all others. So its work is in functions whose frames are not on the stack together.
#[inline(never)]
fn open<'m>(
    computer: &'m mut Computer,
    text: &'m mut [u8],
    memory: &'m mut [u8],
) -> Result<Shell<'m, Number, Computer>, Error> {
    Builder::with_state(computer).dialect(DIALECT).limits(LIMITS).terminal_echoes(true).shell(text, memory)
}

impl Console {
    /// Runs the program until a line is wanted.
    #[inline(never)]
    fn run(&mut self, shell: &mut Shell<'_, Number, Computer>) {
        loop {
            match shell.run(&mut self.terminal, 20) {
                Ok(Status::Finished | Status::NeedsInput) => return,
                Ok(status) => {
                    let millis = if let Status::Sleeping { millis } = status { millis } else { 0 };
                    let is_break: fn(u8) -> bool = |byte| byte == CTRL_C || cfg!(feature = "any-key") && byte != b'\n';
                    let mut is_broken = || self.terminal.output.take_through(is_break).is_some() && shell.interrupt();
                    _ = is_broken() || self.clock.sleep_unless(millis, is_broken);
                }
                Err(error) => _ = shell.report(&error, &mut self.terminal),
            }
        }
    }

    #[inline(never)]
    fn read_line(&mut self, shell: &mut Shell<'_, Number, Computer>) -> Result<(), Error> {
        let mut line = [0; 64];
        let backlog = self.terminal.output.waiting();
        if !shell.is_running() && backlog == 0 {
            _ = self.terminal.write(b">");
        }
        self.terminal.echoes = backlog <= MOST_BACKLOG;
        loop {
            let Some(byte) = self.terminal.output.take_through(|_| true) else {
                if shell.is_uploading()
                    && !self.clock.sleep_unless(SILENCE_MILLIS, || self.terminal.output.waiting() > 0)
                {
                    return shell.end_upload();
                }
                continue;
            };
            match self.terminal.feed(byte, &mut line) {
                Some(Typed::Line(line)) if let Some(request) = Request::parse(line) => {
                    return shell.serve(request, &mut self.terminal);
                }
                Some(Typed::Line(line)) => return shell.enter(line, &mut self.terminal),
                Some(Typed::Break) => {
                    shell.interrupt();
                    return Ok(());
                }
                Some(typed) => {
                    return Err(if matches!(typed, Typed::TooLong) {
                        ErrorKind::StringTooLong
                    } else {
                        ErrorKind::ReadFailed
                    }
                    .into());
                }
                None => {}
            }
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
