//! Where a script prints and reads: the host's callbacks, or C's standard streams.

use core::ffi::{c_char, c_int, c_void};

use ubasic::embedded_io::{ErrorKind, ErrorType, Read, Write};

pub type OutputFunction = unsafe extern "C" fn(*mut c_void, *const c_char, usize) -> c_int;
pub type InputFunction = unsafe extern "C" fn(*mut c_void) -> c_int;

unsafe extern "C" {
    #[cfg_attr(all(target_os = "none", any(target_arch = "avr", target_arch = "arm")), link_name = "ubasic_putchar")]
    safe fn putchar(byte: c_int) -> c_int;
    #[cfg_attr(all(target_os = "none", any(target_arch = "avr", target_arch = "arm")), link_name = "ubasic_getchar")]
    safe fn getchar() -> c_int;
}

// Unless the firmware has its own, these two lead to C's. It cannot simply replace those: they may be macros, and GCC's
// link-time optimisation takes them for its own.
#[cfg(all(target_os = "none", any(target_arch = "avr", target_arch = "arm")))]
core::arch::global_asm!(
    ".irp name, putchar, getchar",
    ".section .text.ubasic_\\name, \"ax\"",
    ".balign 2",
    ".weak ubasic_\\name",
    ".type ubasic_\\name, %function",
    // A `jmp`, which LLVM does not know while it reads this for link-time optimisation.
    #[cfg(target_arch = "avr")]
    "ubasic_\\name: .word 0x940c\n.word pm(\\name)",
    #[cfg(target_arch = "arm")]
    ".thumb_func\nubasic_\\name: push {{r4, lr}}\nbl \\name\npop {{r4, pc}}",
    ".endr",
);

/// C's streams and not Rust's, so that the host's own printing keeps its place.
pub struct Standard;

impl ErrorType for Standard {
    type Error = ErrorKind;
}

impl Write for Standard {
    #[inline]
    fn write(&mut self, bytes: &[u8]) -> Result<usize, ErrorKind> {
        match bytes.first() {
            // Firmware that has not set up a stream has no use for the output, and its script should still run.
            Some(&byte) if putchar(byte.into()) < 0 && cfg!(not(target_os = "none")) => Err(ErrorKind::Other),
            first => Ok(first.is_some().into()),
        }
    }

    fn flush(&mut self) -> Result<(), ErrorKind> {
        core::cfg_select! {
            target_os = "none" => Ok(()),
            _ => {
                unsafe extern "C" {
                    #[cfg(target_os = "linux")]
                    static stdout: *mut c_void;
                    fn fflush(stream: *mut c_void) -> c_int;
                }
                // SAFETY: that is a stream, and null is all of them. The name of `stdout` differs among the other systems.
                let flushed = unsafe { fflush(core::cfg_select! { target_os = "linux" => stdout, _ => core::ptr::null_mut() }) };
                if flushed == 0 { Ok(()) } else { Err(ErrorKind::Other) }
            }
        }
    }
}

impl Read for Standard {
    fn read(&mut self, buffer: &mut [u8]) -> Result<usize, ErrorKind> {
        Ok(read_one(buffer, || getchar()))
    }
}

fn read_one(buffer: &mut [u8], next: impl FnOnce() -> c_int) -> usize {
    let Some(slot) = buffer.first_mut() else { return 0 };
    let byte = next();
    *slot = byte as u8;
    (byte >= 0).into()
}

#[derive(Clone, Copy)]
pub struct Output {
    pub function: Option<OutputFunction>,
    pub context: *mut c_void,
}

// SAFETY: only the thread that has the handle calls it, and the host has chosen that thread.
unsafe impl Send for Output {}
// SAFETY: nothing can be done through a shared reference.
unsafe impl Sync for Output {}

impl ErrorType for Output {
    type Error = ErrorKind;
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> Result<usize, ErrorKind> {
        match self.function {
            // SAFETY: the host has given both for this.
            Some(function) if unsafe { function(self.context, bytes.as_ptr().cast(), bytes.len()) } != 0 => {
                Err(ErrorKind::Other)
            }
            None if cfg!(not(target_os = "none")) => Standard.write(bytes),
            _ => Ok(bytes.len()),
        }
    }

    fn flush(&mut self) -> Result<(), ErrorKind> {
        if self.function.is_none() { Standard.flush() } else { Ok(()) }
    }
}

pub struct Input {
    pub function: InputFunction,
    pub context: *mut c_void,
}

impl ErrorType for Input {
    type Error = ErrorKind;
}

impl Read for Input {
    fn read(&mut self, buffer: &mut [u8]) -> Result<usize, ErrorKind> {
        // SAFETY: the host has given both for this.
        Ok(read_one(buffer, || unsafe { (self.function)(self.context) }))
    }
}
