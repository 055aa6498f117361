//! Runs the image in its slot on the portable loop, on the assembly from flash and on the assembly from RAM, while a timer
//! interrupts. It writes a line for each, of what every turn has left, and then how often the timer came.

#![no_std]
#![no_main]
#![feature(abi_avr_interrupt)]

#[path = "../../harness/src/slot.rs"]
#[allow(dead_code, reason = "the image needs the RAM that the harness gives a script")]
mod slot;

use core::{cell::Cell, convert::Infallible, hint::black_box};

use avr_device::interrupt::{self, Mutex};
use ubasic::{
    Arithmetic, Builder, ErrorKind, Limits, Source, Status,
    embedded_io::{ErrorType, Write},
};
use ubasic_avr::atmega328p::{Serial, pac};

const LIMITS: Limits = Limits::CHIP.for_depth(5).array_space(24);
const MEMORY: usize = LIMITS.overhead::<i16>() + 64;
/// The fuel of each turn. The loop counts it in slices of 255 or 256.
const TURNS: [usize; 9] = [1, 2, 3, 7, 255, 256, 257, 20, 1100];

/// The same numbers, but the assembly cannot know that.
struct Portable;

impl Arithmetic for Portable {
    type Number = i16;
}

static INTERRUPTS: Mutex<Cell<u16>> = Mutex::new(Cell::new(0));

// Its multiplication changes r0, r1 and the flags.
#[avr_device::interrupt(atmega328p)]
fn TIMER2_COMPA() {
    interrupt::free(|section| INTERRUPTS.borrow(section).update(|count| count.saturating_add(1)));
    black_box(black_box(201u8).wrapping_mul(black_box(77)));
}

/// What a script prints can be far too long to send.
struct Digest(u16);

impl Digest {
    #[inline(never)]
    fn add(&mut self, number: i16) {
        self.0 = self.0.wrapping_mul(259).wrapping_add(number.cast_unsigned());
    }
}

impl ErrorType for Digest {
    type Error = Infallible;
}

impl Write for Digest {
    fn write(&mut self, bytes: &[u8]) -> Result<usize, Infallible> {
        bytes.iter().for_each(|&byte| self.add(byte.into()));
        Ok(bytes.len())
    }

    fn flush(&mut self) -> Result<(), Infallible> {
        Ok(())
    }
}

#[inline(never)]
fn show(serial: &mut Serial, number: u16) {
    let digit = |shift: u8| b"0123456789abcdef"[usize::from(number >> shift & 15)];
    _ = serial.write_all(&[digit(12), digit(8), digit(4), digit(0), b' ']);
}

#[inline(never)]
fn trace<A: Arithmetic<Number = i16>>(image: impl Source, serial: &mut Serial) {
    let (memory, mut digest) = (&mut [0; MEMORY], Digest(0));
    let ended = Builder::<A>::new().limits(LIMITS).load(image, memory).and_then(|mut script| {
        for fuel in TURNS {
            let status = script.run(&mut digest, fuel);
            for letter in ['a', 'b', 'c', 'd', 'i', 'j', 'k', 'v', 'w'] {
                digest.add(script.variable(letter).unwrap_or(0));
                script.array_mut(letter).into_iter().flatten().for_each(|element| digest.add(*element));
            }
            show(serial, digest.0);
            // Whether an instruction that is not there takes fuel differs among the portable builds too.
            if !status.as_ref().is_err_and(|error| error.kind() == ErrorKind::ReadFailed) {
                show(serial, script.fuel_left() as u16);
            }
            if status? != Status::Running {
                return Ok(());
            }
        }
        Err(script.abort(ErrorKind::StepLimit))
    });
    _ = match ended {
        Ok(()) => serial.write_all(b"\n").is_ok(),
        Err(error) => error.write_terse(serial).is_ok(),
    };
}

#[unsafe(no_mangle)]
extern "C" fn main() -> ! {
    // SAFETY: nothing else takes the peripherals.
    let chip = unsafe { pac::Peripherals::steal() };
    let mut serial = Serial::new(chip.USART0, 16_000_000, 1_000_000);
    // Every 8 × 37 cycles, which no loop keeps step with for long.
    chip.TC2.tccr2a().write(|timer| timer.wgm2().ctc());
    chip.TC2.tccr2b().write(|timer| timer.cs2().prescale_8());
    chip.TC2.ocr2a().write(|timer| timer.set(36));

    let mut in_flash = ubasic::flash!(&slot::BLANK);
    let mut in_ram = [0; slot::SCRIPT_FLASH];
    in_ram.iter_mut().enumerate().for_each(|(offset, byte)| *byte = in_flash.byte(offset).unwrap_or(0));
    trace::<Portable>(in_flash, &mut serial);
    chip.TC2.timsk2().write(|timer| timer.ocie2a().set_bit());
    // SAFETY: this is in no critical section.
    unsafe { interrupt::enable() };
    trace::<i16>(in_flash, &mut serial);
    trace::<i16>(&in_ram[..], &mut serial);
    interrupt::disable();
    show(&mut serial, interrupt::free(|section| INTERRUPTS.borrow(section).get()));
    halt()
}

/// Sleeping with interrupts off ends the simulation.
fn halt() -> ! {
    loop {
        avr_device::asm::sleep();
    }
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    halt()
}
