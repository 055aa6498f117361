//! Runs a script on a Cortex-M0, which has no compare-and-swap. `cargo run --release` starts it under QEMU.

#![no_std]
#![no_main]

use core::{cell::Cell, sync::atomic::AtomicI32};

use cortex_m_semihosting::{debug, hio};
use ubasic::{Builder, Error, ErrorKind, Status, basic_call, basic_var, embedded_io};

const SCRIPT: &str = r#"
for i = 1 to 10 : total = total + cube(i) : next
passes = i - 1
print "sum of", passes, "cubes:", total
"#;

#[basic_call]
fn cube(number: i16) -> i64 {
    i64::from(number).pow(3)
}

#[basic_var]
static TOTAL: AtomicI32 = AtomicI32::new(0);

#[basic_var]
static PASSES: critical_section::Mutex<Cell<u8>> = critical_section::Mutex::new(Cell::new(0));

/// The debugger's console.
struct Console(hio::HostStream);

impl embedded_io::ErrorType for Console {
    type Error = embedded_io::ErrorKind;
}

impl embedded_io::Write for Console {
    fn write(&mut self, bytes: &[u8]) -> Result<usize, Self::Error> {
        self.0.write_all(bytes).map(|()| bytes.len()).map_err(|()| embedded_io::ErrorKind::Other)
    }

    fn flush(&mut self) -> Result<(), Self::Error> {
        Ok(())
    }
}

#[cortex_m_rt::entry]
fn main() -> ! {
    let ended = hio::hstdout()
        .map(Console)
        .map_err(|()| ErrorKind::OutputFailed.into())
        .and_then(|mut console| run(&mut console).inspect_err(|error| _ = error.write_terse(&mut console)));
    exit(ended.is_ok())
}

fn run(console: &mut Console) -> Result<(), Error> {
    let mut memory = [0; 1024];
    let mut script = Builder::<i32>::new().compile(SCRIPT, &mut memory)?;
    while script.run(console, 1000)? != Status::Finished {}
    Ok(())
}

fn exit(is_success: bool) -> ! {
    debug::exit(if is_success { debug::EXIT_SUCCESS } else { debug::EXIT_FAILURE });
    loop {
        cortex_m::asm::wfi();
    }
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    exit(false)
}
