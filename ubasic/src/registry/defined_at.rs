//! Where a host has defined a word, for the message about a clash.

use core::panic::Location;

use crate::feature::Gated;

/// Firmware is spared the flash for the names of files.
const IS_KEPT: bool = cfg!(all(feature = "alloc", not(any(target_os = "none", target_os = "espidf"))));

/// A line of the host's Rust. It is unknown for a word in another language, or of a manifest.
#[derive(Clone, Copy)]
pub(crate) struct DefinedAt(Gated<Option<&'static Location<'static>>, { IS_KEPT as usize }>);

impl DefinedAt {
    pub const UNKNOWN: Self = Self(Gated::new(None));

    #[track_caller]
    pub const fn caller() -> Self {
        Self(Gated::new(Some(Location::caller())))
    }

    #[cfg(feature = "alloc")]
    pub fn file_and_line(self) -> Option<(&'static str, u32)> {
        self.0.get().flatten().map(|location| (location.file(), location.line()))
    }
}
