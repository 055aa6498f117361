//! Hides a source's type from the compiler, which is large, and is built again for each type that it reads.

use super::Source;
use crate::error::ErrorKind;

/// Any source, at the price of an indirect call for each byte.
pub(crate) struct Erased<'a>(pub &'a mut dyn Source);

/// A `&mut` source as the one type that all of a program's compilers can share. On bare metal it stays as it is:
/// firmware has one type anyway, and AVR would copy the table of methods to RAM.
macro_rules! erased {
    ($source:expr) => {
        core::cfg_select! {
            target_os = "none" => $source,
            _ => &mut $crate::source::erased::Erased($source),
        }
    };
}
pub(crate) use erased;

impl Source for Erased<'_> {
    #[inline]
    fn byte(&mut self, offset: usize) -> Result<u8, ErrorKind> {
        self.0.byte(offset)
    }

    fn find(&mut self, name: &[u8]) -> Result<u8, ErrorKind> {
        self.0.find(name)
    }

    fn select(&mut self, program: u8) -> Result<(), ErrorKind> {
        self.0.select(program)
    }

    fn name(&self) -> &str {
        self.0.name()
    }
}
