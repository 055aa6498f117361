//! Flash as an address space of its own, on AVR.
#![allow(clippy::pointers_in_nomem_asm_block, reason = "flash is no memory that Rust knows of")]

use core::{arch::asm, marker::PhantomData};

/// A script or an image in flash, made by [`flash!`](crate::flash!). It is a [`Source`](crate::Source).
#[derive(Clone, Copy, Debug)]
pub struct Flash {
    pub(crate) start: Rom<'static>,
    pub(crate) len: usize,
}

/// # Safety
///
/// `start` must be the address of `len` bytes in the first 64 KiB of flash.
pub const unsafe fn flash_at(start: *const u8, len: usize) -> Flash {
    Flash { start: Rom(start, PhantomData), len }
}

impl Flash {
    /// Constants that [`flash!`](crate::flash!) has not placed, such as those of C code in `PROGMEM`.
    ///
    /// # Safety
    ///
    /// `start` must be the address of `len` bytes in the first 64 KiB of flash.
    #[cfg(feature = "external-words")]
    pub const unsafe fn from_raw_parts(start: *const u8, len: usize) -> Self {
        Self { start: Rom(start, PhantomData), len }
    }

    pub(crate) const fn rom(self) -> Rom<'static> {
        self.start
    }

    pub(crate) fn from(self, offset: usize) -> Rom<'static> {
        Rom(self.start.0.wrapping_add(offset), PhantomData)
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
    pub fn peek(self) -> u8 {
        let byte;
        // SAFETY: `lpm` only reads flash, and is defined for every address.
        unsafe { asm!("lpm {}, Z", out(reg) byte, in("Z") self.0, options(pure, nomem, nostack, preserves_flags)) };
        byte
    }

    pub fn skip(&mut self, count: usize) {
        self.0 = self.0.wrapping_add(count);
    }

    /// Takes the next byte. Nothing may be read after the zero.
    pub fn take(&mut self) -> u8 {
        let byte;
        // SAFETY: as in `peek`.
        unsafe { asm!("lpm {}, Z+", out(reg) byte, inout("Z") self.0, options(pure, nomem, nostack, preserves_flags)) };
        byte
    }

    /// LLVM needs seven instructions to join two bytes that were read apart.
    pub(crate) fn take_pair(&mut self) -> u16 {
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
pub fn read<const LEN: usize>(registry: *const u8, offset: usize) -> [u16; LEN] {
    let (mut address, carries) = registry.addr().overflowing_add(offset);
    // SAFETY: this sets RAMPZ, which only `elpm` and `spm` use, and which Rust's code never does.
    unsafe {
        asm!("subi {0}, lo8(-(ubasic_registry_page))", "out 0x3b, {0}", inout(reg_upper) u8::from(carries) => _, options(nostack));
    }
    core::array::from_fn(|_| {
        let pair: u16;
        // SAFETY: `elpm` only reads flash, and is defined for every address.
        unsafe { asm!("elpm {0:l}, Z+", "elpm {0:h}, Z+", out(reg_pair) pair, inout("Z") address, options(nostack)) };
        pair
    })
}

/// Reads `LEN` words of two bytes from the registry.
#[cfg(not(target_feature = "elpmx"))]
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
