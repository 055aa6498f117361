//! pahlbasic's controller on an ATmega1284P: connect a terminal at 9600 baud, or use `ubasic monitor` and `ubasic upload`.
//!
//!     cargo +nightly build --release
//!     avrdude -p m1284p -c usbasp -U flash:w:target/avr-none/release/pahl.elf:e
//!
//! It needs these fuses: a crystal at full swing, a reset below 4.3 V, no JTAG on the display's pins, and the EEPROM kept when
//! it is flashed.
//!
//!     avrdude -p m1284p -c usbasp -B 10 -U lfuse:w:0xf7:m -U hfuse:w:0xd1:m -U efuse:w:0xfc:m
//!
//! docs/controller.md has its pins and devices.

#![no_std]
#![no_main]
#![feature(abi_avr_interrupt)]
#![allow(static_mut_refs, reason = "`entry` lends the statics of `main` only once")]

mod board;
mod inputs;
mod line;
mod pins;
mod stores;

use ubasic::{
    Builder, Error, ErrorKind, Limits, Status,
    embedded_io::Write,
    shell::{Shell, ShellHost, Terminal, Typed},
    store::Store,
    upload::Request,
};
use ubasic_avr::atmega1284p::{BufferedSerial, Eeprom, Serial, pac};
use ubasic_plc::{Controller, HasPlc, Plc};

use crate::{
    board::PahlBoard,
    inputs::{ESCAPE, Inputs},
    line::Line,
    pins::EepromBus,
    stores::Stores,
};

const CPU_HERTZ: u32 = 14_745_600;
const LIMITS: Limits = Limits::CHIP
    .gosub_depth(10)
    .for_depth(10)
    .nesting(10)
    .line_space(600)
    .line_cache(16)
    .text_space(400)
    .string_length(80);
/// For the program, and for the line at the prompt.
const TEXT_BYTES: usize = 8192 + 87;
const STRING_BYTES: usize = 8 * 84;
const CTRL_C: u8 = 3;
/// For so long after a reset, Ctrl-C or the keypad's esc keeps the stored program from starting.
const ESCAPE_MILLIS: u32 = 1500;
/// After so long, an upload counts as cut off, and the program starts again.
const SILENCE_MILLIS: u32 = 5000;
/// By then a radio clock's pulse has ended, which shows that there is one.
const SETTLING_MILLIS: u32 = 300;
/// An echo takes as long as the line took to come. Only without it does the shell catch up with a paste that never pauses.
const MOST_BACKLOG: u8 = 20;

struct Computer {
    plc: Plc<PahlBoard>,
    store: Stores,
}

ubasic_plc::words!(Computer);
ubasic_avr::reserve_stack!(3500);

impl HasPlc for Computer {
    type Controller = PahlBoard;

    fn plc(&mut self) -> &mut Plc<PahlBoard> {
        &mut self.plc
    }
}

impl ShellHost for Computer {
    type Store = Stores;

    fn store(&mut self) -> Result<&mut Self::Store, ErrorKind> {
        Ok(&mut self.store)
    }

    fn command(&mut self, line: &[u8], _: &mut impl Write) -> Option<Result<(), ErrorKind>> {
        match line.strip_prefix(b"format")? {
            [] => Some(self.store.inside.format()),
            b" ext" => Some(self.store.outside.format()),
            _ => None,
        }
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
    static mut TEXT: [u8; TEXT_BYTES] = [0; _];
    static mut MEMORY: [u8; LIMITS.streaming_overhead::<f32>() + STRING_BYTES] = [0; _];

    let Some(chip) = pac::Peripherals::take() else { halt() };
    // `sleep` then idles until the next interrupt, which is at most a tick away.
    chip.CPU.smcr().write(|bits| bits.se().set_bit());
    let store = Stores::new(Eeprom::new(chip.EEPROM), EepromBus::new(chip.SPI));
    Inputs::start(chip.TC0, chip.EXINT, chip.ADC);
    Line::connect(BufferedSerial::new(Serial::new(chip.USART0, CPU_HERTZ, 9600)));
    let mut computer = Computer { plc: Plc::new(PahlBoard::new(chip.TC1, chip.TC2)), store };
    start(&mut computer, TEXT, MEMORY, &mut Console { terminal: Terminal::new(Line), line: [0; _] });
    halt()
}

// AVR code grows where a frame has more than 64 bytes. So what is large lies in the frames of functions that do little else.
#[inline(never)]
fn start(computer: &mut Computer, text: &mut [u8], memory: &mut [u8], console: &mut Console) {
    let builder = ubasic_plc::connect(Builder::with_state(computer)).limits(LIMITS).terminal_echoes(true);
    if let Ok(shell) = &mut builder.shell(text, memory) {
        console.converse(shell);
    }
}

struct Console {
    terminal: Terminal<Line>,
    line: [u8; 80],
}

impl Console {
    #[inline(never)]
    fn converse(&mut self, shell: &mut Shell<'_, f32, Computer>) {
        _ = shell.write_free(&mut self.terminal);
        let mut outcome = if may_start(shell) { shell.autostart() } else { Ok(()) };
        loop {
            if let Err(error) = &outcome {
                _ = shell.report(error, &mut self.terminal);
            }
            outcome = self.take_turn(shell);
        }
    }

