//! Short texts that an error carries by value, as there is no heap.

use core::fmt::{self, Write};

use crate::feature::{DETAILS, Feature, Gated, SMALL_CHIP, gated};

/// Up to `LEN` bytes of text; what does not fit is cut off. With `LEN` 0 it takes no space.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Note<const LEN: usize>([u8; LEN]);

pub(super) const DETAIL_LEN: usize = if DETAILS { 80 } else { 0 };

/// What an error says beyond its kind.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Detail<const LEN: usize = DETAIL_LEN> {
    pub(crate) text: Note<LEN>,
    /// The feature that is missing. A chip can name it without `core::fmt`.
    pub(crate) feature: gated!(Option<Feature>, "error-texts"),
}

impl Detail {
    pub(crate) const NONE: Self = Self { text: Note::EMPTY, feature: Gated::new(None) };

    pub(crate) fn set(&mut self, text: impl fmt::Display) {
        self.text.set(text);
    }

    /// Whether the text may be only the start of what it was given.
    #[cfg(feature = "alloc")]
    pub(crate) fn is_cut(&self) -> bool {
        self.text.bytes().ends_with(b"...") && self.text.bytes().len() + "...".len() >= DETAIL_LEN
    }

    pub(crate) fn set_missing(&mut self, feature: Feature) {
        if DETAILS {
            self.set(format_args!("needs the `{}` feature", Ascii(feature.name())));
        }
        self.feature.set(Some(feature));
    }
}

/// The name of the program in which an error is.
pub(crate) type ProgramName = Note<
    {
        match (cfg!(feature = "subprograms"), SMALL_CHIP) {
            (false, _) => 0,
            (true, true) => 8,
            (true, false) => 24,
        }
    },
>;

impl<const LEN: usize> Note<LEN> {
    pub(crate) const EMPTY: Self = Self([0; LEN]);

    pub(crate) fn of(bytes: impl IntoIterator<Item = u8>) -> Self {
        let mut note = Self::EMPTY;
        if LEN > 0 {
            note.0.iter_mut().zip(bytes).for_each(|(slot, byte)| *slot = byte);
        }
        note
    }

    /// Replaces the text. Where `LEN` is 0, this links no formatting code and no strings.
    pub(crate) fn set(&mut self, text: impl fmt::Display) {
        if LEN > 0 {
            self.set_formatted(&text);
        }
    }

    #[cold]
    fn set_formatted(&mut self, text: &dyn fmt::Display) {
        *self = Self::EMPTY;
        if write!(self, "{text}").is_err() {
            let kept = self.as_str().floor_char_boundary(LEN.saturating_sub(3));
            *self = Self::of(self.bytes().iter().take(kept).chain(b"...").copied());
        }
    }

    pub(crate) fn bytes(&self) -> &[u8] {
        self.0.split(|&byte| byte == 0).next().unwrap_or_default()
    }

    pub(crate) fn as_str(&self) -> &str {
        if LEN == 0 {
            return "";
        }
        self.bytes().utf8_chunks().next().map_or("", |chunk| chunk.valid())
    }
}

impl<const LEN: usize> Write for Note<LEN> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let free = self.0.iter_mut().skip_while(|slot| **slot != 0);
        let written = free.zip(text.bytes()).map(|(slot, byte)| *slot = byte).count();
        if written == text.len() { Ok(()) } else { Err(fmt::Error) }
    }
}

impl<const LEN: usize> fmt::Debug for Note<LEN> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_str().fmt(formatter)
    }
}

/// Displays bytes that are known to be ASCII.
pub(crate) struct Ascii<I>(pub I);

impl<I: Iterator<Item = u8> + Clone> fmt::Display for Ascii<I> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.clone().try_for_each(|byte| formatter.write_char(char::from(byte)))
    }
}
