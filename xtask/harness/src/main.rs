//! Runs the script or image that the xtask has patched into its flash, and then halts.

#![no_std]
#![no_main]

#[cfg(feature = "conformance")]
#[path = "../../../tests/conformance/host.rs"]
mod host;
mod slot;

use ubasic::{Builder, Interpreter, Limits, Program, Status};
use ubasic_avr::atmega328p::{Serial, pac};

core::cfg_select! {
    feature = "int32" => { type Number = i32; }
    feature = "f32" => { type Number = f32; }
    feature = "f64" => { type Number = f64; }
    _ => { type Number = i16; }
}

#[cfg(not(feature = "conformance"))]
const LIMITS: Limits = Limits::CHIP.line_space(400);
#[cfg(feature = "conformance")]
const LIMITS: Limits = host::LIMITS;

#[cfg(not(feature = "stream"))]
const MEMORY: usize = LIMITS.overhead::<Number>() + slot::SCRIPT_MEMORY;
#[cfg(feature = "stream")]
const MEMORY: usize = LIMITS.streaming_overhead::<Number>() + slot::SCRIPT_MEMORY * 5 / 9;

const CPU_HERTZ: u32 = 16_000_000;

#[cfg(all(feature = "call", not(feature = "conformance")))]
#[ubasic::basic_call]
fn half(number: i16) -> i16 {
    number >> 1
}

#[cfg(feature = "conformance")]
ubasic_avr::words!(ubasic_avr::Hardware<ubasic_avr::atmega328p::Atmega>);

#[unsafe(no_mangle)]
extern "C" fn main() -> ! {
    // SAFETY: nothing else takes the peripherals.
    let mut serial = Serial::new(unsafe { pac::USART0::steal() }, CPU_HERTZ, 1_000_000);
    run(&mut serial, &mut [0; MEMORY]);
    halt()
}

/// The memory is in the caller's frame: AVR code grows where a frame has more than 64 bytes.
#[inline(never)]
fn run(serial: &mut Serial, memory: &mut [u8; MEMORY]) {
    #[cfg(feature = "conformance")]
    let (mut hardware, mut clock) = board();
    #[cfg(feature = "conformance")]
    let builder = Builder::<Number>::with_state(&mut hardware).limits(LIMITS);
    #[cfg(not(feature = "conformance"))]
    let builder = Builder::<Number>::new().limits(LIMITS);

    #[cfg(feature = "extras")]
    let (mut window, mut letter) = ([0; 64], [0]);
    #[cfg(feature = "extras")]
    let builder = match ubasic::embedded_io::Read::read(serial, &mut letter).map(|_| letter) {
        Ok([b't']) => builder.dialect(ubasic::Dialect::Tiny).memory_window(&mut window),
        _ => builder.memory_window(&mut window),
    };

    let source = ubasic::flash!(&slot::BLANK);
    #[cfg(all(feature = "conformance", any(feature = "compile", feature = "stream")))]
    let mut programs = host::programs(source);
    #[cfg(all(feature = "conformance", any(feature = "compile", feature = "stream")))]
    let source = ubasic::Bundle::new(&mut programs);

    #[cfg(any(feature = "image", feature = "modern"))]
    let mut script = builder.load(source, memory);
    #[cfg(feature = "compile")]
    let mut script = builder.compile(source, memory);
    #[cfg(feature = "stream")]
    let mut script = builder.stream(source, memory);
    match &mut script {
        #[cfg(feature = "conformance")]
        Ok(script) => drive(script, serial, &mut clock),
        #[cfg(not(feature = "conformance"))]
        Ok(script) => drive(script, serial),
        Err(error) => _ = error.write_terse(serial),
    }
}

#[cfg_attr(not(feature = "image"), inline(never))]
fn drive<S: 'static>(
    script: &mut Interpreter<'_, Number, impl Program, S>,
    serial: &mut Serial,
    #[cfg(feature = "conformance")] clock: &mut ubasic_avr::atmega328p::Clock,
) {
    loop {
        match script.run(serial, usize::MAX) {
            Err(error) => {
                _ = error.write_terse(serial);
                return;
            }
            Ok(Status::Finished) => return,
            #[cfg(all(feature = "input", not(feature = "conformance")))]
            Ok(Status::NeedsInput) => _ = script.read_input(serial),
            #[cfg(feature = "conformance")]
            Ok(Status::NeedsInput) => _ = script.read_input(&mut UntilEndMark(serial)),
            #[cfg(feature = "conformance")]
            Ok(Status::Sleeping { millis }) => clock.sleep(millis),
            _ => {}
        }
    }
}

#[cfg(feature = "conformance")]
#[inline(always)]
fn board() -> (ubasic_avr::Hardware<ubasic_avr::atmega328p::Atmega>, ubasic_avr::atmega328p::Clock) {
    use ubasic_avr::atmega328p::{Atmega, Clock, Eeprom};

    // SAFETY: only the UART is taken elsewhere.
    let chip = unsafe { pac::Peripherals::steal() };
    let board = Atmega {
        portb: chip.PORTB,
        portc: chip.PORTC,
        portd: chip.PORTD,
        adc: chip.ADC,
        eeprom: Eeprom::new(chip.EEPROM),
    };
    (ubasic_avr::Hardware::new(board, host::ACCESS), Clock::new(chip.TC0, CPU_HERTZ))
}

/// A serial line has no end, so the xtask sends a zero for one.
#[cfg(feature = "conformance")]
struct UntilEndMark<'a>(&'a mut Serial);

#[cfg(feature = "conformance")]
impl ubasic::embedded_io::ErrorType for UntilEndMark<'_> {
    type Error = core::convert::Infallible;
}

#[cfg(feature = "conformance")]
impl ubasic::embedded_io::Read for UntilEndMark<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> Result<usize, Self::Error> {
        self.0.read(buffer).map(|count| if buffer.first() == Some(&0) { 0 } else { count })
    }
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
