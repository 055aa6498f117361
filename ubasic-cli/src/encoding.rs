//! Between bytes and characters. The fuzz target `settings` includes this file, so it uses no other of the command's.
//!
//! A byte that does not decode becomes a stand-in: a private-use character that encodes as that byte again. So a text can
//! be changed and saved without harm to the remarks that were written in some other encoding.

use std::{fmt, str::FromStr};

use encoding_rs::{DecoderResult, UTF_8, UTF_16BE, UTF_16LE};
use oem_cp::code_table::{DECODING_TABLE_CP_MAP, ENCODING_TABLE_CP_MAP};

/// The stand-in for byte 0.
const FIRST_STAND_IN: u32 = 0x10_fe00;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Encoding {
    Web(&'static encoding_rs::Encoding),
    /// The number of a code page of DOS. `encoding_rs` lacks nearly all of those.
    Dos(u16),
}

impl Encoding {
    pub const UTF_8: Self = Self::Web(UTF_8);

    /// What the byte-order mark says, or else this one; and the length of that mark.
    pub fn unless_marked(self, bytes: &[u8]) -> (Self, usize) {
        encoding_rs::Encoding::for_bom(bytes).map_or((self, 0), |(marked, len)| (Self::Web(marked), len))
    }

    /// For a stream that is cut at each byte 10 before it is decoded, which UTF-16 cannot be. UTF-8 takes its place.
    pub fn for_lines(self) -> Self {
        if let Self::Web(encoding) = self { Self::Web(encoding.output_encoding()) } else { self }
    }

    pub fn decode(self, bytes: &[u8]) -> String {
        match self {
            Self::Web(encoding) => decode_web(encoding, bytes),
            Self::Dos(page) => {
                let table = &DECODING_TABLE_CP_MAP[&page];
                bytes.iter().map(|&byte| table.decode_char_checked(byte).unwrap_or(stand_in(byte))).collect()
            }
        }
    }

    /// Gives `None` if this encoding lacks one of the characters.
    pub fn encode(self, text: &str) -> Option<Vec<u8>> {
        let mut bytes = Vec::new();
        for piece in text.split_inclusive(is_stand_in) {
            bytes.extend(self.encode_characters(piece.trim_end_matches(is_stand_in))?);
            bytes.extend(piece.chars().next_back().and_then(byte_behind));
        }
        Some(bytes)
    }

    fn encode_characters(self, text: &str) -> Option<Vec<u8>> {
        match self {
            // `encoding_rs` only decodes these two.
            Self::Web(encoding) if encoding == UTF_16LE => {
                Some(text.encode_utf16().flat_map(u16::to_le_bytes).collect())
            }
            Self::Web(encoding) if encoding == UTF_16BE => {
                Some(text.encode_utf16().flat_map(u16::to_be_bytes).collect())
            }
            Self::Web(encoding) => {
                let (bytes, _, lacks_some) = encoding.encode(text);
                (!lacks_some).then(|| bytes.into_owned())
            }
            Self::Dos(page) => oem_cp::encode_string_checked(text, ENCODING_TABLE_CP_MAP.get(&page)?),
        }
    }
}

fn decode_web(encoding: &'static encoding_rs::Encoding, bytes: &[u8]) -> String {
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let (mut text, mut piece, mut offset) = (String::new(), "\0".repeat(4096), 0);
    loop {
        let (result, read, written) = decoder.decode_to_str_without_replacement(&bytes[offset..], &mut piece, true);
        text += &piece[..written];
        offset += read;
        match result {
            DecoderResult::InputEmpty => return text,
            DecoderResult::OutputFull => {}
            DecoderResult::Malformed(len, read_after) => {
                let end = offset - usize::from(read_after);
                text.extend(bytes[end - usize::from(len)..end].iter().copied().map(stand_in));
            }
        }
    }
}

fn stand_in(byte: u8) -> char {
    char::from_u32(FIRST_STAND_IN + u32::from(byte)).unwrap_or(char::REPLACEMENT_CHARACTER)
}

/// The byte that `character` stands in for, if it is a stand-in.
pub fn byte_behind(character: char) -> Option<u8> {
    u32::from(character).checked_sub(FIRST_STAND_IN)?.try_into().ok()
}

pub fn is_stand_in(character: char) -> bool {
    byte_behind(character).is_some()
}

/// For a text that is never saved again: with U+FFFD, which every font has, for each stand-in.
pub fn for_display(text: &str) -> String {
    text.replace(is_stand_in, "\u{fffd}")
}

impl FromStr for Encoding {
    type Err = String;

    fn from_str(label: &str) -> Result<Self, String> {
        let dos = || {
            let lowered = label.to_ascii_lowercase();
            let number = ["cp", "ibm", ""].iter().find_map(|prefix| lowered.strip_prefix(prefix)?.parse().ok());
            match number? {
                932 => Some(Self::Web(encoding_rs::SHIFT_JIS)),
                936 => Some(Self::Web(encoding_rs::GBK)),
                949 => Some(Self::Web(encoding_rs::EUC_KR)),
                950 => Some(Self::Web(encoding_rs::BIG5)),
                page => DECODING_TABLE_CP_MAP.contains_key(&page).then_some(Self::Dos(page)),
            }
        };
        encoding_rs::Encoding::for_label_no_replacement(label.as_bytes()).map(Self::Web).or_else(dos).ok_or_else(|| {
            format!(
                "there is no encoding `{label}`; write one such as utf-8, utf-16le, windows-1252, latin1 or macintosh, \
                 or for DOS cp437 or cp850"
            )
        })
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Web(encoding) => formatter.write_str(encoding.name()),
            Self::Dos(page) => write!(formatter, "cp{page}"),
        }
    }
}
