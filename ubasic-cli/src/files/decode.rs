//! Turns a file, as people save it, into clean text.

use std::{fmt, ops::Range};

use crate::encoding::{Encoding, byte_behind};

const END_MARK: u8 = 0x1a;

pub struct Decoded {
    /// With `\n` line ends, and without a byte-order mark, an end mark or padding. It has a stand-in for each byte that
    /// does not decode.
    pub text: String,
    encoding: Encoding,
    is_marked: bool,
}

/// Why bytes are no text.
#[derive(Debug)]
pub struct Unreadable {
    line: usize,
    complaint: String,
}

/// `chosen` holds unless there is a byte-order mark.
pub fn decode(bytes: &[u8], chosen: Encoding) -> Result<Decoded, Unreadable> {
    let (encoding, mark) = chosen.unless_marked(bytes);
    let text = encoding.decode(&bytes[mark..]);
    // What erased flash holds does not decode, and nor does a single byte after UTF-16.
    let is_padding = |last| matches!(last, '\0' | '\u{ffff}') || matches!(byte_behind(last), Some(0 | END_MARK | 0xff));
    let text = text.split(char::from(END_MARK)).next().unwrap_or_default().trim_end_matches(is_padding);
    let text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
    let decoded = Decoded { text, encoding, is_marked: mark > 0 };
    let Some(zero) = decoded.text.find('\0') else { return Ok(decoded) };
    let advice = match decoded.is_marked {
        true => "if it is UTF-32, save it as UTF-8",
        false => "if it is UTF-16, save it as UTF-8, or give --encoding utf-16le or utf-16be",
    };
    Err(decoded
        .fault_at(zero, format!("has a zero byte with more after it, so this is no text in {encoding}; {advice}")))
}

impl Decoded {
    /// The offset of each stand-in in the text, and its byte.
    pub fn undecoded(&self) -> impl Iterator<Item = (usize, u8)> {
        self.text.char_indices().filter_map(|(offset, character)| Some((offset, byte_behind(character)?)))
    }

    /// Fails at the first byte that does not decode and is in no remark. `remarks` are in the order of the text.
    pub fn ensure_decoded(&self, remarks: &[Range<usize>]) -> Result<(), Unreadable> {
        let is_in_remark = |offset| {
            let next = remarks.get(remarks.partition_point(|remark| remark.end <= offset));
            next.is_some_and(|remark| remark.contains(&offset))
        };
        let Some((offset, byte)) = self.undecoded().find(|&(offset, _)| !is_in_remark(offset)) else { return Ok(()) };
        let advice = match self.is_marked {
            true => "the file's byte-order mark wins over --encoding, so mend that line",
            false => {
                "say how it was saved, with --encoding or with `encoding` in ubasic.toml: such as windows-1252 for \
                 Windows, and cp437 or cp850 for DOS"
            }
        };
        Err(self.fault_at(offset, format!("has the byte {byte:#04x}, which is not {}; {advice}", self.encoding)))
    }

    fn fault_at(&self, offset: usize, complaint: String) -> Unreadable {
        Unreadable { line: 1 + self.text[..offset].matches('\n').count(), complaint }
    }
}

impl Unreadable {
    /// The same, if the bytes that were decoded came after `count` other lines.
    pub fn after_lines(self, count: usize) -> Self {
        Self { line: self.line + count, ..self }
    }
}

impl fmt::Display for Unreadable {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "line {} {}", self.line, self.complaint)
    }
}

impl std::error::Error for Unreadable {}
