//! What the PC's shell does with each line that is typed or piped in.

use std::{
    collections::VecDeque,
    io::{self, BufRead, Read, Write as _},
    path::{Path, PathBuf},
};

use anyhow::{Context, Result, ensure};
use ubasic::{Arithmetic, Dialect, Error, ErrorKind, FromStd, Status, embedded_io::Write, shell::Shell};

use super::editing::{self, Command};
use crate::{
    encoding::Encoding,
    files::decode,
    language::Language,
    reporting::{note, warn},
    settings::encoding_for,
    stores::{Change, DesktopStore},
    terminal::{Answer, Console, Output, Prompt, keyboard},
    world::{World, pace},
};

pub const PROGRAM_MEMORY: usize = 1 << 20;

/// While `auto` lasts.
#[derive(Clone, Copy)]
struct Numbering {
    next: u32,
    step: u32,
}

pub struct Conversation<'m, A: Arithmetic> {
    shell: Shell<'m, A, World>,
    language: &'m Language,
    prompt: Option<Prompt>,
    output: Output,
    /// What is left of a text that came at once, as when it was pasted.
    lines: VecDeque<String>,
    /// The lines of the block that is being typed, to offer again if it is refused.
    block: String,
    /// What the next line starts out as, at a terminal.
    offered: String,
    numbering: Option<Numbering>,
    /// The program as it was last loaded or saved.
    filed: Vec<u8>,
    /// Where a plain `save` goes while the program is from a file that the store has no number for.
    outside_file: Option<PathBuf>,
    /// That of the lines from a pipe, and how many have come.
    piped_encoding: Encoding,
    piped_lines: usize,
}

impl<'m, A: Arithmetic> Conversation<'m, A> {
    pub fn new(
        mut shell: Shell<'m, A, World>,
        language: &'m Language,
        prompt: Option<Prompt>,
        output: Output,
    ) -> Result<Self> {
        shell.interpreter().state_mut().store.guard.prompt = prompt.clone();
        Ok(Self {
            shell,
            language,
            prompt,
            output,
            lines: VecDeque::new(),
            block: String::new(),
            offered: String::new(),
            numbering: None,
            filed: Vec::new(),
            outside_file: None,
            piped_encoding: encoding_for(Path::new(""), language.encoding)?.for_lines(),
            piped_lines: 0,
        })
    }

    /// Starts with a file and its text, or else with the program that is stored to start by itself.
    ///
    /// `lines` are obeyed first. If one asks for the modern dialect, this ends, and gives those after it.
    pub fn hold(
        mut self,
        opened: Option<(&Path, String)>,
        lines: VecDeque<String>,
    ) -> Result<Option<VecDeque<String>>> {
        self.lines = lines;
        let mut started = match opened {
            Some((file, text)) => self.open(file, &text).map(Ok)?,
            None => self.shell.autostart(),
        };
        loop {
            if let Err(error) = started {
                self.report(&error)?;
            }
            self.run()?;
            self.note_changes();
            let line = loop {
                match self.next_line()? {
                    Some(line) if !matches!(self.command(&line), Some(Ok(Command::Leave))) => break line,
                    _ if self.shell.is_continued() => {
                        _ = writeln!(io::stderr(), "error: the input ends within a block, which is dropped");
                        self.drop_block();
                    }
                    _ if self.may_leave() => return Ok(None),
                    _ => {}
                }
            };
            keyboard::take_break();
            if self.is_other_dialect(&line) && self.shell.program().is_empty() {
                return Ok(Some(self.lines));
            }
            started = self.obey(&line)?;
        }
    }

    fn is_other_dialect(&self, script: impl AsRef<[u8]>) -> bool {
        Dialect::chosen_by(script.as_ref()).is_some_and(|chosen| chosen != self.language.dialect)
    }

