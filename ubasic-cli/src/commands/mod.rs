//! One file or folder for each command.

mod check;
mod compile;
mod disassemble;
mod format;
mod lsp;
mod monitor;
mod run;
mod shell;
mod upload;
mod words;

use anyhow::Result;
use clap::CommandFactory;

use crate::{
    arguments::{Arguments, Command},
    files,
    reporting::Outcome,
};

pub fn dispatch(Arguments { language, command }: Arguments) -> Result<Outcome> {
    match command.unwrap_or_else(|| Command::Shell(Default::default())) {
        Command::Shell(options) => shell::shell(&language, &options),
        Command::Run(options) => run::run(&language, &options),
        Command::Check(options) => check::check(&language, &options),
        Command::Fmt(options) => format::format(&language, &options),
        Command::Compile(options) => compile::compile(&language, &options),
        Command::Disasm(options) => disassemble::disassemble(&language, &options),
        Command::Words(options) => words::words(&language, &options),
        Command::Lsp(options) => lsp::serve(&language, &options),
        Command::Upload(options) => upload::upload(&language, &options),
        Command::Monitor(options) => monitor::monitor(&options),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "ubasic", &mut script);
            files::print(script).map(|()| Outcome::Success)
        }
    }
}
