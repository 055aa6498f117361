//! The `ubasic` command.

mod arguments;
mod commands;
mod dialects;
mod encoding;
mod files;
mod includers;
mod language;
mod native;
mod reporting;
mod scripts;
mod serial;
mod settings;
mod stores;
mod terminal;
mod world;

use std::{io, process::ExitCode};

use arguments::Arguments;
use reporting::Outcome;

fn main() -> ExitCode {
    match commands::dispatch(Arguments::from_command_line()) {
        Ok(Outcome::Success) => ExitCode::SUCCESS,
        Ok(Outcome::ScriptError) => ExitCode::from(1),
        // Whoever reads the output has seen enough, as `head` does.
        Err(error)
            if error.downcast_ref().is_some_and(|error: &io::Error| error.kind() == io::ErrorKind::BrokenPipe) =>
        {
            ExitCode::SUCCESS
        }
        Err(error) => {
            reporting::fail(&error);
            ExitCode::from(2)
        }
    }
}
