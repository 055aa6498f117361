//! pahlbasic's controller on an ATmega1284P: connect a terminal at 9600 baud, with XON/XOFF for pasting.
//!
//!     cargo +nightly build --release
//!     avrdude -p m1284p -c usbasp -U flash:w:target/avr-none/release/pahl.elf:e
//!
//! It needs these fuses: a crystal at full swing, a reset below 4.3 V, no JTAG on the display's pins, and the EEPROM kept when
//! it is flashed.
//!
//!     avrdude -p m1284p -c usbasp -B 10 -U lfuse:w:0xf7:m -U hfuse:w:0xd1:m -U efuse:w:0xfc:m
//!
//! docs/controller.md says which devices it has.

#![no_std]
#![no_main]
#![feature(abi_avr_interrupt)]

mod board;

use ubasic::{
    Builder, Error, ErrorKind, Limits, Status,
    embedded_io::Write,
    shell::{Shell, ShellHost, Terminal, Typed},
    store::DeviceStore,
};
use ubasic_avr::atmega1284p::{Atmega, BufferedSerial, Eeprom, Serial, pac};
use ubasic_plc::{Controller, HasPlc, Plc};

use board::{Line, PahlBoard};

/// pahlbasic's own board has 14,745,600.
const CPU_HERTZ: u32 = 16_000_000;
const LIMITS: Limits = Limits::CHIP
    .gosub_depth(10)
    .for_depth(10)
    .nesting(10)
    .line_space(600)
    .line_cache(16)
    .text_space(400)
    .string_length(80);
/// For the program, and for the line at the prompt.
const TEXT: usize = 8192 + 87;
const STRING_BYTES: usize = 8 * 84;
const CTRL_C: u8 = 3;

struct Computer {
    plc: Plc<PahlBoard>,
    store: DeviceStore<Eeprom>,
}

ubasic_plc::words!(Computer);

impl HasPlc for Computer {
    type Controller = PahlBoard;

    fn plc(&mut self) -> &mut Plc<PahlBoard> {
        &mut self.plc
    }
}

impl ShellHost for Computer {
    type Store = DeviceStore<Eeprom>;

    fn store(&mut self) -> Result<&mut Self::Store, ErrorKind> {
        Ok(&mut self.store)
    }

    fn command(&mut self, line: &[u8], _: &mut impl Write) -> Option<Result<(), ErrorKind>> {
        matches!(line, b"format").then(|| self.store.format())
    }

    fn is_break_locked(&self) -> bool {
        self.plc.is_break_locked()
    }

    fn take_chained(&mut self) -> Option<u8> {
        self.plc.take_chained()
    }

    fn program_changed(&mut self, number: u8, free: usize) {
        self.plc.program_changed(number, free);
    }
}

#[avr_device::entry]
fn main() -> ! {
    let Some(chip) = pac::Peripherals::take() else { halt() };
    let eeprom = Eeprom::new(chip.EEPROM);
    let pins =
        Atmega { porta: chip.PORTA, portb: chip.PORTB, portc: chip.PORTC, portd: chip.PORTD, adc: chip.ADC, eeprom };
    let mut computer =
        Computer { plc: Plc::new(PahlBoard::new(pins, chip.TC0, chip.TC1)), store: DeviceStore::new(eeprom, 0) };
    Line::connect(BufferedSerial::new(Serial::new(chip.USART0, CPU_HERTZ, 9600)));
    start(&mut computer, &mut [0; TEXT], &mut [0; LIMITS.streaming_overhead::<f32>() + STRING_BYTES]);
    halt()
}

fn start(computer: &mut Computer, text: &mut [u8], memory: &mut [u8]) {
    let builder = ubasic_plc::connect(Builder::with_state(computer)).limits(LIMITS).terminal_echoes(true);
    if let Ok(shell) = &mut builder.shell(text, memory) {
        let mut console = Console { terminal: Terminal::new(Line), line: [0; _] };
        _ = shell.write_free(&mut console.terminal);
        let mut outcome = shell.autostart();
        loop {
            if let Err(error) = &outcome {
                _ = shell.report(error, &mut console.terminal);
            }
            outcome = console.take_turn(shell);
        }
    }
}

struct Console {
    terminal: Terminal<Line>,
    line: [u8; 80],
}

impl Console {
    fn take_turn(&mut self, shell: &mut Shell<'_, f32, Computer>) -> Result<(), Error> {
        match shell.run(&mut self.terminal, 20)? {
            Status::Finished | Status::NeedsInput => return self.read_line(shell),
            Status::Sleeping { millis } => pass_time(shell, millis),
            _ => {
                pass_time(shell, 0);
                shell.interpreter().retry();
            }
        }
        Ok(())
    }

    /// Relays go on blinking meanwhile.
    fn read_line(&mut self, shell: &mut Shell<'_, f32, Computer>) -> Result<(), Error> {
        if !shell.is_running() && Line::waiting() == 0 {
            _ = self.terminal.write(b">");
        }
        loop {
            match Line::take_through(|_| true).and_then(|byte| self.terminal.feed(byte, &mut self.line)) {
                Some(Typed::Line(line)) => return shell.enter(line, &mut self.terminal),
                Some(Typed::Break) => {
                    shell.interrupt();
                    return Ok(());
                }
                Some(_) => return Err(ErrorKind::StringTooLong.into()),
                None => ubasic_plc::poll(shell.interpreter()),
            }
        }
    }
}

/// While the break key is locked, Ctrl-C is a byte like any other.
fn pass_time(shell: &mut Shell<'_, f32, Computer>, millis: u32) {
    let start = shell.interpreter().state_mut().plc.controller.millis();
    loop {
        ubasic_plc::poll(shell.interpreter());
        let plc = &mut shell.interpreter().state_mut().plc;
        let is_over = plc.controller.millis().wrapping_sub(start) >= millis;
        if !plc.is_break_locked() && Line::take_through(|byte| byte == CTRL_C).is_some() && shell.interrupt() || is_over
        {
            return;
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
