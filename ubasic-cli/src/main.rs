//! The `ubasic` command.

mod arguments;
mod board;
mod check;
mod clock;
mod compile;
mod controller;
mod conversation;
mod decode;
mod diagnostic;
mod editing;
mod files;
mod folder;
mod hints;
mod keyboard;
mod kinds;
mod language;
mod output;
mod pace;
mod panel;
mod prompt;
mod run;
mod scenario;
mod shell;
mod spelling;
mod stores;
mod words;
mod world;

use std::{
    io::{self, Write},
    process::ExitCode,
};

use anyhow::Result;
use clap::CommandFactory;

use arguments::{Arguments, Command};

/// How a command that could do its work ended. Usage and file errors are `Err`s, with status 2.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Outcome {
    Success,
    ScriptError,
}

fn main() -> ExitCode {
    match dispatch(Arguments::from_command_line()) {
        Ok(Outcome::Success) => ExitCode::SUCCESS,
        Ok(Outcome::ScriptError) => ExitCode::from(1),
        // Whoever reads the output has seen enough, as `head` does.
        Err(error)
            if error.downcast_ref().is_some_and(|error: &io::Error| error.kind() == io::ErrorKind::BrokenPipe) =>
        {
            ExitCode::SUCCESS
        }
        Err(error) => {
            _ = writeln!(io::stderr(), "error: {error:#}");
            ExitCode::from(2)
        }
    }
}

fn dispatch(Arguments { language, command }: Arguments) -> Result<Outcome> {
    match command.unwrap_or_else(|| Command::Shell(Default::default())) {
        Command::Shell(options) => shell::shell(&language, &options),
        Command::Run(options) => run::run(&language, &options),
        Command::Check(options) => check::check(&language, &options),
        Command::Compile(options) => compile::compile(&language, &options),
        Command::Disasm(options) => compile::disassemble(&language, &options),
        Command::Words(options) => words::words(&language, &options),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "ubasic", &mut script);
            files::print(script)
        }
    }
}