    /// Within a block nothing is a command, and in the modern dialect neither is an assignment to a command's name.
    fn command(&self, line: &str) -> Option<Result<Command, &'static str>> {
        let is_statement = self.language.dialect == Dialect::Modern && line.contains(['=', '(', '_', '$']);
        Command::parse(line).filter(|_| !self.shell.is_continued() && !is_statement)
    }

    fn drop_block(&mut self) {
        self.shell.interrupt();
        self.block.clear();
    }

    /// Typing a long procedure again for one slip would be hard.
    fn keep_block(&mut self, line: &str, is_taken: bool) {
        match (self.shell.is_continued(), is_taken) {
            (true, true) => self.block += &format!("{line}\n"),
            (true, false) => self.offered = line.to_owned(),
            (false, false) if !self.block.is_empty() => self.offered = std::mem::take(&mut self.block) + line,
            (false, _) => self.block.clear(),
        }
    }

    fn store(&mut self) -> &mut DesktopStore {
        &mut self.shell.interpreter().state_mut().store
    }

    fn open(&mut self, file: &Path, text: &str) -> Result<()> {
        let number = self.store().number_of_file(file);
        let loaded = match number {
            Some(number) => self.shell.enter(format!("load {number}").as_bytes(), &mut self.output),
            None => self.shell.set_program(text.as_bytes()),
        };
        loaded.with_context(|| format!("cannot load {}", file.display()))?;
        if number.is_none() {
            self.store().guard.own(Some(file.to_owned()));
            self.store().adopt_area_of(file);
            self.note_changes();
            self.outside_file = Some(file.to_owned());
        }
        Ok(())
    }

    /// Keeps track of which file the program is, and of whether that has all of it.
    fn note_changes(&mut self) {
        match self.store().guard.change.take() {
            Some(Change::Filed) => (self.filed, self.outside_file) = (self.shell.program().to_vec(), None),
            Some(Change::Unfiled) => self.filed.clear(),
            None => {}
        }
        let program = self.shell.program();
        let has_changed = self.prompt.is_some() && !program.is_empty() && program != self.filed;
        self.store().guard.has_unsaved_changes = has_changed;
    }

    fn may_leave(&mut self) -> bool {
        let warning = match (self.store().guard.has_unsaved_changes, self.store().has_volatile_programs()) {
            _ if self.shell.interpreter().state().is_over() => return true,
            (true, _) => "the program has unsaved changes",
            (_, true) => "without --store, what was saved is not kept",
            _ => return true,
        };
        self.prompt.as_ref().is_none_or(|prompt| prompt.confirm(warning, "leave") != Some(false))
    }

    /// The inner error is the line's, and the outer one ends the shell.
    fn obey(&mut self, line: &str) -> Result<Result<(), Error>> {
        let had_program = !self.shell.program().is_empty();
        let topic = line
            .trim()
            .split_once(' ')
            .filter(|(first, _)| first.eq_ignore_ascii_case("help") && !self.shell.is_continued());
        if let Some([_, usage, doc]) = topic.and_then(|(_, name)| editing::describe(name.trim())) {
            self.output.write_all(format!("{usage}\n    {doc}\n").as_bytes())?;
            // The keyword of that name has its own entry, in a dialect that has it.
            _ = self.shell.enter(line.as_bytes(), &mut self.output);
            return Ok(Ok(()));
        }
        match self.command(line) {
            Some(Err(usage)) => _ = writeln!(io::stderr(), "error: write `{usage}`"),
            Some(Ok(Command::Renumber { first, step })) => self.renumber(first, step),
            Some(Ok(Command::Edit(number))) => self.edit(number)?,
            Some(Ok(Command::Auto { first, step })) => {
                let last = self.numbered_lines().into_keys().next_back().unwrap_or(0);
                self.numbering = Some(Numbering { next: first.unwrap_or(last.saturating_add(step)), step });
            }
            Some(Ok(Command::Save)) if let Some(file) = self.outside_file.clone().filter(|_| had_program) => {
                let program = self.shell.program().to_vec();
                let saved = self.store().save_as_file(&file, &program);
                self.note_changes();
                self.outside_file = Some(file);
                return Ok(saved.map_err(Error::from));
            }
            Some(Ok(Command::New)) if !self.may_erase() => {}
            command => {
                if matches!(command, Some(Ok(Command::Help))) {
                    editing::COMMANDS
                        .iter()
                        .try_for_each(|[name, ..]| self.output.write_all(format!("{name} ").as_bytes()))?;
                }
                let entered = self.shell.enter(line.as_bytes(), &mut self.output);
                // A dialect that asks erases the program only at the answer to its question.
                let is_erased =
                    matches!(command, Some(Ok(Command::New))) || had_program && editing::split_number(line).0.is_none();
                if is_erased && self.shell.program().is_empty() {
                    self.forget_file();
                }
                self.keep_block(line, entered.is_ok());
                self.count_on(line, entered.is_ok());
                return Ok(entered);
            }
        }
        Ok(Ok(()))
    }

    /// After `new`, what is typed is another program, and must not replace the old one's file unasked.
    fn forget_file(&mut self) {
        if self.store().guard.change.is_none() {
            self.store().forget_program();
            (self.filed, self.outside_file) = (Vec::new(), None);
        }
    }

    fn may_erase(&mut self) -> bool {
        let (asks_anyway, guard) = (self.language.traits().new_asks, &mut self.store().guard);
        if asks_anyway && guard.has_unsaved_changes {
            warn("the program has unsaved changes");
        }
        let may_erase = asks_anyway || guard.before_discarding("erase it").is_ok();
        guard.was_declined = false;
        may_erase
    }

    fn numbered_lines(&self) -> std::collections::BTreeMap<u32, String> {
        editing::numbered_lines(self.shell.program(), self.language.traits().sorts_lines)
    }

    fn renumber(&mut self, first: u32, step: u32) {
        let renumbered = self.language.builder::<A>(&mut World::default()).renumber(self.shell.program(), first, step);
        let line_of = |program: &[u8], line: u32| {
            String::from_utf8_lossy(program).lines().nth(line as usize - 1).unwrap_or_default().trim().to_owned()
        };
        match renumbered.and_then(|(program, warnings)| self.shell.set_program(&program).map(|()| warnings)) {
            Ok(warnings) => warnings.iter().for_each(|warning| {
                warn(format_args!("{}\n{}", warning.message, line_of(self.shell.program(), warning.line)));
            }),
            Err(error) => {
                let line = error.line().map(|line| format!("\n{}", line_of(self.shell.program(), line)));
                let (number, message) = (error.number(), error.message());
                _ = writeln!(
                    io::stderr(),
                    "error {number}: {message}; nothing is renumbered{}",
                    line.unwrap_or_default()
                );
            }
        }
    }

    /// In a pipe, it can only show the line.
    fn edit(&mut self, number: u32) -> Result<()> {
        match self.numbered_lines().remove(&number) {
            Some(line) if self.prompt.is_some() => self.offered = line,
            Some(line) => self.output.write_all(format!("{line}\n").as_bytes())?,
            None => _ = writeln!(io::stderr(), "error: there is no line {number}"),
        }
        Ok(())
    }

    /// Under `auto`, a line with a mistake gets another try.
    fn count_on(&mut self, line: &str, is_taken: bool) {
        let Some(Numbering { step, .. }) = self.numbering else { return };
        match editing::split_number(line).0 {
            Some(number) if is_taken => self.numbering = number.checked_add(step).map(|next| Numbering { next, step }),
            _ => self.offered = line.to_owned(),
        }
    }

    /// Gives `None` at the end of the input.
    fn next_line(&mut self) -> Result<Option<String>> {
        while !self.shell.interpreter().state().is_over() {
            match (self.lines.pop_front(), self.numbering) {
                (Some(line), None) => return Ok(Some(line)),
                (Some(line), Some(Numbering { next, .. })) => match editing::split_number(&line) {
                    (_, "") => self.numbering = None,
                    (Some(_), _) => return Ok(Some(line)),
                    (None, statements) => return Ok(Some(format!("{next} {statements}"))),
                },
                (None, _) => match self.read()? {
                    Answer::Line(text) => self.lines.extend(text.split(['\n', '\r']).map(str::to_owned)),
                    Answer::End if self.prompt.is_none() || self.numbering.is_none() => break,
                    Answer::Break | Answer::End => {
                        self.numbering = None;
                        self.drop_block();
                    }
                },
            }
        }
        Ok(None)
    }

    fn read(&mut self) -> Result<Answer> {
        let Some(prompt) = &self.prompt else { return self.read_pipe() };
        let offered = match (std::mem::take(&mut self.offered), self.numbering) {
            (offered, Some(Numbering { next, .. })) if offered.is_empty() => {
                self.numbered_lines().remove(&next).unwrap_or_else(|| format!("{next} "))
            }
            (offered, _) => offered,
        };
        prompt.command(if self.shell.is_continued() { ". " } else { "> " }, &offered)
    }

    /// Ctrl-C ends a shell that waits for a command from a pipe.
    fn read_pipe(&mut self) -> Result<Answer> {
        let (keyboard, mut line) = (&mut self.shell.interpreter().state_mut().plc.controller.keyboard, Vec::new());
        if !keyboard.wait_for_line()
            || keyboard.take(PROGRAM_MEMORY as u64).read_until(b'\n', &mut line).context("cannot read the input")? == 0
        {
            return Ok(Answer::End);
        }
        ensure!(line.len() < PROGRAM_MEMORY, "a line of the input is longer than the limit of {PROGRAM_MEMORY} bytes");
        self.piped_lines += 1;
        let text = decode(&line, self.piped_encoding).and_then(|decoded| self.language.accept(Path::new(""), decoded));
        let text = text.map_err(|fault| fault.after_lines(self.piped_lines - 1)).context("cannot read the input")?;
        Ok(Answer::Line(text.trim_end_matches('\n').to_owned()))
    }

    fn run(&mut self) -> Result<()> {
        pace::catch_up(self.shell.interpreter(), 0)?;
        while !self.shell.interpreter().state().is_over() {
            if keyboard::take_break() {
                self.shell.interrupt();
            }
            let fuel = self.shell.interpreter().state().slice();
            let status = self.shell.run(&mut self.output, fuel);
            self.output.flush_all()?;
            let script = self.shell.interpreter();
            pace::catch_up(script, fuel.saturating_sub(script.fuel_left()))?;
            match (status, &self.prompt) {
                (Err(error), _) => return self.report(&error),
                (Ok(Status::Finished), _) => break,
                (Ok(Status::NeedsInput), _) if let Some(line) = self.lines.pop_front() => _ = script.input(line),
                (Ok(Status::NeedsInput), Some(prompt)) => match prompt.input()? {
                    Answer::Line(line) => _ = script.input(line),
                    Answer::Break => keyboard::request_break(),
                    Answer::End => _ = script.read_input(&mut FromStd(io::empty())),
                },
                (Ok(status), _) => pace::serve(script, status)?,
            }
        }
        Ok(())
    }

    fn report(&mut self, error: &Error) -> Result<()> {
        self.output.flush_all()?;
        if std::mem::take(&mut self.store().guard.was_declined) && error.kind() == ErrorKind::Break {
            return Ok(());
        }
        self.prompt.as_ref().map(Prompt::start_line).transpose()?;
        // There is nowhere left to say that standard error has failed.
        _ = self.shell.report(error, &mut FromStd(Console::new(io::stderr())));
        if self.is_other_dialect(self.shell.program()) {
            note("this is a modern program: open it with `ubasic shell FILE`, or type `new` and then `option modern`");
        }
        Ok(())
    }
}
