//! Runs a script on a RISC-V chip, with `riscv-rt`. `cargo run --release` starts it under QEMU.

#![no_std]
#![no_main]

use core::sync::atomic::AtomicI32;

use semihosting::{io, process};
use ubasic::{Builder, Error, ErrorKind, Status, basic_call, basic_var, embedded_io};

const SCRIPT: &str = r#"
for i = 1 to rounds : a = a + bits(i) : next
print "bits set up to", rounds; ":", a
"#;

#[basic_call]
fn bits(number: u32) -> u32 {
    number.count_ones()
}

#[basic_var]
static ROUNDS: AtomicI32 = AtomicI32::new(100);

/// The debugger's console.
struct Console(io::Stdout);

impl embedded_io::ErrorType for Console {
    type Error = embedded_io::ErrorKind;
}

impl embedded_io::Write for Console {
    fn write(&mut self, bytes: &[u8]) -> Result<usize, Self::Error> {
        io::Write::write(&mut self.0, bytes).map_err(|_| embedded_io::ErrorKind::Other)
    }

    fn flush(&mut self) -> Result<(), Self::Error> {
        Ok(())
    }
}

#[riscv_rt::entry]
fn main() -> ! {
    let ended = io::stdout()
        .map(Console)
        .map_err(|_| ErrorKind::OutputFailed.into())
        .and_then(|mut console| run(&mut console).inspect_err(|error| _ = error.write_terse(&mut console)));
    process::exit(ended.is_err().into())
}

fn run(console: &mut Console) -> Result<(), Error> {
    let mut memory = [0; 1024];
    let mut script = Builder::<i32>::new().compile(SCRIPT, &mut memory)?;
    while script.run(console, 1000)? != Status::Finished {}
    Ok(())
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    process::abort()
}
