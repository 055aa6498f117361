//! The commands that only the PC's shell has.

use std::collections::BTreeMap;

/// Each command's name, how it is written, and what it does.
pub const COMMANDS: &[[&str; 3]] = &[
    ["auto", "auto [first] [, step]", "Numbers the lines that are typed next, up to an empty one."],
    ["edit", "edit line", "Offers a line for changing."],
    ["renum", "renum [first] [, step]", "Gives the lines new numbers, and changes each reference to them."],
    ["quit", "quit", "Leaves the shell."],
    ["bye", "bye", "Leaves the shell."],
    ["exit", "exit", "At the prompt, leaves the shell."],
];

const USUAL_STEP: u32 = 10;

#[derive(Clone, Copy)]
pub enum Command {
    Leave,
    /// `first` is `None` to go on after the last line.
    Auto {
        first: Option<u32>,
        step: u32,
    },
    Edit(u32),
    Renumber {
        first: u32,
        step: u32,
    },
    /// These three are the library's, but the PC's shell has something to add.
    New,
    Save,
    Help,
}

impl Command {
    /// Gives `None` if the line is no such command, and how it is written if its arguments are wrong.
    pub fn parse(line: &str) -> Option<Result<Self, &'static str>> {
        let line = line.trim().to_ascii_lowercase();
        let (name, rest) = line.split_at(line.find(|next: char| !next.is_ascii_alphabetic()).unwrap_or(line.len()));
        let (first, step) = rest.trim().split_once([',', ' ']).unwrap_or((rest, ""));
        let number = |text: &str| {
            let text = text.trim();
            if text.is_empty() { Some(None) } else { text.parse::<u32>().ok().map(Some) }
        };
        let numbers = number(first).zip(number(step.trim().trim_start_matches(',')));
        Some(Ok(match (name, numbers) {
            ("quit" | "bye" | "exit", _) if rest.is_empty() => Self::Leave,
            ("new", _) if rest.is_empty() => Self::New,
            ("save", _) if rest.is_empty() => Self::Save,
            ("help", _) if rest.is_empty() => Self::Help,
            ("auto", Some((first, step @ (None | Some(1..))))) => {
                Self::Auto { first, step: step.unwrap_or(USUAL_STEP) }
            }
            ("edit", Some((Some(line), None))) => Self::Edit(line),
            ("renum", Some((first, step))) => {
                Self::Renumber { first: first.unwrap_or(USUAL_STEP), step: step.unwrap_or(USUAL_STEP) }
            }
            ("auto" | "edit" | "renum", _) => return describe(name).map(|[_, usage, _]| Err(usage)),
            _ => return None,
        }))
    }
}

pub fn describe(name: &str) -> Option<[&'static str; 3]> {
    COMMANDS.iter().copied().find(|[own, ..]| own.eq_ignore_ascii_case(name))
}

/// The number that a line starts with, and the rest of it.
pub fn split_number(line: &str) -> (Option<u32>, &str) {
    let line = line.trim();
    let (digits, rest) = line.split_at(line.find(|next: char| !next.is_ascii_digit()).unwrap_or(line.len()));
    (digits.parse().ok(), rest)
}

/// A program's numbered lines. Of two with one number, this has the one that counts.
pub fn numbered_lines(program: &[u8], later_counts: bool) -> BTreeMap<u32, String> {
    let (program, mut lines) = (String::from_utf8_lossy(program), BTreeMap::new());
    for line in program.lines() {
        if let Some(number) = split_number(line).0.filter(|number| later_counts || !lines.contains_key(number)) {
            lines.insert(number, line.trim().to_owned());
        }
    }
    lines
}
