//! Turns a text whose layout has changed back into a file, saved as it was before.

use anyhow::{Result, ensure};

use super::decode::{Form, decode};

/// `old` is what `bytes` decode to, and `new` differs from it only in blanks and in the case of ASCII letters. All else
/// keeps its own bytes, so even a file with two encodings, or with several kinds of line ends, stays as it is.
pub fn encode_like(bytes: &[u8], old: &str, new: &str) -> Result<Vec<u8>> {
    let (form, mark) = Form::of(bytes);
    let (mut encoded, mut rest, mut old) = (bytes[..mark].to_vec(), &bytes[mark..], old.chars().peekable());
    let mut take = |character| {
        let taken;
        (taken, rest) = rest.split_at(form.len_at_start(rest, character).min(rest.len()));
        taken
    };
    for character in new.chars() {
        while let Some(blank) = old.next_if(|&old| old != character && is_blank(old)) {
            take(blank);
        }
        match old.next_if(|old| old.eq_ignore_ascii_case(&character)).map(|old| (old, take(old))) {
            Some((old, own)) if old == character => encoded.extend(own),
            _ => encoded.extend(form.ascii(&character.to_string())),
        }
    }
    old.for_each(|blank| _ = take(blank));
    encoded.extend(rest);
    ensure!(decode(&encoded).is_ok_and(|text| text == new), "its encoding cannot be kept; save it as UTF-8");
    Ok(encoded)
}

fn is_blank(character: char) -> bool {
    matches!(character, ' ' | '\t' | '\x0c' | '\u{a0}' | '\u{feff}')
}

impl Form {
    fn ascii(self, text: &str) -> Vec<u8> {
        let unit = |byte| {
            let position = if self.is_big_endian { self.width - 1 } else { 0 };
            (0..self.width).map(move |index| if index == position { byte } else { 0 })
        };
        text.bytes().flat_map(unit).collect()
    }

    /// How many of the first bytes were decoded as `character`.
    fn len_at_start(self, bytes: &[u8], character: char) -> usize {
        match (character, self.width) {
            ('\n', width) => ["\r\r\n", "\r\n"]
                .map(|end| self.ascii(end))
                .iter()
                .find(|end| bytes.starts_with(end))
                .map_or(width, Vec::len),
            (_, 1) if bytes.starts_with(character.encode_utf8(&mut [0; 4]).as_bytes()) => character.len_utf8(),
            (_, 2) => 2 * character.len_utf16(),
            (_, width) => width,
        }
    }
}
