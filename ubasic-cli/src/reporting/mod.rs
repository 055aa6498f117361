//! What the user is told: errors, warnings, hints, and how a command has ended.

mod diagnostic;
pub mod hints;
mod spelling;

pub use diagnostic::{Diagnostic, fail, note, warn};

/// How a command that could do its work ended. Usage and file errors are `Err`s, with status 2.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Outcome {
    Success,
    ScriptError,
}
