//! What to tell the user when a board will not have a program.

use ubasic::ErrorKind;

use crate::serial::Refusal;

/// What the PC cannot know beforehand, since the manifest does not tell of it.
const ADVICE: &[(ErrorKind, &str)] = &[
    (ErrorKind::TooComplex, "the firmware's limits are lower than a PC's: split the statement"),
    (ErrorKind::OutOfMemory, "the line or the program needs more memory than the firmware has"),
    (ErrorKind::UnknownVariable, "the firmware has fewer variables"),
    (ErrorKind::UnknownSubprogram, "upload the file that it includes first, with --name"),
    (ErrorKind::Syntax, "the firmware lacks a feature that this needs"),
    (ErrorKind::FeatureOff, "the firmware lacks a feature that this needs"),
    (ErrorKind::NoSubprograms, "the firmware lacks the `subprograms` feature"),
    (ErrorKind::ImageMismatch, "the firmware lacks this dialect or number type"),
    (ErrorKind::ImageTooNew, "the firmware lacks the `procedures` feature"),
    (ErrorKind::ImageDamaged, "it was damaged on its way: try again"),
    (ErrorKind::EndOfInput, "it was cut off on its way: try again"),
    (ErrorKind::StringTooLong, "a string or the name is longer than the firmware allows"),
    (ErrorKind::StoreFull, "the old program and the new one need room at once: `del` one in `ubasic monitor`"),
    (ErrorKind::NotAStore, "if you no longer need what it holds, type `format` in `ubasic monitor`"),
    (ErrorKind::NoDataArea, "programs with a name need the external EEPROM"),
    (ErrorKind::NoDevice, "the board has nowhere to store it"),
    (ErrorKind::OutputFailed, "the board's memory may be worn out or protected"),
    (ErrorKind::ReadFailed, "the board's memory does not answer"),
];

/// The script has passed the same compiler on the PC.
const USUAL_ADVICE: &str = "the firmware lacks a feature or a word that this needs, or has lower limits than a PC";

/// `line` is in the file.
pub fn explain(refusal: Refusal, file: &str, line: Option<usize>) -> String {
    let place = line.map_or(file.to_owned(), |line| format!("line {line} of {file}"));
    let advice = ADVICE.iter().find(|&&(kind, _)| refusal.is(kind)).map_or(USUAL_ADVICE, |&(_, advice)| advice);
    format!("{refusal}\nthe board refuses {place}, and what it has stored is unchanged\nhelp: {advice}")
}
