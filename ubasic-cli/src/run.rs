//! `ubasic run`.

use std::{
    io::{self, BufWriter, IsTerminal, StdoutLock, Write},
    time::Duration,
};

use anyhow::{Context, Result};
use ubasic::{Arithmetic, Error, ErrorKind, FromStd, Interpreter, Program, Status, embedded_io, tools::ImageFile};

use crate::{
    Outcome,
    arguments::{LanguageOptions, RunOptions},
    compile::source_beside,
    diagnostic::Diagnostic,
    files,
    folder::Folder,
    hints,
    language::{Language, memory_for, with_number},
    world::World,
};

/// Instructions between two looks at the world: a few milliseconds.
const SLICE: u64 = 1 << 20;

pub fn run(language: &LanguageOptions, options: &RunOptions) -> Result<Outcome> {
    let (path, bytes) = (&options.file, files::read(&options.file)?);
    if ImageFile::is_recognised(&bytes) {
        return run_image(language, options, &bytes);
    }
    let (language, mut folder) = (Language::new(language)?, Folder::new(path, files::text_of(path, &bytes)?));
    let (mut memory, mut world) = (memory_for(bytes.len()), World::new(&options.world)?);
    let ended = with_number!(language, N => {
        let builder = language.builder::<N>(&mut world).terminal_echoes(terminal_echoes());
        if options.stream {
            drive(builder.stream(&mut folder, &mut memory), options)
        } else {
            drive(builder.compile(&mut folder, &mut memory), options)
        }
    });
    conclude(ended, &mut world, |error| hints::diagnose(error, &language, &mut folder))
}

fn run_image(language: &LanguageOptions, options: &RunOptions, bytes: &[u8]) -> Result<Outcome> {
    let language = match ImageFile::new(bytes) {
        Ok(image) => Language::dictated(language, image.dialect(), image.number(), "the image")?,
        Err(error) => return Ok(Diagnostic::without_source(&error, &options.file).report()),
    };
    let (mut memory, mut world) = (memory_for(0), World::new(&options.world)?);
    let ended = with_number!(language, N => {
        drive(language.builder::<N>(&mut world).terminal_echoes(terminal_echoes()).load(bytes, &mut memory), options)
    });
    conclude(ended, &mut world, |error| {
        Diagnostic::without_source(error, &options.file).with_text(source_beside(&options.file, error.program()))
    })
}

fn terminal_echoes() -> bool {
    io::stdin().is_terminal() && io::stdout().is_terminal()
}

/// Saves what the script has stored, however it ended.
fn conclude(
    ended: Result<Option<Error>>,
    world: &mut World,
    diagnose: impl FnOnce(&Error) -> Diagnostic,
) -> Result<Outcome> {
    let outcome = ended.map(|error| error.map_or(Outcome::Success, |error| diagnose(&error).report()));
    world.hardware.board.finish()?;
    outcome
}

/// Runs a script to its end, and gives its error.
fn drive<A: Arithmetic, P: Program>(
    script: Result<Interpreter<'_, A, P, World>, Error>,
    options: &RunOptions,
) -> Result<Option<Error>> {
    let (mut script, mut output) = match script {
        Ok(script) => (script, Output::new()),
        Err(error) => return Ok(Some(error)),
    };
    let mut steps_left = options.max_steps.unwrap_or(u64::MAX);
    loop {
        let fuel = steps_left.min(SLICE);
        let status = script.run(&mut output, fuel as usize);
        steps_left -= fuel - script.fuel_left() as u64;
        output.flush_all()?;
        let board = &mut script.state_mut().hardware.board;
        board.save()?;
        match status {
            Err(error) => return Ok(Some(error)),
            Ok(Status::Finished) => return Ok(None),
            Ok(Status::Sleeping { millis }) => board.clock.sleep(Duration::from_millis(millis.into())),
            Ok(Status::NeedsInput) => _ = script.read_input(&mut FromStd(io::stdin().lock())),
            Ok(_) if steps_left == 0 => return Ok(Some(script.abort(ErrorKind::StepLimit))),
            Ok(_) => {}
        }
    }
}

/// Buffered standard output, which keeps the cause of a failure.
pub struct Output {
    buffer: BufWriter<StdoutLock<'static>>,
    failure: Option<io::Error>,
}

impl Output {
    pub fn new() -> Self {
        Self { buffer: BufWriter::with_capacity(1 << 16, io::stdout().lock()), failure: None }
    }

    pub fn flush_all(&mut self) -> Result<()> {
        self.failure.take().map_or_else(|| self.buffer.flush(), Err).context("cannot write the output")
    }

    fn keep(&mut self, result: io::Result<()>) -> Result<(), embedded_io::ErrorKind> {
        result.map_err(|error| self.failure.insert(error).kind().into())
    }
}

impl embedded_io::ErrorType for Output {
    type Error = embedded_io::ErrorKind;
}

impl embedded_io::Write for Output {
    #[inline]
    fn write(&mut self, bytes: &[u8]) -> Result<usize, Self::Error> {
        let written = self.buffer.write_all(bytes);
        self.keep(written).map(|()| bytes.len())
    }

    fn flush(&mut self) -> Result<(), Self::Error> {
        let flushed = self.buffer.flush();
        self.keep(flushed)
    }
}
