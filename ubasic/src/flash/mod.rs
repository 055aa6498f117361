//! Constant bytes that stay in flash. On AVR every ordinary constant is copied to RAM at reset, and
//! flash is a separate address space that only the `lpm` instruction reads.

#[cfg(not(target_arch = "avr"))]
pub use flat::{Flash, Rom, flash_of};
#[cfg(target_arch = "avr")]
pub use harvard::{Flash, Rom, flash_at, read};

/// Puts constant bytes in flash. `$home` is a path to this module's constructor that works where the macro is used.
#[doc(hidden)]
#[macro_export]
#[cfg(target_arch = "avr")]
macro_rules! __flash_static {
    ($bytes:expr, $($home:tt)*) => {{
        const UBASIC_BYTES: &[u8] = $bytes;
        #[allow(unsafe_code)]
        #[unsafe(link_section = ".progmem.data")]
        static STORED: [u8; UBASIC_BYTES.len()] = *UBASIC_BYTES.first_chunk().unwrap();
        // SAFETY: the linker puts `.progmem.data` in the first 64 KiB of flash.
        #[allow(unsafe_code)]
        let flash = unsafe { $($home)*::flash_at((&raw const STORED).cast(), UBASIC_BYTES.len()) };
        flash
    }};
}

#[doc(hidden)]
#[macro_export]
#[cfg(not(target_arch = "avr"))]
macro_rules! __flash_static {
    ($bytes:expr, $($home:tt)*) => {{
        const UBASIC_BYTES: &[u8] = $bytes;
        $($home)*::flash_of(UBASIC_BYTES)
    }};
}
pub(crate) use __flash_static as flash_static;

/// A text in flash, as a [`Rom`]; or bytes that bring their own end.
macro_rules! rom {
    (bytes $bytes:expr) => {
        $crate::flash::flash_static!($bytes, $crate::flash).rom()
    };
    ($text:expr) => {
        $crate::flash::rom!(bytes concat!($text, "\0").as_bytes())
    };
}
pub(crate) use rom;

#[cfg(not(target_arch = "avr"))]
mod flat;

#[cfg(target_arch = "avr")]
#[allow(unsafe_code)]
mod harvard;

impl Rom<'_> {
    /// Takes the next byte if it is `wanted`.
    pub fn eat(&mut self, wanted: u8) -> bool {
        let is_wanted = self.peek() == wanted;
        self.skip(is_wanted.into());
        is_wanted
    }

    /// The bytes before the first `stop`.
    pub fn until(mut self, stop: u8) -> impl Iterator<Item = u8> + Clone {
        core::iter::from_fn(move || Some(self.take()).filter(|&byte| byte != 0 && byte != stop)).fuse()
    }

    /// What follows the first `stop`.
    pub fn past(mut self, stop: u8) -> Self {
        while self.peek() != 0 && self.take() != stop {}
        self
    }

    /// From lines that each start with a number and a space, what follows that in the one with `number`.
    pub fn numbered_line(mut self, number: u8) -> Self {
        while self.peek() != 0 {
            let found = self.until(b' ').fold(0u8, |sum, digit| sum.wrapping_mul(10).wrapping_add(digit & 15));
            self = self.past(b' ');
            if found == number {
                break;
            }
            self = self.past(b'\n');
        }
        self
    }
}
