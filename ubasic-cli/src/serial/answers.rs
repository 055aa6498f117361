//! Reads the lines that a board sends. The fuzz target `answers` includes this file, so it uses no other of the command's.

use std::fmt;

use anyhow::{Result, ensure};
use ubasic::{ErrorKind, tools::Manifest};

/// What a board says of itself.
pub struct Firmware {
    pub manifest: Manifest,
    /// The most bytes that a program may have.
    pub room: usize,
    pub takes_images: bool,
    pub takes_names: bool,
}

impl Firmware {
    /// Gives `None` if the lines were damaged on their way.
    pub fn described_by(lines: &[String]) -> Result<Option<Self>> {
        let Some((first, manifest)) = lines.split_first() else { return Ok(None) };
        let numbers: Vec<usize> = first.split(' ').map_while(|number| number.parse().ok()).collect();
        ensure!(numbers.first().is_none_or(|&version| version <= 1), "the firmware is newer than this command");
        let (&[_, room, flags], Ok(manifest)) = (&numbers[..], manifest.join("\n").parse()) else { return Ok(None) };
        Ok(Some(Self { manifest, room, takes_images: flags & 1 != 0, takes_names: flags & 2 != 0 }))
    }
}

/// Why a board has not stored a program: the number of an [`ErrorKind`], and a line or 0.
#[derive(Clone, Copy)]
pub struct Refusal {
    pub number: u8,
    pub line: usize,
}

impl Refusal {
    pub fn is(self, kind: ErrorKind) -> bool {
        self.number == kind.number()
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match ErrorKind::from_number(self.number) {
            Some(kind) => write!(formatter, "error {}: {kind}", self.number),
            None => write!(formatter, "error {}, which only a newer `ubasic` knows", self.number),
        }
    }
}

pub type Answer = Result<(), Refusal>;

/// What a program has printed may stand before the `mark`.
pub fn after(mark: &str, line: &str) -> Option<Answer> {
    let (number, line) = line.split_once(mark)?.1.split_once(' ')?;
    let refusal = Refusal { number: number.parse().ok()?, line: line.parse().ok()? };
    Some(if refusal.number == 0 { Ok(()) } else { Err(refusal) })
}
