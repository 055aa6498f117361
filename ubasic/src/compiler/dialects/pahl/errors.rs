//! The error numbers and their texts.

use crate::{
    error::{Cause, ErrorKind, Phrase},
    flash::rom,
};

pub(super) fn cause(kind: ErrorKind) -> Cause {
    Cause::new(kind, number(kind), Some(phrase))
}

/// What pahlbasic has no number for gets 100 plus its classic one.
fn number(kind: ErrorKind) -> u8 {
    use ErrorKind::*;
    match kind {
        OnlyInProgram => 1,
        Syntax | UnknownStatement | UnknownFunction | UnknownVariable | UnknownHostVariable | ShortIfWithElse => 2,
        MissingParenthesis => 3,
        ForWithoutTo => 4,
        NextWithoutFor => 5,
        ReturnWithoutGosub => 6,
        MissingEquals => 7,
        UnknownLine => 8,
        ExitWithoutLoop => 9,
        ClockIsSynchronised => 10,
        OnlyAtPrompt => 11,
        CannotContinue => 12,
        BadValue | DivisionByZero | WrongArguments | WrongDataType | IndexOutOfRange | AccessDenied | StringTooLong => {
            13
        }
        OutOfMemory | GosubTooDeep | LoopsTooDeep | TooComplex | StoreFull => 14,
        LoopWithoutDo => 15,
        NoProgram => 16,
        NoDataArea => 17,
        UnknownProgram | UnknownSubprogram => 18,
        NumberTooLarge | Overflow | InputOutOfRange => 19,
        Break => 20,
        other => 100 + other.number(),
    }
}

fn phrase(number: u8) -> Option<Phrase> {
    let texts = rom!(
        "1 illegal direct\n2 syntax error\n3 expected ')'\n4 expected 'to'\n5 next without for\n6 return without gosub\n\
         7 expected '='\n8 line number?\n9 stack error\n10 dcf77 active\n11 not in prog mode\n12 can't continue\n\
         13 bad argument\n14 out of memory\n15 loop without do\n16 no program\n17 no ext. eeprom\n18 prog not found\n\
         19 number too big\n20 user break\n"
    );
    (number <= 20).then(|| Phrase { text: texts.numbered_line(number), is_vague: matches!(number, 13 | 14) })
}
