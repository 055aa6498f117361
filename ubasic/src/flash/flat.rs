//! Flash in the one address space that most targets have.

/// A script or an image in flash, made by [`flash!`](crate::flash!). It is a [`Source`](crate::Source).
#[derive(Clone, Copy, Debug)]
pub struct Flash(pub(crate) &'static [u8]);

pub const fn flash_of(bytes: &'static [u8]) -> Flash {
    Flash(bytes)
}

impl Flash {
    /// Constants that [`flash!`](crate::flash!) has not placed, such as those of C code.
    ///
    /// # Safety
    ///
    /// `start` must be the address of `len` bytes that never change: on AVR, in the first 64 KiB of flash.
    #[cfg(feature = "external-words")]
    #[allow(unsafe_code)]
    pub const unsafe fn from_raw_parts(start: *const u8, len: usize) -> Self {
        // SAFETY: the caller's.
        Self(unsafe { core::slice::from_raw_parts(start, len) })
    }

    pub(crate) const fn rom(self) -> Rom<'static> {
        Rom(self.0)
    }
}

/// A cursor over constant bytes that end in a zero.
#[derive(Clone, Copy, Debug)]
pub struct Rom<'a>(pub &'a [u8]);

impl Rom<'_> {
    pub fn peek(self) -> u8 {
        self.0.first().copied().unwrap_or(0)
    }

    pub fn skip(&mut self, count: usize) {
        self.0 = self.0.get(count..).unwrap_or_default();
    }

    /// Takes the next byte. Nothing may be read after the zero.
    pub fn take(&mut self) -> u8 {
        let byte = self.peek();
        self.skip(1);
        byte
    }
}
