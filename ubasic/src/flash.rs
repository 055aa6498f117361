//! Constant bytes that stay in flash. On AVR every ordinary constant is copied to RAM at reset, and
//! flash is a separate address space that only the `lpm` instruction reads.

#[cfg(not(target_arch = "avr"))]
pub use flat::{Flash, Rom};
#[cfg(target_arch = "avr")]
pub use harvard::{Flash, Rom, read};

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

/// A text in flash, as a [`Rom`].
macro_rules! rom {
    ($text:expr) => {
        $crate::flash!(concat!($text, "\0").as_bytes()).rom()
    };
}
pub(crate) use rom;

#[cfg(not(target_arch = "avr"))]
mod flat {
    use crate::{ErrorKind, Source, bytecode::Instruction};

    /// A script or an image in flash, made by [`flash!`](crate::flash!). It is a [`Source`](crate::Source).
    #[derive(Clone, Copy, Debug)]
    pub struct Flash(pub(crate) &'static [u8]);

    impl Flash {
        pub(crate) const fn rom(self) -> Rom<'static> {
            Rom(self.0)
        }
    }

    impl Source for Flash {
        #[inline(always)]
        fn byte(&mut self, offset: usize) -> Result<u8, ErrorKind> {
            self.0.byte(offset)
        }

        #[inline(always)]
        fn instruction(&mut self, offset: usize) -> Option<Instruction> {
            self.0.instruction(offset)
        }
    }

    /// A cursor over constant bytes that end in a zero.
    #[derive(Clone, Copy, Debug)]
    pub struct Rom<'a>(pub &'a [u8]);

    impl Rom<'_> {
        #[inline(always)]
        pub fn peek(self) -> u8 {
            self.0.first().copied().unwrap_or(0)
        }

        #[inline(always)]
        pub fn skip(&mut self, count: usize) {
            self.0 = self.0.get(count..).unwrap_or_default();
        }

        /// Takes the next byte. Nothing may be read after the zero.
        #[inline(always)]
        pub fn take(&mut self) -> u8 {
            let byte = self.peek();
            self.skip(1);
            byte
        }
    }
}

#[cfg(target_arch = "avr")]
#[allow(unsafe_code)]
mod harvard {
    use core::{arch::asm, marker::PhantomData};

    use crate::{
        ErrorKind, Source,
        bytecode::{Instruction, WIDTH},
    };

    /// A script or an image in flash, made by [`flash!`](crate::flash!). It is a [`Source`](crate::Source).
    #[derive(Clone, Copy, Debug)]
    pub struct Flash {
        pub(crate) start: Rom<'static>,
        pub(crate) len: usize,
    }

    impl Flash {
        pub(crate) const fn rom(self) -> Rom<'static> {
            self.start
        }

