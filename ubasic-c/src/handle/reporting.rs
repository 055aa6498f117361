//! Tells C of a handle's last error.

use core::{
    ffi::{c_char, c_int, c_long},
    ptr::NonNull,
};

use ubasic::Error;

use super::{Handle, Script, check_pointer, with_handle};
use crate::status::{Outcome, Progress, Refusal};

/// `ubasic_error`.
#[repr(C)]
pub struct Place {
    pub number: c_int,
    pub line: c_long,
    pub column: c_long,
    pub basic_line: c_long,
}

/// The host's room for a string.
pub(super) struct Buffer {
    next: NonNull<u8>,
    /// Without the zero's place.
    left: usize,
    is_cut: bool,
}

impl Buffer {
    /// Gives the host what `write` puts, as far as it fits, and a zero.
    ///
    /// # Safety
    ///
    /// `start` must be null, or have `size` bytes.
    pub unsafe fn fill(start: *mut c_char, size: usize, write: impl FnOnce(&mut Self)) -> Outcome {
        let (next, left) = (check_pointer(start.cast())?, size.checked_sub(1).ok_or(Refusal::TooSmall)?);
        let mut buffer = Self { next, left, is_cut: false };
        write(&mut buffer);
        // SAFETY: the caller's.
        unsafe { buffer.next.write(0) };
        if buffer.is_cut { Err(Refusal::TooSmall) } else { Ok(Progress::Ok) }
    }

    pub fn put(&mut self, bytes: &[u8]) {
        let count = bytes.len().min(self.left);
        // SAFETY: that of `fill`.
        unsafe {
            self.next.as_ptr().copy_from(bytes.as_ptr(), count);
            self.next = self.next.add(count);
        }
        self.left -= count;
        self.is_cut |= count < bytes.len();
    }
}

#[cfg(not(target_arch = "avr"))]
fn put_message(buffer: &mut Buffer, error: &Error) {
    use core::fmt::{Result, Write};

    struct Formatted<'b>(&'b mut Buffer);

    impl Write for Formatted<'_> {
        fn write_str(&mut self, text: &str) -> Result {
            self.0.put(text.as_bytes());
            Ok(())
        }
    }
    _ = write!(Formatted(buffer), "{}", error.message());
}

/// The end of the terse form. `core::fmt` keeps a flag in the low bit of an address on the stack, which on AVR may be odd.
#[cfg(target_arch = "avr")]
fn put_message(buffer: &mut Buffer, error: &Error) {
    use ubasic::embedded_io::{ErrorKind, ErrorType, Write};

    struct AfterColons<'b> {
        buffer: &'b mut Buffer,
        left: u8,
        last: u8,
    }

    impl ErrorType for AfterColons<'_> {
        type Error = ErrorKind;
    }

    impl Write for AfterColons<'_> {
        fn write(&mut self, bytes: &[u8]) -> Result<usize, ErrorKind> {
            for &byte in bytes.iter().filter(|&&byte| byte != b'\n') {
                match (self.left, core::mem::replace(&mut self.last, byte), byte) {
                    (0, ..) => self.buffer.put(&[byte]),
                    (_, b':', b' ') => self.left -= 1,
                    _ => {}
                }
            }
            Ok(bytes.len())
        }

        fn flush(&mut self) -> Result<(), ErrorKind> {
            Ok(())
        }
    }
    _ = error.write_terse(&mut AfterColons { buffer, left: 2, last: 0 });
}

impl Handle {
    fn error(&self) -> Result<&Error, Refusal> {
        self.error.as_ref().ok_or(Refusal::WrongState)
    }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ubasic_get_error(script: *mut Script, place: *mut Place) -> c_int {
    let long = |number: Option<u32>, unknown| number.map_or(unknown, |number| number as c_long);
    // SAFETY: the header's contract.
    unsafe {
        with_handle(script, |handle| {
            let (place, error) = (check_pointer(place)?, handle.error()?);
            let (line, column, basic_line) =
                (long(error.line(), 0), long(error.column(), 0), long(error.basic_line(), -1));
            place.write(Place { number: error.number().into(), line, column, basic_line });
            Ok(Progress::Ok)
        })
    }
}

#[cfg(feature = "error-texts")]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ubasic_get_error_text(script: *mut Script, buffer: *mut c_char, size: usize) -> c_int {
    // SAFETY: the header's contract.
    unsafe {
        with_handle(script, |handle| {
            check_pointer(buffer)?;
            let error = handle.error()?;
            Buffer::fill(buffer, size, |buffer| put_message(buffer, error))
        })
    }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ubasic_print_error(script: *mut Script) -> c_int {
    let print = |handle: &mut Handle| {
        let (error, mut output) = (handle.error()?, handle.options.output());
        let is_written = core::cfg_select! {
            target_os = "none" => error.write_terse(&mut output).is_ok(),
            // For a modern text, that is every mistake below its line.
            _ => ubasic::embedded_io::Write::write_all(&mut output, std::format!("{error:?}\n").as_bytes()).is_ok(),
        };
        // The error that was asked for stays.
        if is_written { Ok(Progress::Ok) } else { Err(Refusal::Failed) }
    };
    // SAFETY: the header's contract.
    unsafe { with_handle(script, print) }
}
