//! The command line.

use std::{
    env,
    ffi::OsString,
    path::{Path, PathBuf},
};

use clap::{
    Args, CommandFactory, Parser, Subcommand, ValueEnum,
    error::{ContextKind, ContextValue, ErrorKind},
};
use ubasic_avr::Pin;

use crate::{dialects::DialectName, encoding::Encoding};

/// Runs, checks and compiles BASIC scripts. `ubasic FILE` runs the file, and `ubasic` alone opens the shell.
#[derive(Parser)]
#[command(name = "ubasic", bin_name = "ubasic", version)]
pub struct Arguments {
    #[command(flatten)]
    pub language: LanguageOptions,
    #[command(subcommand)]
    pub command: Option<Command>,
}

impl Arguments {
    /// A command line without a command is for `run` if it names a file, and else for `shell`.
    pub fn from_command_line() -> Self {
        let words: Vec<OsString> = env::args_os().collect();
        let error = match Self::try_parse_from(&words) {
            Ok(arguments) => return arguments,
            Err(error) => error,
        };
        let lenient = Self::command().ignore_errors(true).try_get_matches_from(&words);
        if !error.use_stderr() || lenient.is_ok_and(|matches| matches.subcommand().is_some()) {
            error.exit();
        }
        // A word that is no file, and does not look like the name of one, is a misspelt command.
        let is_file = |word: &Path| word.exists() || word.to_string_lossy().contains(['.', '/', '\\', '-']);
        if let Some(ContextValue::String(word)) = error.get(ContextKind::InvalidSubcommand)
            && !is_file(word.as_ref())
        {
            error.exit();
        }
        let with = |command: &str| Self::try_parse_from(words[..1].iter().chain([&command.into()]).chain(&words[1..]));
        match with("run") {
            Err(error) if error.kind() == ErrorKind::MissingRequiredArgument => with("shell"),
            parsed => parsed,
        }
        .unwrap_or_else(|error| error.exit())
    }
}

