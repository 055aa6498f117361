//! Constant bytes that stay in flash. On AVR every ordinary constant is copied to RAM at reset, and
//! flash is a separate address space that only the `lpm` instruction reads.

#[cfg(target_arch = "avr")]
pub(crate) use harvard::Rom;
#[cfg(target_arch = "avr")]
pub(crate) use harvard::read;
#[cfg(not(target_arch = "avr"))]
pub(crate) use flat::Rom;

/// A script or an image in flash, made by [`flash!`](crate::flash!). It is a [`Source`](crate::Source).
#[derive(Clone, Copy, Debug)]
pub struct Flash(pub(crate) Rom<'static>);

/// Keeps a byte string in flash, and gives a [`Flash`] to read it through.
///
/// On AVR this saves the copy in RAM. Elsewhere it is an ordinary constant.
///
/// ```
/// let script = ubasic::flash!(b"print 6 * 7");
/// # let _: ubasic::Flash = script;
/// ```
#[macro_export]
macro_rules! flash {
    ($bytes:expr) => {{
        const UBASIC_BYTES: &[u8] = $bytes;
        $crate::__flash_static!(UBASIC_BYTES)
    }};
}

#[doc(hidden)]
#[macro_export]
#[cfg(target_arch = "avr")]
macro_rules! __flash_static {
    ($bytes:ident) => {{
        #[allow(unsafe_code)]
        #[unsafe(link_section = ".progmem.data")]
        static STORED: [u8; $bytes.len()] = *$bytes.first_chunk().unwrap();
        // SAFETY: the linker puts `.progmem.data` in the first 64 KiB of flash.
        #[allow(unsafe_code)]
        let flash = unsafe { $crate::__private::flash_at((&raw const STORED).cast(), $bytes.len()) };
        flash
    }};
}

#[doc(hidden)]
#[macro_export]
#[cfg(not(target_arch = "avr"))]
macro_rules! __flash_static {
    ($bytes:ident) => {
        $crate::__private::flash_of($bytes)
    };
}

#[cfg(not(target_arch = "avr"))]
mod flat {
    /// A cursor over constant bytes.
    #[derive(Clone, Copy, Debug)]
    pub(crate) struct Rom<'a>(pub &'a [u8]);

    impl Rom<'_> {
        #[inline(always)]
        pub fn array<const LEN: usize>(self, offset: usize) -> Option<[u8; LEN]> {
            self.0.get(offset..)?.first_chunk().copied()
        }

        pub fn skip(&mut self, count: usize) {
            self.0 = self.0.get(count..).unwrap_or_default();
        }
    }
}

#[cfg(target_arch = "avr")]
#[allow(unsafe_code)]
mod harvard {
    use core::marker::PhantomData;

    /// A cursor over constant bytes. The pointer is a flash address and is never dereferenced.
    #[derive(Clone, Copy, Debug)]
    pub(crate) struct Rom<'a> {
        pub start: *const u8,
        pub len: usize,
        pub lifetime: PhantomData<&'a [u8]>,
    }

    // SAFETY: the bytes are never written.
    unsafe impl Sync for Rom<'_> {}
    // SAFETY: as above.
    unsafe impl Send for Rom<'_> {}

    impl Rom<'_> {
        #[inline(always)]
        pub fn array<const LEN: usize>(self, offset: usize) -> Option<[u8; LEN]> {
            let last = self.len.checked_sub(LEN)?;
            (offset <= last).then(|| read(self.start.wrapping_add(offset)))
        }

        #[inline(always)]
        pub fn skip(&mut self, count: usize) {
            let count = count.min(self.len);
            self.start = self.start.wrapping_add(count);
            self.len -= count;
        }
    }

    #[inline(always)]
    pub(crate) fn read<const LEN: usize>(mut address: *const u8) -> [u8; LEN] {
        core::array::from_fn(|_| {
            let byte;
            // SAFETY: `lpm` only reads flash, and is defined for every address.
            unsafe {
                core::arch::asm!(
                    "lpm {byte}, Z+",
                    byte = out(reg) byte,
                    inout("Z") address,
                    options(pure, nomem, nostack, preserves_flags),
                );
            }
            byte
        })
    }
}

impl Rom<'_> {
    /// The next byte, or 0 at the end.
    #[inline]
    pub fn peek(self) -> u8 {
        self.array(0).map_or(0, |[byte]| byte)
    }

    /// Takes the next byte, or gives 0 at the end.
    #[inline]
    pub fn take(&mut self) -> u8 {
        let Some([byte]) = self.array(0) else { return 0 };
        self.skip(1);
        byte
    }

    /// Takes the next byte if it is `wanted`.
    #[inline]
    pub fn eat(&mut self, wanted: u8) -> bool {
        self.peek() == wanted && self.take() != 0
    }

    /// The bytes before the first `stop`.
    pub fn until(mut self, stop: u8) -> impl Iterator<Item = u8> + Clone {
        core::iter::from_fn(move || Some(self.take()).filter(|&byte| byte != 0 && byte != stop))
    }

    /// Moves past the first `stop`.
    pub fn skip_past(&mut self, stop: u8) {
        while let byte @ 1.. = self.take() {
            if byte == stop {
                break;
            }
        }
    }
}
