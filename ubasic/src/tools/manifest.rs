//! Reads the manifest of another host. docs/manifest-format.md specifies it.

use core::{fmt, str::FromStr};
use std::{borrow::ToOwned, format, vec::Vec};

use super::NumberKind;
use crate::{
    compiler::Dialect,
    host::code,
    registry::{
        foreign::{ForeignHost, ForeignWord},
        is_name_byte,
        signature::signature_of,
    },
};

/// What [`Builder::write_manifest`](crate::Builder::write_manifest) or `Engine::manifest` wrote, read with [`str::parse`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Manifest {
    dialect: Dialect,
    number: NumberKind,
    pub(super) host: ForeignHost,
}

/// Why a text is not a [`Manifest`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ManifestError {
    line: usize,
    complaint: &'static str,
}

impl fmt::Display for ManifestError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "line {}: {}", self.line, self.complaint)
    }
}

impl core::error::Error for ManifestError {}

impl Manifest {
    /// The host's dialect.
    pub fn dialect(&self) -> Dialect {
        self.dialect
    }

    /// The host's number type.
    pub fn number(&self) -> NumberKind {
        self.number
    }
}

fn is_descriptor(text: &str) -> bool {
    let Some((name, shape)) = text.split_once(':') else { return false };
    name.starts_with(|first: char| first.is_ascii_lowercase())
        && name.bytes().all(|byte| is_name_byte(byte) || byte == b' ')
        && matches!(shape.as_bytes(), [b'F' | b'P' | b'T' | b'R' | b'W' | b'V', b'-' | b'N' | b'S' | b'E', ..])
        && shape.bytes().all(|byte| byte.is_ascii_graphic() || byte == b' ')
        && is_pattern(shape.as_bytes())
}

/// Only the last parameter can repeat, and nothing else can: the compiler would never get past it.
fn is_pattern(shape: &[u8]) -> bool {
    match shape {
        // There, `*` is a symbol like any other.
        [code::SYNTAX, ..] => true,
        [_, _, others @ .., b'A'..=b'Z', code::REPEATED] | [_, _, others @ ..] => {
            others.iter().all(|&byte| byte.is_ascii_uppercase() || byte == code::OPTIONAL)
        }
        _ => false,
    }
}

impl FromStr for Manifest {
    type Err = ManifestError;

    fn from_str(text: &str) -> Result<Self, ManifestError> {
        // Stripping each line lets a manifest be captured from a serial terminal.
        let lines = text.trim_start_matches('\u{feff}').lines().map(|line| line.trim_matches([' ', '\r']));
        let mut lines = (1..).zip(lines).filter(|(_, line)| !line.is_empty());
        let cut_short = || ManifestError { line: text.lines().count().max(1), complaint: "the manifest is cut short" };
        let mut field = |name: &str, complaint: &'static str| {
            let (line, content) = lines.next().ok_or_else(cut_short)?;
            let error = ManifestError { line, complaint };
            let value = content.strip_prefix(name).and_then(|value| value.trim().parse::<u32>().ok());
            value.map(|value| (value, error.clone())).ok_or(error)
        };
        let (version, error) = field("ubasic-manifest", "expected `ubasic-manifest 1`")?;
        if !matches!(version, 1 | 2) {
            return Err(ManifestError { complaint: "the manifest is from a newer version", ..error });
        }
        let (dialect, error) = field("dialect", "expected `dialect` and the number of a known one")?;
        let dialect = dialect.try_into().ok().and_then(Dialect::from_code).ok_or(error)?;
        let (number, error) = field("number", "expected `number` and the number of a known type")?;
        let number = number.try_into().ok().and_then(NumberKind::from_code).ok_or(error)?;
        let (features, _) = field("features", "expected `features` and a number")?;
        let mut words = Vec::<ForeignWord>::new();
        for (line, content) in lines {
            let (label, rest) = content.split_once(' ').unwrap_or((content, ""));
            match (label, rest, words.last_mut().filter(|_| version > 1)) {
                ("end", "", _) => return Ok(Self { dialect, number, host: ForeignHost::new(features, words) }),
                ("word", _, _) if let Some(word) = word(rest) => words.push(word),
                ("variant", "", Some(word)) => word.is_variant = true,
                ("doc", _, Some(word)) => word.about.extend(["\n", rest]),
                _ => return Err(ManifestError { line, complaint: "expected `word` and a descriptor, or `end`" }),
            }
        }
        Err(cut_short())
    }
}

/// Firmware without `reflection`, and a word in C, have nothing but the descriptor.
fn word(text: &str) -> Option<ForeignWord> {
    let (descriptor, about) = text.split_once('\t').unwrap_or((text, ""));
    let (signature, summary) = about.split_once('\t').unwrap_or((about, ""));
    let signature = if signature.is_empty() { &signature_of(descriptor) } else { signature };
    let about = format!("{signature}\t{summary}");
    is_descriptor(descriptor).then(|| ForeignWord { descriptor: descriptor.to_owned(), about, is_variant: false })
}
