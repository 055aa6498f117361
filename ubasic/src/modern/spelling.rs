//! What an unknown word may have been meant to be.

use alloc::{format, string::String};

/// Words of other BASICs and other languages, and what to write instead.
const FOREIGN: &[(&str, &str)] = &[
    ("elif elsif", "write `elseif`"),
    ("break", "write `exit for`, `exit while` or `exit do`"),
    ("def fn func", "define it with `function name(...)`, or with `sub name(...)` if it gives no value"),
    ("procedure proc", "write `sub name(...)`"),
    ("var local static", "write `dim name`, or just assign it"),
    ("global shared common", "a `dim` outside all procedures makes a name that they all see"),
    ("repeat", "write `do`, and at the end `loop until`"),
    ("switch match", "write `select case`"),
    ("default otherwise", "write `case else`"),
    ("throw raise", "write `error \"text\"`"),
    ("except", "write `catch`"),
    ("import require", "write `include \"name\"`"),
    ("echo puts println printf writeln write", "write `print`"),
    ("line", "`input` reads a whole line into a string"),
    ("quit system", "write `end`"),
    ("cls locate color", "the language only prints and reads lines; `ubasic words` lists what this host adds"),
    ("using", "there is no `print using`; `round` and `str$` help to shape a number"),
    ("type", "there are no records; use an array for each field"),
    ("inc", "write `name += 1`"),
    ("dec", "write `name -= 1`"),
    ("sqrt", "write `sqr`"),
    ("floor", "write `int`"),
    ("ceil ceiling", "write `-int(-x)`"),
    ("trunc", "write `fix`"),
    ("cint clng", "write `round`"),
    ("pow", "write `x ^ y`"),
    ("ln", "write `log`"),
    ("atan arctan", "write `atn`"),
    ("pi", "define it: `const PI = 4 * atn(1)`"),
    ("random", "write `rnd` for a fraction, or `rand(n)` for a whole number from 0 to n"),
    ("length size count", "write `len(text$)` for a string, or `ubound(values)` for an array's last index"),
    ("erase", "`redim` clears an array, and a procedure's own is freed when that ends"),
    ("lbound", "an array's first index is always 0"),
    ("upper$ upper", "write `ucase$`"),
    ("lower$ lower", "write `lcase$`"),
    ("ltrim$ rtrim$", "write `trim$`"),
    ("instr$", "write `instr`"),
    ("spc space$", "in `print`, write `tab(count)`"),
    ("string$", "add to a string in a loop: `text$ += \"-\"`"),
    ("null nil none", "a variable starts as 0 or \"\""),
    ("call vpeek vpoke", "use the host's word by its own name"),
];

/// So many of a script's names are compared with an unknown one, which keeps the mistakes of a huge script quick.
pub(super) const MOST_CANDIDATES: usize = 2000;

pub(super) fn foreign_advice(word: &str) -> Option<&'static str> {
    FOREIGN.iter().find(|(words, _)| words.split(' ').any(|foreign| foreign == word)).map(|&(_, advice)| advice)
}

/// A question that names the closest of `candidates`, if any is close.
pub(crate) fn suggestion<'a>(written: &str, candidates: impl Iterator<Item = &'a str>) -> Option<String> {
    let close = candidates.filter(|candidate| is_close(written, candidate));
    close.min_by_key(|word| (!is_within(1, written, word), *word)).map(|word| format!("did you mean `{word}`?"))
}

/// One slip of the finger, or two in a long word. Among very short words, nearly all are one letter apart.
pub(super) fn is_close(written: &str, word: &str) -> bool {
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
