//! `ubasic shell`.

use std::{
    collections::VecDeque,
    io::{self, BufRead, IsTerminal, Read},
    path::Path,
    sync::atomic::{AtomicBool, Ordering},
};

use anyhow::{Context, Result, ensure};
use ubasic::{Arithmetic, Dialect, Error, FromStd, Status, embedded_io::Write, shell::Shell};

use crate::{
    Outcome,
    arguments::{LanguageOptions, WorldOptions},
    decode::decode,
    keyboard,
    language::{Language, WINDOW, memory_for, with_number},
    output::Output,
    pace,
    prompt::{Answer, Prompt},
    world::World,
};

const PROGRAM_MEMORY: usize = 1 << 20;

static CATCHES_BREAK: AtomicBool = AtomicBool::new(false);

/// Whether Ctrl-C breaks the script, as opposed to ending the command.
pub fn catches_break() -> bool {
    CATCHES_BREAK.load(Ordering::Relaxed)
}

pub fn shell(language: &LanguageOptions, options: &WorldOptions) -> Result<Outcome> {
    let language = Language::new(language)?;
    let folder = (language.dialect != Dialect::Pahl).then_some(Path::new("."));
    let mut world = World::new(language.dialect, options, folder)?;
    let (mut text, mut memory, mut window) = (vec![0; PROGRAM_MEMORY], memory_for(0), vec![0; WINDOW]);
    ctrlc::set_handler(keyboard::request_break)?;
    CATCHES_BREAK.store(true, Ordering::Relaxed);
    let ended = with_number!(language, N => {
        let builder = language.builder::<N>(&mut world).memory_window(&mut window);
        let words = builder.words().map(|word| word.name).chain(ubasic::shell::COMMANDS.split_whitespace()).map(str::to_owned);
        let prompt = (io::stdin().is_terminal() && io::stdout().is_terminal()).then(|| Prompt::new(words.collect())).transpose()?;
        let shell = builder.terminal_echoes(prompt.is_some()).shell(&mut text, &mut memory)?;
        let mut output = prompt.as_ref().map_or_else(|| Output::new(io::stdout()), |prompt| Output::new(prompt.screen()));
        if prompt.is_some() {
            let lasting = if folder.or(options.store.as_deref()).is_some() { "" } else { " Without --store, `save` lasts only until then." };
            let version = env!("CARGO_PKG_VERSION");
            let banner = format!("ubasic {version}, {} dialect. `help` lists the words; Ctrl-D leaves.{lasting}\n", language.dialect);
            output.write_all(banner.as_bytes())?;
        }
        Conversation { shell, prompt, output, lines: VecDeque::new() }.hold()
    });
    ended.and(world.finish(false)).map(|()| Outcome::Success)
}

struct Conversation<'m, A: Arithmetic> {
    shell: Shell<'m, A, World>,
    prompt: Option<Prompt>,
    output: Output,
    /// What is left of a text that came at once, as when it was pasted.
    lines: VecDeque<String>,
}

impl<A: Arithmetic> Conversation<'_, A> {
    fn hold(mut self) -> Result<()> {
        let mut started = self.shell.autostart();
        loop {
            if let Err(error) = started {
                self.report(&error)?;
            }
            self.run()?;
            let Some(line) = self.next_command()? else { return Ok(()) };
            keyboard::take_break();
            started = self.shell.enter(line.as_bytes(), &mut self.output);
        }
    }

    fn next_command(&mut self) -> Result<Option<String>> {
        while self.lines.is_empty() && !self.shell.interpreter().state().is_over() {
            let answer = match &mut self.prompt {
                Some(prompt) => prompt.command()?,
                None => self.read_pipe()?,
            };
            match answer {
                Answer::Line(text) => self.lines.extend(text.split(['\n', '\r']).map(str::to_owned)),
                Answer::Break => {}
                Answer::End => break,
            }
        }
        Ok(self.lines.pop_front())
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
        Ok(Answer::Line(decode(&line).context("cannot read the input")?.trim_end_matches('\n').to_owned()))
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
            match (status, &mut self.prompt) {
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
        self.prompt.as_mut().map(Prompt::start_line).transpose()?;
        // There is nowhere left to say that standard error has failed.
        _ = self.shell.report(error, &mut FromStd(io::stderr()));
        Ok(())
    }
}
