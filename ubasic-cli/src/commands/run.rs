//! `ubasic run`.

use std::{io, path::Path};

use anyhow::Result;
use ubasic::{Arithmetic, Builder, Error, ErrorKind, Interpreter, Program, Status, shell::ShellHost, tools::ImageFile};

use crate::{
    arguments::{LanguageOptions, RunOptions},
    files::{self, Folder},
    language::{Language, WINDOW, with_number},
    native::NativeCode,
    reporting::{Diagnostic, Outcome, hints},
    scripts::source_beside,
    terminal::{self, Console, Output},
    world::{World, pace},
};

/// The program memory of pahlbasic on the ATmega1284, from which `free` counts.
const PAHL_MEMORY: usize = 8192;

pub fn run(language: &LanguageOptions, options: &RunOptions) -> Result<Outcome> {
    let (path, bytes) = (&options.file, files::read_script(&options.file)?);
    let image = match ImageFile::is_recognised(&bytes).then(|| ImageFile::new(&bytes)).transpose() {
        Ok(image) => image,
        Err(error) => return Ok(Diagnostic::without_source(&error, path).report()),
    };
    let (language, folder) = match image {
        Some(image) => (Language::dictated(language, image.dialect(), image.number(), "the image")?, None),
        None => {
            let (language, folder) = Language::beside(path, language, None)?.open(path, &bytes)?;
            (language, Some(folder))
        }
    };
    let native = NativeCode::new(options.jit);
    let mut world = World::new(&language, &options.world, None)?;
    let output =
        if options.panel { Output::new(world.open_panel()?) } else { Output::new(Console::new(io::stdout().lock())) };
    let ended = with_number!(language, N => {
        let steps_left = options.max_steps.unwrap_or(u64::MAX);
        Run::<N> { language: &language, options, output, native, steps_left, variables: Vec::new() }.chain(folder, &bytes, &mut world)
    });
    // What the script has stored is saved, however it ended.
    let finished = world.finish(matches!(ended, Ok(None)));
    let outcome = ended?.map_or(Outcome::Success, |diagnostic| diagnostic.report());
    finished.map(|()| outcome)
}

struct Run<'a, A: Arithmetic> {
    language: &'a Language,
    options: &'a RunOptions,
    output: Output,
    native: NativeCode,
    steps_left: u64,
    /// The number and the string of each letter, which a chained program takes over.
    variables: Vec<(A::Number, Vec<u8>)>,
}

enum Ending {
    Finished,
    Failed(Error),
    Chained(u8),
}

impl<A: Arithmetic> Run<'_, A> {
    /// Runs the script in `folder`, or else the image in `bytes`, and then each program that is loaded.
    fn chain(mut self, mut folder: Option<Folder>, bytes: &[u8], world: &mut World) -> Result<Option<Diagnostic>> {
        let (file, mut window, mut len) = (&self.options.file, vec![0; WINDOW], bytes.len());
        let mut number = if files::is_standard_input(file) { 0 } else { world.store.admit_script(file) };
        loop {
            world.program_changed(number, PAHL_MEMORY.saturating_sub(len));
            let (mut memory, echoes) = (self.language.memory_for(len), terminal::is_interactive());
            let builder: Builder<'_, A, World> =
                self.language.builder(world).terminal_echoes(echoes).memory_window(&mut window);
            let twin = folder.clone();
            let ending = match &mut folder {
                None => self.drive(builder.load(bytes, &mut memory), None),
                Some(folder) if self.options.stream => self.drive(builder.stream(folder, &mut memory), twin),
                Some(folder) => self.drive(builder.compile(folder, &mut memory), twin),
            };
            number = match (ending?, &mut folder) {
                (Ending::Finished, _) => return Ok(None),
                (Ending::Chained(number), _) => number,
                (Ending::Failed(error), Some(folder)) => {
                    return Ok(Some(hints::diagnose_run(&error, self.language, folder)));
                }
                (Ending::Failed(error), None) => {
                    return Ok(Some(Diagnostic::without_source(&error, file).with_text(source_beside(
                        file,
                        error.program(),
                        self.language.encoding,
                    ))));
                }
            };
            let (name, text) = world.store.program(number)?;
            len = text.len();
            folder = Some(self.language.folder(Path::new(&name), text));
        }
    }

    /// The interpreter holds the folder that it has read, so warnings are shown from its `twin`.
    fn drive<P: Program>(
        &mut self,
        script: Result<Interpreter<'_, A, P, World>, Error>,
        twin: Option<Folder>,
    ) -> Result<Ending> {
        let mut script = match script {
            Ok(script) => script,
            Err(error) => return Ok(Ending::Failed(error)),
        };
        if let Some(mut twin) = twin.filter(|_| !script.warnings().is_empty()) {
            let language = self.language.to_run();
            hints::diagnose_all(language.check(&mut twin), &language, &mut twin)
                .iter()
                .for_each(|one| _ = one.report());
        }
        for (letter, (number, string)) in ('a'..='z').zip(self.variables.drain(..)) {
            script.variable_mut(letter).into_iter().for_each(|variable| *variable = number);
            if !string.is_empty() {
                script.set_string(letter, string)?;
            }
        }
        self.native.take_on(&mut script);
        pace::catch_up(&mut script, 0)?;
        while !script.state().is_over() {
            let fuel = self.steps_left.min(script.state().slice() as u64) as usize;
            let status = script.run(&mut self.output, fuel);
            let spent = fuel - script.fuel_left();
            self.steps_left = self.steps_left.saturating_sub(spent.saturating_add(script.fuel_overrun()) as u64);
            self.output.flush_all()?;
            self.native.tell_of_refusal();
            pace::catch_up(&mut script, spent)?;
            match status {
                Err(error) => return Ok(Ending::Failed(error)),
                Ok(Status::Finished) => break,
                Ok(Status::Running) if self.steps_left == 0 => {
                    return Ok(Ending::Failed(script.abort(ErrorKind::StepLimit)));
                }
                Ok(Status::Waiting) if let Some(number) = script.state_mut().take_chained() => {
                    let variable =
                        |letter| Some((script.variable(letter)?, script.string(letter).unwrap_or_default().to_vec()));
                    self.variables = ('a'..='z').map_while(variable).collect();
                    return Ok(Ending::Chained(number));
                }
                Ok(status) => pace::serve(&mut script, status)?,
            }
        }
        Ok(Ending::Finished)
    }
}