    fn take_turn(&mut self, shell: &mut Shell<'_, f32, Computer>) -> Result<(), Error> {
        match shell.run(&mut self.terminal, 20)? {
            Status::Finished | Status::NeedsInput => return self.read_line(shell),
            Status::Sleeping { millis } => pass_time(shell, millis),
            status => {
                pass_time(shell, (status == Status::Waiting).into());
                shell.interpreter().retry();
            }
        }
        Ok(())
    }

    /// Relays go on blinking meanwhile.
    #[inline(never)]
    fn read_line(&mut self, shell: &mut Shell<'_, f32, Computer>) -> Result<(), Error> {
        let backlog = Line::waiting();
        if !shell.is_running() && backlog == 0 {
            _ = self.terminal.write(b">");
        }
        self.terminal.echoes = backlog <= MOST_BACKLOG;
        let start = millis_of(shell);
        loop {
            let Some(byte) = Line::take_through(|_| true) else {
                if shell.is_uploading() && millis_of(shell).wrapping_sub(start) > SILENCE_MILLIS {
                    return shell.end_upload();
                }
                ubasic_plc::poll(shell.interpreter());
                avr_device::asm::sleep();
                continue;
            };
            match self.terminal.feed(byte, &mut self.line) {
                // While a program waits for `input`, it may have locked the break key.
                Some(Typed::Line(line))
                    if !shell.is_running()
                        && let Some(request) = Request::parse(line) =>
                {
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

fn millis_of(shell: &mut Shell<'_, f32, Computer>) -> u32 {
    shell.interpreter().state_mut().plc.controller.millis()
}

/// While the break key is locked, Ctrl-C is a byte like any other.
fn pass_time(shell: &mut Shell<'_, f32, Computer>, millis: u32) {
    let start = millis_of(shell);
    loop {
        ubasic_plc::poll(shell.interpreter());
        let is_over = millis_of(shell).wrapping_sub(start) >= millis;
        let plc = &shell.interpreter().state().plc;
        if !plc.is_break_locked() && Line::take_through(|byte| byte == CTRL_C).is_some() && shell.interrupt() || is_over
        {
            return;
        }
        avr_device::asm::sleep();
    }
}

/// Waits for the devices' first readings. A stored program may lock the break key, so this is the chance to escape it.
fn may_start(shell: &mut Shell<'_, f32, Computer>) -> bool {
    let has_program = matches!(shell.interpreter().state_mut().store.autostart(), Ok(Some(_)));
    let mut is_escaped = false;
    loop {
        let board = &mut shell.interpreter().state_mut().plc.controller;
        board.tend();
        is_escaped |=
            has_program && (Line::take_through(|byte| byte == CTRL_C).is_some() || board.key() == Ok(Some(ESCAPE)));
        let least = if has_program && !is_escaped { ESCAPE_MILLIS } else { SETTLING_MILLIS };
        if board.millis() >= if board.thermometer.half_degrees().is_some() { least } else { 2 * ESCAPE_MILLIS } {
            return !is_escaped;
        }
        avr_device::asm::sleep();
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