        #[inline(always)]
        fn from(self, offset: usize) -> Rom<'static> {
            Rom(self.start.0.wrapping_add(offset), PhantomData)
        }
    }

    impl Source for Flash {
        #[inline(always)]
        fn byte(&mut self, offset: usize) -> Result<u8, ErrorKind> {
            if offset < self.len { Ok(self.from(offset).peek()) } else { Err(ErrorKind::EndOfInput) }
        }

        #[inline(always)]
        fn instruction(&mut self, offset: usize) -> Option<Instruction> {
            if offset >= self.len.saturating_sub(WIDTH - 1) {
                return None;
            }
            let mut rom = self.from(offset);
            Some(Instruction { head: rom.take(), a: rom.take(), b: rom.take(), cd: rom.take_pair() })
        }
    }

    /// A cursor over constant bytes that end in a zero. The pointer is a flash address, and is never
    /// dereferenced.
    #[derive(Clone, Copy, Debug)]
    pub struct Rom<'a>(pub *const u8, pub PhantomData<&'a [u8]>);

    // SAFETY: the bytes are never written.
    unsafe impl Sync for Rom<'_> {}
    // SAFETY: as above.
    unsafe impl Send for Rom<'_> {}

    impl Rom<'_> {
        #[inline(always)]
        pub fn peek(self) -> u8 {
            let byte;
            // SAFETY: `lpm` only reads flash, and is defined for every address.
            unsafe { asm!("lpm {}, Z", out(reg) byte, in("Z") self.0, options(pure, nomem, nostack, preserves_flags)) };
            byte
        }

        #[inline(always)]
        pub fn skip(&mut self, count: usize) {
            self.0 = self.0.wrapping_add(count);
        }

        /// Takes the next byte. Nothing may be read after the zero.
        #[inline(always)]
        pub fn take(&mut self) -> u8 {
            let byte;
            // SAFETY: as in `peek`.
            unsafe {
                asm!("lpm {}, Z+", out(reg) byte, inout("Z") self.0, options(pure, nomem, nostack, preserves_flags))
            };
            byte
        }

        /// LLVM needs seven instructions to join two bytes that were read apart.
        #[inline(always)]
        fn take_pair(&mut self) -> u16 {
            let pair: u16;
            // SAFETY: as in `peek`.
            unsafe {
                asm!("lpm {0:l}, Z+", "lpm {0:h}, Z+", out(reg_pair) pair, inout("Z") self.0, options(pure, nomem, nostack, preserves_flags));
            }
            pair
        }
    }

    /// Reads `LEN` words of two bytes from the registry, which follows the code and so may be beyond 64 KiB.
    #[cfg(target_feature = "elpmx")]
    #[inline(always)]
    pub fn read<const LEN: usize>(registry: *const u8, offset: usize) -> [u16; LEN] {
        let (mut address, carries) = registry.addr().overflowing_add(offset);
        // SAFETY: this sets RAMPZ, which only `elpm` and `spm` use, and which Rust's code never does.
        unsafe {
            asm!("subi {0}, lo8(-(ubasic_registry_page))", "out 0x3b, {0}", inout(reg_upper) u8::from(carries) => _, options(nostack));
        }
        core::array::from_fn(|_| {
            let pair: u16;
            // SAFETY: `elpm` only reads flash, and is defined for every address.
            unsafe {
                asm!("elpm {0:l}, Z+", "elpm {0:h}, Z+", out(reg_pair) pair, inout("Z") address, options(nostack))
            };
            pair
        })
    }

    /// Reads `LEN` words of two bytes from the registry.
    #[cfg(not(target_feature = "elpmx"))]
    #[inline(always)]
    pub fn read<const LEN: usize>(registry: *const u8, offset: usize) -> [u16; LEN] {
        let mut rom = Rom(registry.wrapping_add(offset), PhantomData);
        let mut words = [0; LEN];
        // The usual sizes are spelt out, as a loop would keep the words out of registers.
        match words.as_mut_slice() {
            [first, second] => (*first, *second) = (rom.take_pair(), rom.take_pair()),
            [first, second, third] => (*first, *second, *third) = (rom.take_pair(), rom.take_pair(), rom.take_pair()),
            many => many.fill_with(|| rom.take_pair()),
        }
        words
    }
}

impl Rom<'_> {
    /// Takes the next byte if it is `wanted`.
    #[inline(always)]
    pub fn eat(&mut self, wanted: u8) -> bool {
        let is_wanted = self.peek() == wanted;
        self.skip(is_wanted.into());
        is_wanted
    }

    /// The bytes before the first `stop`.
    #[inline(always)]
    pub fn until(mut self, stop: u8) -> impl Iterator<Item = u8> + Clone {
        core::iter::from_fn(move || Some(self.take()).filter(|&byte| byte != 0 && byte != stop)).fuse()
    }

    /// What follows the first `stop`.
    #[inline(always)]
    pub fn past(mut self, stop: u8) -> Self {
        while self.peek() != 0 && self.take() != stop {}
        self
    }

    /// From lines that each start with a number and a space, the rest of the one with `number`.
    #[inline(never)]
    pub fn numbered_line(mut self, number: u8) -> impl Iterator<Item = u8> + Clone {
        while self.peek() != 0 {
            let found = self.until(b' ').fold(0u8, |sum, digit| sum.wrapping_mul(10).wrapping_add(digit & 15));
            self = self.past(b' ');
            if found == number {
                break;
            }
            self = self.past(b'\n');
        }
        self.until(b'\n')
    }
}
