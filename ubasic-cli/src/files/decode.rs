//! Turns a file, as people save it, into clean text.

use anyhow::{Context, Result, bail};
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// How a file's characters are stored.
#[derive(Clone, Copy)]
pub(super) struct Form {
    /// Of an ASCII character, in bytes.
    pub width: usize,
    pub is_big_endian: bool,
}

impl Form {
    /// Also gives the length of the byte-order mark.
    pub fn of(bytes: &[u8]) -> (Self, usize) {
        let (width, is_big_endian, mark) = match bytes {
            [0xff, 0xfe, 0, 0, _, ..] => (4, false, 4),
            [0, 0, 0xfe, 0xff, ..] => (4, true, 4),
            [0xff, 0xfe, ..] => (2, false, 2),
            [0xfe, 0xff, ..] => (2, true, 2),
            [0xef, 0xbb, 0xbf, ..] => (1, false, 3),
            // A script starts with ASCII, so every other byte of UTF-16 is zero there.
            [1..0x80, 0, 1..0x80, 0, ..] => (2, false, 0),
            [0, 1..0x80, 0, 1..0x80, ..] => (2, true, 0),
            _ => (1, false, 0),
        };
        (Self { width, is_big_endian }, mark)
    }
}

/// The text with `\n` line ends, and without a byte-order mark, an end mark or padding.
pub fn decode(bytes: &[u8]) -> Result<String> {
    let (Form { width, is_big_endian }, mark) = Form::of(bytes);
    let text = match (width, &bytes[mark..]) {
        (4, rest) => utf32(rest, if is_big_endian { u32::from_be_bytes } else { u32::from_le_bytes })?,
        (2, rest) => utf16(rest, if is_big_endian { UTF_16BE } else { UTF_16LE })?,
        (_, rest) => narrow(rest),
    };
    let text = text.split('\x1a').next().unwrap_or_default().trim_end_matches(['\0', '\u{ffff}']);
    let text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
    if let Some(zero) = text.find('\0') {
        bail!(
            "line {} has a zero byte with more after it, so this is no text file",
            1 + text[..zero].matches('\n').count()
        );
    }
    Ok(text)
}

/// UTF-8 where it can be, and else Windows-1252, which includes Latin-1. Two editors may have left some of each.
fn narrow(bytes: &[u8]) -> String {
    let bytes = bytes.split(|&byte| byte == 0x1a).next().unwrap_or_default();
    let bytes = &bytes[..bytes.iter().rposition(|byte| !matches!(byte, 0 | 0xff)).map_or(0, |last| last + 1)];
    let legacy = |bytes| WINDOWS_1252.decode_without_bom_handling(bytes).0;
    bytes.utf8_chunks().flat_map(|chunk| [chunk.valid().into(), legacy(chunk.invalid())]).collect()
}

fn utf16(bytes: &[u8], encoding: &'static Encoding) -> Result<String> {
    // Padding or an end mark may have made the length odd.
    let whole = match bytes.split_last() {
        Some((0 | 0x1a | 0xff, rest)) if bytes.len() % 2 == 1 => rest,
        _ => bytes,
    };
    let text = encoding.decode_without_bom_handling_and_without_replacement(whole);
    Ok(text.with_context(|| format!("it starts like {}, but is not", encoding.name()))?.into_owned())
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<String> {
    let (units, rest) = bytes.as_chunks();
    let text: Option<String> = units.iter().map(|&bytes| char::from_u32(unit(bytes))).collect();
    text.filter(|_| rest.is_empty()).context("it starts like UTF-32, but is not")
}
