//! What an unknown word may have been meant to be.

pub(super) use crate::spelling::{is_close, suggestion};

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
