//! The shell's line editor on a terminal, with history and completion.

use std::{
    cell::RefCell,
    io::{self, Write},
    rc::Rc,
};

use anyhow::Result;
use rustyline::{
    CompletionType, Config, Context, Editor, Helper, completion::Completer, error::ReadlineError,
    highlight::Highlighter, hint::Hinter, history::DefaultHistory, validate::Validator,
};

use super::Console;
use crate::reporting::warn;

pub enum Answer {
    Line(String),
    Break,
    End,
}

/// Its clones share one editor.
#[derive(Clone)]
pub struct Prompt {
    editor: Rc<RefCell<Editor<Words, DefaultHistory>>>,
    screen: Screen,
}

impl Prompt {
    pub fn new(mut words: Vec<String>) -> Result<Self> {
        words.sort();
        words.dedup();
        let mut editor = Editor::with_config(Config::builder().completion_type(CompletionType::List).build())?;
        editor.set_helper(Some(Words(words)));
        Ok(Self { editor: Rc::new(RefCell::new(editor)), screen: Screen::new() })
    }

    /// Where the shell's output must go.
    pub fn screen(&self) -> Screen {
        self.screen.clone()
    }

    /// Ends a line that the script has left open.
    pub fn start_line(&self) -> io::Result<()> {
        if self.screen.line.borrow().is_empty() { Ok(()) } else { self.screen().write_all(b"\n") }
    }

    /// The line starts out as `offered`.
    pub fn command(&self, sign: &str, offered: &str) -> Result<Answer> {
        self.start_line()?;
        let answer = self.read(sign, offered)?;
        if let Answer::Line(line) = &answer {
            self.editor.borrow_mut().add_history_entry(line)?;
        }
        Ok(answer)
    }

    /// Warns, and asks whether to do the deed all the same. Gives `None` if the input ends.
    pub fn confirm(&self, warning: &str, deed: &str) -> Option<bool> {
        self.start_line().ok()?;
        warn(warning);
        match self.read(&format!("{deed}? (y/n) "), "").ok()? {
            Answer::Line(line) => Some(["y", "yes"].iter().any(|yes| line.trim().eq_ignore_ascii_case(yes))),
            Answer::Break => Some(false),
            Answer::End => None,
        }
    }

    /// The editor redraws its whole line, so what the script has printed there becomes the prompt.
    pub fn input(&self) -> Result<Answer> {
        let printed = self.screen.line.take();
        io::stdout().write_all(b"\r")?;
        self.read(&String::from_utf8_lossy(&printed), "")
    }

    fn read(&self, prompt: &str, offered: &str) -> Result<Answer> {
        io::stdout().flush()?;
        match self.editor.borrow_mut().readline_with_initial(prompt, (offered, "")) {
            Ok(line) => Ok(Answer::Line(line)),
            Err(ReadlineError::Interrupted) => Ok(Answer::Break),
            Err(ReadlineError::Eof) => Ok(Answer::End),
            Err(error) => Err(error.into()),
        }
    }
}

/// Standard output, which remembers the end of its last line while that is open.
#[derive(Clone)]
pub struct Screen {
    console: Rc<RefCell<Console<io::Stdout>>>,
    line: Rc<RefCell<Vec<u8>>>,
}

impl Screen {
    fn new() -> Self {
        Self { console: Rc::new(Console::new(io::stdout()).into()), line: Rc::default() }
    }
}

impl Write for Screen {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        const REMEMBERED: usize = 200;
        self.console.borrow_mut().write_all(bytes)?;
        let mut line = self.line.borrow_mut();
        line.extend(bytes);
        let start = line.iter().rposition(|&byte| byte == b'\n').map_or(0, |end| end + 1);
        let start = start.max(line.len().saturating_sub(REMEMBERED));
        line.drain(..start);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        io::stdout().flush()
    }
}

struct Words(Vec<String>);

impl Helper for Words {}
impl Highlighter for Words {}
impl Validator for Words {}
impl Hinter for Words {
    type Hint = String;
}

impl Completer for Words {
    type Candidate = String;

    fn complete(&self, line: &str, cursor: usize, _: &Context<'_>) -> rustyline::Result<(usize, Vec<String>)> {
        let before = line[..cursor].trim_end_matches(|next: char| next.is_ascii_alphanumeric() || next == '_');
        let typed = line[before.len()..cursor].trim_start_matches(|next: char| next.is_ascii_digit());
        let is_shouted = typed.bytes().any(|byte| byte.is_ascii_uppercase());
        let words = self.0.iter().map(|word| if is_shouted { word.to_uppercase() } else { word.clone() });
        Ok((cursor - typed.len(), words.filter(|word| word.starts_with(typed)).collect()))
    }
}
