//! The names by which programs on a shell's shelf or on a card call each other.

use crate::feature::SMALL_CHIP;

pub(super) const LONGEST: usize = if SMALL_CHIP { 24 } else { 255 };

/// The way from the root to a program, with `/` between its parts.
pub(crate) struct ProgramPath {
    bytes: [u8; LONGEST],
    len: usize,
}

/// A name without its `.bas`.
pub(crate) fn stem(name: &[u8]) -> &[u8] {
    name.split_last_chunk::<4>()
        .filter(|(_, extension)| extension.eq_ignore_ascii_case(b".bas"))
        .map_or(name, |(stem, _)| stem)
}

impl ProgramPath {
    /// What the program at `caller` means by `name`, unless that is outside the root, empty or too long.
    pub fn new(caller: &[u8], name: &[u8]) -> Option<Self> {
        let is_slash = |byte: &u8| matches!(byte, b'/' | b'\\');
        let folder_len = |path: &[u8]| path.iter().rposition(is_slash).unwrap_or(0);
        let home = caller.get(..if name.first().is_some_and(is_slash) { 0 } else { folder_len(caller) })?;
        let mut path = Self { bytes: [0; _], len: 0 };
        for part in home.split(is_slash).chain(name.split(is_slash)) {
            match part {
                b"" | b"." => {}
                b".." => path.len = (path.len > 0).then(|| folder_len(path.as_bytes()))?,
                _ => {
                    for &byte in (path.len > 0).then_some(&b'/').into_iter().chain(part) {
                        (*path.bytes.get_mut(path.len)?, path.len) = (byte, path.len + 1);
                    }
                }
            }
        }
        (path.len > 0).then_some(path)
    }

    pub fn as_bytes(&self) -> &[u8] {
        self.bytes.get(..self.len).unwrap_or_default()
    }

    /// Letter case and `.bas` make no difference.
    pub fn is(&self, other: &[u8]) -> bool {
        stem(self.as_bytes()).eq_ignore_ascii_case(stem(other))
    }
}
