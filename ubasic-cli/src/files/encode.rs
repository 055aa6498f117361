//! Turns a text back into a file, saved as it was before.

use anyhow::{Context, Result};

use super::decode::decode;
use crate::encoding::Encoding;

/// `old` is what `bytes` decode to, and `new` differs from it only in blanks and in the case of ASCII letters. All else
/// keeps its own bytes, so even a file with several kinds of line ends stays as it is.
pub fn encode_like(bytes: &[u8], chosen: Encoding, old: &str, new: &str) -> Result<Vec<u8>> {
    let is_faithful = |encoded: &Vec<u8>| decode(encoded, chosen).is_ok_and(|decoded| decoded.text == new);
    with_new_layout(bytes, chosen, old, new)
        .filter(is_faithful)
        .context("its encoding cannot be kept; save it as UTF-8")
}

fn with_new_layout(bytes: &[u8], chosen: Encoding, old: &str, new: &str) -> Option<Vec<u8>> {
    let (encoding, mark) = chosen.unless_marked(bytes);
    let (mut encoded, mut rest, mut old) = (bytes[..mark].to_vec(), &bytes[mark..], old.chars().peekable());
    let encode = |character: char| encoding.encode(character.encode_utf8(&mut [0; 4]));
    let long_line_ends = [encoding.encode("\r\r\n")?, encoding.encode("\r\n")?];
    let mut take = |character| {
        let line_end = long_line_ends.iter().find(|end| character == '\n' && rest.starts_with(end));
        rest.split_off(..line_end.map(Vec::len).or_else(|| Some(encode(character)?.len()))?)
    };
    for character in new.chars() {
        while let Some(blank) = old.next_if(|&old| old != character && is_blank(old)) {
            take(blank)?;
        }
        match old.next_if(|old| old.eq_ignore_ascii_case(&character)) {
            Some(same) if same == character => encoded.extend(take(same)?),
            Some(other_case) => encoded.extend(take(other_case).and(encode(character))?),
            None => encoded.extend(encode(character)?),
        }
    }
    old.try_for_each(|blank| take(blank).map(drop))?;
    encoded.extend(rest);
    Some(encoded)
}

fn is_blank(character: char) -> bool {
    matches!(character, ' ' | '\t' | '\x0c' | '\u{a0}' | '\u{feff}')
}

/// Any text in place of the file `old`, with its byte-order mark and its encoding, unless that lacks a character.
pub fn encode_in_place_of(old: &[u8], chosen: Encoding, text: &str) -> Option<Vec<u8>> {
    let (encoding, mark) = chosen.unless_marked(old);
    let encoded = encoding.encode(text).filter(|encoded| encoding.decode(encoded) == text)?;
    Some([&old[..mark], &encoded].concat())
}