#[derive(Args, Default)]
pub struct LanguageOptions {
    /// The BASIC that scripts are written in, unless they start with `option modern` [default: as in ubasic.toml, or classic]
    #[arg(long, global = true, value_enum)]
    pub dialect: Option<DialectName>,
    /// The type of all numbers [default: as in ubasic.toml, or f64 for modern, f32 for pahl, and else i32]
    #[arg(long, global = true, value_enum, value_name = "TYPE")]
    pub number: Option<NumberName>,
    /// The same as --number i16 or i32
    #[arg(long, global = true, value_enum, value_name = "BITS", conflicts_with = "number")]
    pub int: Option<Bits>,
    /// How files without a byte-order mark were saved, such as windows-1252, or cp437 or cp850 for DOS [default: as in ubasic.toml, or utf-8]
    #[arg(long, global = true, value_name = "NAME")]
    pub encoding: Option<Encoding>,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum NumberName {
    I16,
    I32,
    I64,
    F32,
    F64,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Bits {
    #[value(name = "16")]
    Sixteen,
    #[value(name = "32")]
    ThirtyTwo,
}

#[derive(Subcommand)]
pub enum Command {
    /// Run a script or an image
    Run(RunOptions),
    /// Type programs and statements at a prompt
    Shell(ShellOptions),
    /// Report all errors and warnings, without running
    Check(CheckOptions),
    /// Give scripts the usual indentation, spacing and case of keywords
    Fmt(FormatOptions),
    /// Compile a script, with the programs that it names, to an image
    Compile(CompileOptions),
    /// Show the bytecode of a script or an image beside its source lines
    Disasm(DisasmOptions),
    /// List every keyword and registered name
    Words(WordsOptions),
    /// Be a language server for an editor, on standard input and output
    Lsp(ServerOptions),
    /// Store a script or an image on a board, and start it
    Upload(UploadOptions),
    /// Be a terminal for a board
    Monitor(PortOptions),
    /// Print completions for a shell
    Completions { shell: clap_complete::Shell },
}

#[derive(Args)]
pub struct RunOptions {
    /// A script or an image, or - for standard input
    pub file: PathBuf,
    /// Compile each line when it is reached
    #[arg(long)]
    pub stream: bool,
    /// Compile what runs most to native code; this needs a build with the feature `jit`
    #[arg(long)]
    pub jit: bool,
    /// Stop with error 44 after this many instructions
    #[arg(long, value_name = "N")]
    pub max_steps: Option<u64>,
    /// Show the controller live, with keys for its inputs
    #[arg(long, help_heading = "Simulated controller (pahl)")]
    pub panel: bool,
    #[command(flatten)]
    pub world: WorldOptions,
}

#[derive(Args, Default)]
pub struct ShellOptions {
    /// A script to load
    pub file: Option<PathBuf>,
    #[command(flatten)]
    pub world: WorldOptions,
}

/// What a script finds around it.
#[derive(Args, Default)]
pub struct WorldOptions {
    /// Make the random numbers repeatable
    #[arg(long, value_name = "N")]
    pub seed: Option<u32>,
    /// Skip waits, and count simulated time instead
    #[arg(long)]
    pub virtual_time: bool,
    /// Keep programs and data areas in this folder
    #[arg(long, value_name = "PATH")]
    pub store: Option<PathBuf>,
    /// Feed timed inputs from this file, and log the outputs to standard error
    #[arg(long, value_name = "FILE", help_heading = "Simulated controller (pahl)")]
    pub scenario: Option<PathBuf>,
    /// Drive an input of the simulated board, such as b0=1
    #[arg(long, value_name = "PIN=LEVEL", value_parser = pin_level, help_heading = "Simulated board")]
    pub pin: Vec<(Pin, bool)>,
    /// Set what an ADC channel reads, such as 0=512
    #[arg(long, value_name = "CHANNEL=VALUE", value_parser = adc_value, help_heading = "Simulated board")]
    pub adc: Vec<(u8, u16)>,
    /// Keep the EEPROM in this file
    #[arg(long, value_name = "FILE", help_heading = "Simulated board")]
    pub eeprom: Option<PathBuf>,
    /// Write pin changes for a waveform viewer
    #[arg(long, value_name = "FILE.vcd", help_heading = "Simulated board")]
    pub trace: Option<PathBuf>,
}

#[derive(Args)]
pub struct HostOption {
    /// Use the words, features, dialect and number type of the host that wrote this manifest
    #[arg(long, value_name = "MANIFEST")]
    pub host: Option<PathBuf>,
}

impl HostOption {
    pub fn path(&self) -> Option<&Path> {
        self.host.as_deref()
    }
}

#[derive(Args)]
pub struct CheckOptions {
    /// Scripts or images
    #[arg(required = true)]
    pub files: Vec<PathBuf>,
    /// With json, one array of findings goes to standard output
    #[arg(long, value_enum, default_value = "text")]
    pub format: CheckFormat,
    #[command(flatten)]
    pub host: HostOption,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum CheckFormat {
    Text,
    Json,
}

#[derive(Args)]
pub struct FormatOptions {
    /// Scripts, folders of them, or - to go from standard input to standard output
    #[arg(required = true)]
    pub paths: Vec<PathBuf>,
    /// Change nothing, but list the scripts that would change, and fail if there are any
    #[arg(long)]
    pub check: bool,
    #[command(flatten)]
    pub host: HostOption,
}

#[derive(Args)]
pub struct CompileOptions {
    /// A script
    pub file: PathBuf,
    /// Where the image goes
    #[arg(short, long, value_name = "IMAGE")]
    pub output: PathBuf,
    /// Leave out the line table, so that errors have only their number
    #[arg(long)]
    pub strip: bool,
    /// Accepted so that one set of options serves `compile` and `run`; an image does not hold it
    #[arg(long, hide = true)]
    pub virtual_time: bool,
    #[command(flatten)]
    pub host: HostOption,
}

#[derive(Args)]
pub struct DisasmOptions {
    /// A script or an image
    pub file: PathBuf,
    #[command(flatten)]
    pub host: HostOption,
}

#[derive(Args)]
pub struct WordsOptions {
    /// The form of the list
    #[arg(long, value_enum, default_value = "text")]
    pub format: WordsFormat,
    #[command(flatten)]
    pub host: HostOption,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum WordsFormat {
    Text,
    Markdown,
    /// What --host reads
    Manifest,
}

#[derive(Args)]
pub struct ServerOptions {
    /// Accepted since some editors give it to every server
    #[arg(long, hide = true)]
    stdio: bool,
    #[command(flatten)]
    pub host: HostOption,
}

#[derive(Args)]
pub struct PortOptions {
    /// The board's serial port, such as /dev/ttyACM0 or COM3
    #[arg(long)]
    pub port: PathBuf,
    /// The firmware's baud rate
    #[arg(long, default_value = "9600", value_parser = clap::value_parser!(u32).range(50..))]
    pub baud: u32,
}

#[derive(Args)]
pub struct UploadOptions {
    /// A script or an image
    pub file: PathBuf,
    #[command(flatten)]
    pub port: PortOptions,
    /// Store it under this name, beside the program that starts at power-up
    #[arg(long, value_parser = program_name)]
    pub name: Option<String>,
}

fn program_name(text: &str) -> Result<String, &'static str> {
    let is_plain = text.bytes().all(|byte| matches!(byte, b' '..=b'~') && byte != b'"') && text.trim() == text;
    let is_valid = is_plain && (1..=20).contains(&text.len());
    is_valid.then(|| text.to_owned()).ok_or("write 1 to 20 ASCII characters, without quotes or blanks at the ends")
}

fn pin_level(text: &str) -> Result<(Pin, bool), &'static str> {
    let parsed = match text.to_ascii_lowercase().as_bytes() {
        &[port @ b'a'..=b'd', bit @ b'0'..=b'7', b'=', level @ (b'0' | b'1')] => {
            Pin::new(port.into(), bit - b'0').map(|pin| (pin, level == b'1'))
        }
        _ => None,
    };
    parsed.ok_or("write a port from a to d, a pin from 0 to 7 and a level, such as b0=1")
}

fn adc_value(text: &str) -> Result<(u8, u16), &'static str> {
    let parsed = text.split_once('=').and_then(|(channel, value)| channel.parse().ok().zip(value.parse().ok()));
    parsed
        .filter(|&(channel, value)| channel < 8 && value < 1024)
        .ok_or("write a channel from 0 to 7 and a value up to 1023, such as 0=512")
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    /// Each command and argument, and each name of a value, a line each. CHANGELOG.md must name a line that is lost.
    #[test]
    fn the_command_line_is_as_in_its_snapshot() {
        let (mut top, mut lines) = (super::Arguments::command(), Vec::new());
        top.build();
        for command in [&top].into_iter().chain(top.get_subcommands()) {
            for argument in command.get_arguments() {
                let names = argument.get_long().map(|long| format!("--{long}")).into_iter();
                let names = names.chain(argument.get_short().map(|short| format!("-{short}")));
                for name in names.chain(argument.is_positional().then(|| argument.get_id().as_str().to_uppercase())) {
                    let line = format!("{} {name}", command.get_name());
                    lines.extend(
                        argument.get_possible_values().iter().map(|value| format!("{line} {}", value.get_name())),
                    );
                    lines.push(line);
                }
            }
        }
        lines.sort();
        insta::with_settings!({ snapshot_path => "../../snapshots/api", prepend_module_to_snapshot => false, omit_expression => true }, {
            insta::assert_snapshot!("ubasic-cli", lines.join("\n"));
        });
    }
}
