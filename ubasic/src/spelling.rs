//! Which known word an unknown one is a slip of the finger for.

use alloc::{format, string::String};

/// The closest of `candidates` to a word in lower case, if any is close enough to be what was meant.
///
/// ```
/// assert_eq!(ubasic::tools::closest_word("pirnt", ["input", "print"]), Some("print"));
/// ```
pub fn closest_word<'a>(written: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let close = candidates.into_iter().filter(|candidate| is_close(written, candidate));
    close.min_by_key(|word| (!is_within(1, written, word), *word))
}

/// A question that names the closest of `candidates`, if any is close.
pub(crate) fn suggestion<'a>(written: &str, candidates: impl Iterator<Item = &'a str>) -> Option<String> {
    closest_word(written, candidates).map(|word| format!("did you mean `{word}`?"))
}

/// One slip of the finger, or two in a long word. Among very short words, nearly all are one letter apart.
pub(crate) fn is_close(written: &str, word: &str) -> bool {
    const LONGEST: usize = 64;
    let (shorter, longer) = (written.len().min(word.len()), written.len().max(word.len()));
    if longer - shorter > 2 || longer > LONGEST {
        return false;
    }
    match is_within(1, written, word) {
        true if is_within(0, written, word) => false,
        true => longer > 2 || written.ends_with('$') != word.ends_with('$') || word.chars().rev().eq(written.chars()),
        false => shorter >= 6 && is_within(2, written, word),
    }
}

/// Whether it is enough to add, drop or change so many letters, or to swap them with their neighbour. An editor asks this
/// for each pair of names after each key.
fn is_within(slips: usize, written: &str, word: &str) -> bool {
    fn is_mendable(slips: usize, first: &[u8], second: &[u8]) -> bool {
        let same = first.iter().zip(second).take_while(|(own, other)| **own == other.to_ascii_lowercase()).count();
        let (first, second) = (&first[same..], &second[same..]);
        let ([own, own_rest @ ..], [other, other_rest @ ..]) = (first, second) else {
            return first.len() + second.len() <= slips;
        };
        let Some(left) = slips.checked_sub(1) else { return false };
        let is_swap = own_rest.first() == Some(&other.to_ascii_lowercase())
            && other_rest.first().map(u8::to_ascii_lowercase) == Some(*own);
        is_mendable(left, own_rest, other_rest)
            || is_mendable(left, own_rest, second)
            || is_mendable(left, first, other_rest)
            || is_swap && is_mendable(left, &own_rest[1..], &other_rest[1..])
    }
    let lowered = (!word.is_ascii()).then(|| word.to_lowercase());
    is_mendable(slips, written.as_bytes(), lowered.as_deref().unwrap_or(word).as_bytes())
}
