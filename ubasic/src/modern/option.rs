//! Finds `option modern`, without a heap, and without reading further.

use crate::{
    error::ErrorKind,
    registry::Vocabulary,
    source::{Source, text::Scanner},
};

/// Whether that is the first statement of the selected program. Remarks and a line number may stand before it.
pub(crate) fn has_option(source: &mut impl Source) -> Result<bool, ErrorKind> {
    let mut text = Scanner::new(source);
    text.seek(0);
    let mut is_there = false;
    while text.find_word() {
        while text.byte.is_ascii_digit() {
            text.bump();
        }
        if !matches!(text.skip_blanks(), b'\'' | b'\r' | b'\n') && !takes(&mut text, "rem") {
            is_there = takes(&mut text, "option") && text.skip_blanks() != 0 && takes(&mut text, "modern");
            break;
        }
        text.skip_line();
    }
    text.failure.map_or(Ok(is_there), Err)
}

/// The same, unless the host has a word `option`.
pub(crate) fn chooses_modern(source: &mut impl Source, vocabulary: Vocabulary<'_>) -> Result<bool, ErrorKind> {
    let is_taken =
        || vocabulary.entries().any(|(_, entry)| entry.name().take_while(|&byte| byte != b' ').eq(*b"option"));
    Ok(has_option(source)? && !is_taken())
}

/// Takes `word` if that is next, and is whole.
fn takes(text: &mut Scanner<'_, impl Source>, word: &str) -> bool {
    let start = text.offset;
    let is_spelt = word.bytes().all(|letter| text.take().to_ascii_lowercase() == letter);
    let is_whole = is_spelt && !text.byte.is_ascii_alphanumeric() && !matches!(text.byte, b'_' | b'$');
    if !is_whole {
        text.seek(start);
    }
    is_whole
}
