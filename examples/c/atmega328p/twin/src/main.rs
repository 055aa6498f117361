//! What ../main.c does, with the same features, words and limits.

#![no_std]
#![no_main]

use core::sync::atomic::AtomicI16;

use ubasic::{Builder, Error, Limits, Status, basic_call, basic_statement, basic_var};
use ubasic_avr::atmega328p::{Serial, pac};

const SCRIPT: &[u8] = br#"10 print "ready"
20 if call("pressed") = 0 then 20
30 led 1 : presses = presses + 1
40 print "press", presses, "scores", scale(presses, 10)
50 if pressed = 1 then 50
60 led 0 : goto 20
"#;

fn chip() -> pac::Peripherals {
    // SAFETY: there is no interrupt, and each user has registers of its own.
    unsafe { pac::Peripherals::steal() }
}

#[basic_call]
fn scale(value: i16, factor: i16) -> i16 {
    value.wrapping_mul(factor)
}

#[basic_call]
fn pressed() -> bool {
    chip().PORTD.pind().read().pd2().bit_is_clear()
}

#[basic_statement]
fn led(is_on: bool) {
    avr_device::interrupt::free(|_| chip().PORTB.portb().modify(|_, pins| pins.pb5().bit(is_on)));
}

#[basic_var]
static PRESSES: AtomicI16 = AtomicI16::new(0);

#[unsafe(no_mangle)]
extern "C" fn main() -> ! {
    chip().PORTB.ddrb().modify(|_, pins| pins.pb5().set_bit());
    chip().PORTD.portd().modify(|_, pins| pins.pd2().set_bit());
    let mut serial = Serial::new(chip().USART0, 16_000_000, 9600);
    if let Err(error) = run(&mut serial, &mut [0; 800]) {
        _ = error.write_terse(&mut serial);
    }
    halt()
}

/// The memory is in the caller's frame: AVR code grows where a frame has more than 64 bytes.
#[inline(never)]
fn run(serial: &mut Serial, memory: &mut [u8]) -> Result<(), Error> {
    let mut script =
        Builder::<i16>::new().limits(Limits::CHIP.gosub_depth(10)).compile(ubasic::flash!(SCRIPT), memory)?;
    loop {
        match script.step(serial)? {
            Status::Finished => return Ok(()),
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
