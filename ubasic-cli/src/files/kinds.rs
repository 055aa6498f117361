//! Keeps an option that writes a file from destroying one of another kind.

use std::{fs::File, io::Read, path::Path};

use anyhow::{Context, Result, ensure};
use ubasic::tools::ImageFile;

#[derive(Clone, Copy)]
pub enum Kind {
    Image,
    Trace,
    /// Of this many bytes.
    Eeprom(usize),
}

/// More than any EEPROM has.
const HEAD: u64 = 1 << 16;

/// An EEPROM's file is raw bytes, so for a short one only its name may tell that it is something else.
const OTHER_EXTENSIONS: &str = "bas ubc vcd scenario txt md csv json toml hex gz zip 7z xz png jpg jpeg gif ico pdf";
const DUMP_EXTENSIONS: &str = "bin eeprom rom";

/// Fails if there is a file at `path` with content of another kind.
pub fn ensure_replaceable(path: &Path, kind: Kind) -> Result<()> {
    if !path.is_file() {
        return Ok(());
    }
    let mut head = Vec::new();
    let read = File::open(path).and_then(|file| file.take(HEAD).read_to_end(&mut head));
    read.with_context(|| format!("cannot read {}", path.display()))?;
    let (is_alike, name) = match kind {
        Kind::Image => (ImageFile::is_recognised(&head), "an image"),
        Kind::Trace => (is_trace(&head), "a trace"),
        Kind::Eeprom(size) => (is_eeprom(path, &head, size), "an EEPROM's file"),
    };
    ensure!(
        is_alike || head.is_empty(),
        "{} is not {name}, and would be overwritten; choose another name, or remove it first",
        path.display()
    );
    Ok(())
}

fn is_trace(head: &[u8]) -> bool {
    let first = head.trim_ascii_start().split(u8::is_ascii_whitespace).next().unwrap_or_default();
    matches!(first, b"$timescale" | b"$date" | b"$version" | b"$comment" | b"$scope")
}

/// One that the command has written has the full size, and any content. A shorter one gives the first bytes.
fn is_eeprom(path: &Path, bytes: &[u8], size: usize) -> bool {
    let is_named = |extensions: &str| {
        path.extension().is_some_and(|own| extensions.split(' ').any(|known| own.eq_ignore_ascii_case(known)))
    };
    let (is_text, has_lines) = (is_text(bytes), bytes.contains(&b'\n'));
    if bytes.len() == size {
        return !(is_text && (has_lines || is_named(OTHER_EXTENSIONS)) && !is_named(DUMP_EXTENSIONS))
            && !(is_named("ubc") && ImageFile::is_recognised(bytes));
    }
    let is_other = is_named(OTHER_EXTENSIONS) || bytes.len() >= 4 && ImageFile::is_recognised(bytes);
    !is_other && (!is_text || is_named(DUMP_EXTENSIONS) && !has_lines)
}

fn is_text(bytes: &[u8]) -> bool {
    let is_plain = |byte: &u8| byte.is_ascii_graphic() || byte.is_ascii_whitespace();
    let is_in_text = |byte: &u8| is_plain(byte) || matches!(byte, 0x1a | 0x80..=0xfe);
    let is_wide = matches!(bytes, [0xff, 0xfe, rest @ ..] | [0xfe, 0xff, rest @ ..] if 3 * zeros(rest) > rest.len());
    let is_mostly_plain = 2 * bytes.iter().filter(|byte| is_plain(byte)).count() > bytes.len();
    is_wide && bytes.iter().any(is_plain)
        || bytes.iter().all(is_in_text) && (is_mostly_plain || str::from_utf8(bytes).is_ok())
}

fn zeros(bytes: &[u8]) -> usize {
    bytes.iter().filter(|&&byte| byte == 0).count()
}
