//! Where scripts and images come from.

mod bundle;
#[cfg(feature = "sd-card")]
mod card;
pub(crate) mod erased;
mod flash;
pub(crate) mod metered;
pub(crate) mod numbered;
mod paged;
pub(crate) mod path;
pub(crate) mod shelf;
pub(crate) mod text;

pub use bundle::Bundle;
#[cfg(feature = "sd-card")]
pub use card::Card;
#[cfg(feature = "embedded-storage")]
pub use paged::StorageRange;
pub use paged::{Medium, Paged, Reader};

use crate::{
    bytecode::{Instruction, WIDTH},
    error::ErrorKind,
};

/// Bytes that can be read in any order: the text of a script, or an image.
///
/// Strings, byte slices and [`Flash`](crate::Flash) are sources, and [`Paged`] makes one of a file or a memory chip.
///
/// A source that can reach other programs is also the loader for `gosub "name"`: it replaces
/// [`find`](Self::find), [`select`](Self::select) and [`name`](Self::name). [`Bundle`] is a ready one.
pub trait Source {
    /// The byte at `offset` of the selected program. Past its end the error is
    /// [`ErrorKind::EndOfInput`], and a medium that fails gives [`ErrorKind::ReadFailed`].
    fn byte(&mut self, offset: usize) -> Result<u8, ErrorKind>;

    /// Five bytes at once, which the sources in memory do faster.
    #[doc(hidden)]
    #[inline]
    fn instruction(&mut self, offset: usize) -> Option<Instruction> {
        let mut bytes = [0; WIDTH];
        for (index, slot) in bytes.iter_mut().enumerate() {
            *slot = self.byte(offset.saturating_add(index)).ok()?;
        }
        Some(Instruction::from_bytes(&bytes))
    }

    /// All the bytes, if they are in memory.
    #[doc(hidden)]
    fn in_memory(&self) -> Option<&[u8]> {
        None
    }

    /// Where all the bytes are, if that is the chip's RAM or flash.
    #[doc(hidden)]
    #[cfg(assembly_loop)]
    #[inline(always)]
    fn place(&self) -> Option<Place<'_>> {
        self.in_memory().map(Place::Ram)
    }

    /// The number of the program that the selected one means by `name`, or
    /// [`ErrorKind::UnknownSubprogram`]. The main program is 0, and a program keeps its number.
    fn find(&mut self, name: &[u8]) -> Result<u8, ErrorKind> {
        let _ = name;
        Err(ErrorKind::NoSubprograms)
    }

    /// Makes `program` the one that is read. At first it is 0.
    fn select(&mut self, program: u8) -> Result<(), ErrorKind> {
        let _ = program;
        Ok(())
    }

    /// The name of the selected program, for errors.
    fn name(&self) -> &str {
        ""
    }
}

/// Bytes that the processor can read by itself.
#[cfg(assembly_loop)]
#[derive(Clone, Copy)]
pub enum Place<'a> {
    Ram(&'a [u8]),
    Flash(crate::flash::Flash),
}

macro_rules! sources_in_memory {
    ($([$($generics:tt)*] $type:ty),*) => {$(
        impl<$($generics)*> Source for $type {
            #[inline]
            fn byte(&mut self, offset: usize) -> Result<u8, ErrorKind> {
                AsRef::<[u8]>::as_ref(self).get(offset).copied().ok_or(ErrorKind::EndOfInput)
            }

            #[inline(always)]
            fn instruction(&mut self, offset: usize) -> Option<Instruction> {
                Instruction::at(self.as_ref(), offset)
            }

            #[inline]
            fn in_memory(&self) -> Option<&[u8]> {
                Some(self.as_ref())
            }
        }
    )*};
}

sources_in_memory!([] &str, [] &[u8], [] &mut [u8], [const SIZE: usize] &[u8; SIZE]);
#[cfg(any(feature = "alloc", feature = "std"))]
sources_in_memory!([] alloc::string::String, [] &alloc::string::String, [] alloc::vec::Vec<u8>, [] &alloc::vec::Vec<u8>);

impl<S: Source> Source for &mut S {
    #[inline]
    fn byte(&mut self, offset: usize) -> Result<u8, ErrorKind> {
        (**self).byte(offset)
    }

    #[inline]
    fn instruction(&mut self, offset: usize) -> Option<Instruction> {
        (**self).instruction(offset)
    }

    #[inline]
    fn in_memory(&self) -> Option<&[u8]> {
        (**self).in_memory()
    }

    #[cfg(assembly_loop)]
    #[inline(always)]
    fn place(&self) -> Option<Place<'_>> {
        (**self).place()
    }

    fn find(&mut self, name: &[u8]) -> Result<u8, ErrorKind> {
        (**self).find(name)
    }

    fn select(&mut self, program: u8) -> Result<(), ErrorKind> {
        (**self).select(program)
    }

    fn name(&self) -> &str {
        (**self).name()
    }
}
