//! Runs a script in WebAssembly: `cargo build --release`, then `node run.mjs target/wasm32-unknown-unknown/release/wasm.wasm`.

#![no_std]

use core::convert::Infallible;

use ubasic::{Builder, Error, Status, basic_call, basic_var, embedded_io};

// SAFETY: run.mjs provides these.
#[link(wasm_import_module = "host")]
unsafe extern "C" {
    safe fn put(byte: u8);
}

// SAFETY: the linker provides this.
unsafe extern "C" {
    safe fn __wasm_call_ctors();
}

#[basic_call]
fn cube(number: i16) -> i64 {
    i64::from(number).pow(3)
}

#[basic_var]
const ANSWER: u8 = 42;

struct Console;

impl embedded_io::ErrorType for Console {
    type Error = Infallible;
}

impl embedded_io::Write for Console {
    fn write(&mut self, bytes: &[u8]) -> Result<usize, Infallible> {
        bytes.iter().for_each(|&byte| put(byte));
        Ok(bytes.len())
    }

    fn flush(&mut self) -> Result<(), Infallible> {
        Ok(())
    }
}

/// Gives 0, or the number of the script's error.
#[unsafe(no_mangle)]
extern "C" fn start() -> u8 {
    // On WebAssembly the registry is filled by constructors, which nothing else runs.
    __wasm_call_ctors();
    run().inspect_err(|error| _ = error.write_terse(&mut Console)).err().map_or(0, |error| error.number())
}

fn run() -> Result<(), Error> {
    let mut memory = [0; 8192];
    let mut script = Builder::<i32>::new().compile("print cube(3), answer", &mut memory)?;
    while script.run(&mut Console, 1000)? != Status::Finished {}
    Ok(())
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    core::arch::wasm32::unreachable()
}
