//! Sets up an interpreter.

use core::marker::PhantomData;

use embedded_io::Write;

use super::Interpreter;
use crate::{
    compiler::{Dialect, Settings},
    error::{Error, ErrorKind},
    feature::{CLASSIC, Gated},
    image::{self, Image, LineTable},
    limits::Limits,
    memory::Arena,
    number::{Arithmetic, Scalar, Slotted},
    program::{Compiled, Program, Streamed, streaming_memory},
    registry::Vocabulary,
    source::{Source, erased::erased},
    vm::{Environment, Machine, framed::Frames, memory_needed},
};

/// The state of an interpreter that was given none.
pub type NoState = [(); 0];

/// Chooses how a script runs, and then makes an [`Interpreter`] in memory that the host lends.
///
/// `A` is the number type: `i16`, `i32`, `i64`, `f32`, `f64`, or another [`Arithmetic`].
///
/// ```
/// use ubasic::{Builder, Limits, Status};
///
/// let mut memory = [0; 1024];
/// let mut script = Builder::<i16>::new().limits(Limits::CHIP).compile("a = 6 * 7", &mut memory)?;
/// assert_eq!(script.run(&mut Vec::new(), 1000)?, Status::Finished);
/// assert_eq!(script.variable('a'), Some(42));
/// # Ok::<(), ubasic::Error>(())
/// ```
#[must_use]
pub struct Builder<'m, A = i32, S = NoState> {
    pub(crate) limits: Limits,
    pub(crate) dialect: Dialect,
    pub(crate) vocabulary: Vocabulary<'m>,
    environment: Environment<'m, S>,
    number: PhantomData<A>,
}

impl<'m, A: Arithmetic> Builder<'m, A> {
    /// The classic dialect, with the default [`Limits`].
    pub fn new() -> Self {
        Self::with_state(&mut [])
    }

    /// Like [`new`](Self::new), with a state for the host functions whose first parameter is `&mut S`.
    pub fn with_state<S: 'static>(state: &'m mut S) -> Builder<'m, A, S> {
        Builder {
            limits: Limits::DEFAULT,
            dialect: Dialect::Classic,
            vocabulary: Vocabulary::new::<S>(),
            environment: Environment::new(state),
            number: PhantomData,
        }
    }
}

impl<A: Arithmetic> Default for Builder<'_, A> {
    fn default() -> Self {
        Self::new()
    }
}

#[allow(clippy::type_complexity, reason = "an alias would hide what the host gets")]
impl<'m, A: Arithmetic, S: 'static> Builder<'m, A, S> {
    /// Sets what the script may use.
    pub fn limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Sets the dialect. An image brings its own.
    pub fn dialect(self, dialect: Dialect) -> Self {
        Self { dialect, ..self }
    }

    /// Lets the script see the words of these groups, besides the words that are in none. With the `registry-check` feature,
    /// a group that no word has is an error when a script is compiled or loaded.
    #[cfg(feature = "groups")]
    pub fn groups(mut self, groups: &'m [&'m str]) -> Self {
        self.vocabulary.groups.set(groups);
        self
    }

    /// Makes the random numbers repeatable: they start from `seed`, and `srand` does nothing.
    ///
    /// Without this they start from 1, and `srand` takes a seed from the operating system, if there is one.
    #[cfg(feature = "rand")]
    pub fn seed(mut self, seed: u32) -> Self {
        if let Some(random) = self.environment.random.as_mut() {
            random.seed(seed);
            random.entropy = None;
        }
        self
    }

    /// Sets where `srand` gets its seed.
    #[cfg(feature = "rand")]
    pub fn entropy(mut self, entropy: fn(&mut S) -> u32) -> Self {
        if let Some(random) = self.environment.random.as_mut() {
            random.entropy = Some(entropy);
        }
        self
    }

    /// Says whether a terminal shows the user's Enter. If not, which is the default, `input`
    /// writes a line end after each answer.
    #[cfg(feature = "input")]
    pub fn terminal_echoes(mut self, echoes: bool) -> Self {
        self.environment.terminal_echoes.set(echoes);
        self
    }

    /// Grants the memory that `peek` and `poke` reach in the classic and tiny dialects, from address 0. By
    /// default they reach nothing.
    #[cfg(any(feature = "tiny", feature = "peek-poke"))]
    pub fn memory_window(mut self, window: &'m mut [u8]) -> Self {
        self.environment.window = Gated::of(window);
        self
    }

    /// Offers each byte that the script prints to `divert`, which gives true if it has taken it, as for a display.
    #[cfg(feature = "pahl")]
    pub fn divert_output(mut self, divert: fn(&mut S, u8) -> bool) -> Self {
        if let Some(devices) = self.environment.devices.as_mut() {
            (devices.divert, devices.is_used) = (divert, true);
        }
        self
    }

    /// Sets what else to do when the variables are cleared: by the pahl dialect's `clear`, and by a shell's `run` and `new`.
    #[cfg(feature = "pahl")]
    pub fn on_clear(mut self, clear: fn(&mut S)) -> Self {
        if let Some(devices) = self.environment.devices.as_mut() {
            devices.clear = clear;
        }
        self
    }

    /// Compiles the whole script into `memory`, so that every mistake in the text is found now.
    /// Arrays get what the code leaves. A modern script is compiled on the heap, and its data get all of `memory`.
    #[cfg(feature = "compiler")]
    pub fn compile<T: Source>(
        self,
        source: T,
        memory: &'m mut [u8],
    ) -> Result<Interpreter<'m, A, Compiled<'m, T, A::Number>, S>, Error> {
        core::cfg_select! {
            feature = "alloc" => {
                let (mut builder, mut source) = (self, source);
                let translation = builder.translate_to_run(&mut source)?;
                builder.start(memory, |arena, settings, _, error| Compiled::new(source, settings, arena, error))?.running(translation)
            }
            _ => {
                self.check_dialect()?;
                self.start(memory, |arena, settings, _, error| Compiled::new(source, settings, arena, error))
            }
        }
    }

    /// Leaves the script on its medium and compiles each line when it is reached, so that the
    /// memory it needs does not depend on its length. A modern script is compiled as a whole all the same.
    #[cfg(feature = "streaming")]
    pub fn stream<T: Source>(
        self,
        source: T,
        memory: &'m mut [u8],
    ) -> Result<Interpreter<'m, A, Streamed<'m, T, A::Number>, S>, Error> {
        core::cfg_select! {
            feature = "alloc" => {
                let (mut builder, mut source) = (self, source);
                let translation = builder.translate_to_run(&mut source)?;
                builder.streamed(source, memory)?.running(translation)
            }
            _ => self.streamed(source, memory),
        }
    }

    /// Refuses a dialect whose text this build cannot read.
    #[inline(always)]
    pub(crate) fn check_dialect(&self) -> Result<(), Error> {
        if self.dialect.grammar().has_frames && !cfg!(feature = "alloc") {
            return Err(Error::detailed(
                ErrorKind::FeatureOff,
                "the text of the modern dialect needs the `alloc` feature",
            ));
        }
        Ok(())
    }

    pub(crate) fn streamed<T: Source>(
        self,
        source: T,
        memory: &'m mut [u8],
    ) -> Result<Interpreter<'m, A, Streamed<'m, T, A::Number>, S>, Error> {
        self.check_dialect()?;
        if !CLASSIC && self.dialect == Dialect::Classic {
            return Err(Error::detailed(ErrorKind::FeatureOff, "the classic dialect needs the `compiler` feature"));
        }
        self.start(memory, |arena, settings, limits, error| {
            Streamed::new(source, *settings, limits, arena).map_err(|kind| *error = kind.into()).ok()
        })
    }

    /// Checks an image, finds the words that it needs, and runs it where it is.
    #[cfg(any(feature = "images", feature = "procedures"))]
    pub fn load<T: Source>(self, image: T, memory: &'m mut [u8]) -> Result<Interpreter<'m, A, Image<'m, T>, S>, Error> {
        self.start(memory, |arena, settings, _, error| {
            let sizes = [size_of::<<A::Number as Slotted>::Slot>(), size_of::<A::Number>()];
            Image::load(image, (A::Number::KIND, sizes), settings, arena).map_err(|refusal| *error = refusal).ok()
        })
    }

    /// Compiles the script, with the programs that it names, and writes it to `sink` as an image.
    /// `scratch` must hold the code, unless the script is modern. Nothing is written if the script has a mistake.
    #[cfg(feature = "image-writer")]
    pub fn write_image(
        &self,
        mut source: impl Source,
        scratch: &mut [u8],
        lines: LineTable,
        sink: &mut impl Write,
    ) -> Result<(), Error> {
        self.check_dialect()?;
        #[cfg(feature = "alloc")]
        if let Some(translation) = self.translate(&mut source, lines)? {
            crate::output::bytes(sink, &translation.bytes)?;
            return Ok(sink.flush().map_err(|_| ErrorKind::OutputFailed)?);
        }
        if A::Number::IS_WIDE {
            return Err(Error::detailed(
                ErrorKind::ImageMismatch,
                "an image of this dialect holds `i16`, `i32` or `f32`",
            ));
        }
        image::write::<A::Number, _>(erased!(&mut source), self.settings()?, scratch, lines, sink)
    }

    /// Describes this host's dialect, number type, features and words, so that scripts can be
    /// compiled for it elsewhere: `ubasic compile --host MANIFEST`.
    pub fn write_manifest(&self, sink: &mut impl Write) -> Result<(), Error> {
        Ok(self.settings()?.vocabulary.export(self.dialect.code(), A::Number::KIND, sink)?)
    }

    /// The keywords, and then the registered words that a script can use, each sorted by name.
    #[cfg(all(feature = "reflection", not(target_arch = "avr")))]
    pub fn words(&self) -> impl Iterator<Item = super::reflect::WordInfo<'m>> + use<'m, A, S> {
        super::reflect::words(self.dialect, self.vocabulary)
    }

    /// [`words`](Self::words) as a Markdown table, for a script reference.
    #[cfg(all(feature = "reflection", not(target_arch = "avr")))]
    pub fn markdown(&self) -> impl core::fmt::Display + use<'m, A, S> {
        super::reflect::markdown(self.dialect, self.vocabulary)
    }

    pub(crate) fn settings(&self) -> Result<Settings<'m>, Error> {
        self.settings_for(self.dialect)
    }

    #[inline]
    pub(crate) fn settings_for(&self, dialect: Dialect) -> Result<Settings<'m>, Error> {
        if cfg!(feature = "registry-check") {
            super::groups::check_groups(self.vocabulary.groups.get().unwrap_or_default())?;
            self.vocabulary.validate(dialect)?;
        }
        Ok(Settings::new(dialect, self.vocabulary, &self.limits, A::EXCESS))
    }

    /// Divides `memory` among the stacks, the program and the arrays. `program` writes its error in
    /// place, since moving one costs an AVR a hundred bytes.
    pub(crate) fn start<P: Program>(
        mut self,
        memory: &'m mut [u8],
        program: impl FnOnce(&mut Arena<'m>, &mut Settings<'m>, &Limits, &mut Error) -> Option<P>,
    ) -> Result<Interpreter<'m, A, P, S>, Error> {
        self.vocabulary = self.vocabulary.local();
        let mut settings = self.settings()?;
        let for_machine = memory_needed::<A::Number, P::Mark>(&self.limits);
        let needed = for_machine.saturating_add(if P::IS_STREAMED { streaming_memory(&self.limits) } else { 0 });
        let lent = memory.len();
        let Some((fixed, free)) = memory.split_at_mut_checked(for_machine).filter(|_| lent >= needed) else {
            return Err(too_little_memory(needed.saturating_add(align_of::<A::Number>() - 1), lent));
        };
        let mut arena = Arena { free };
        let mut error = ErrorKind::OutOfMemory.into();
        let Some(mut program) = program(&mut arena, &mut settings, &self.limits, &mut error) else { return Err(error) };
        if let Some(devices) = self.environment.devices.as_mut() {
            devices.is_used |= settings.dialect.grammar().comma_tabulates;
        }
        let mut machine = Machine::new(&self.limits, &mut Arena { free: fixed }, settings, self.environment)?;
        if settings.dialect.grammar().has_frames {
            machine.frames = Gated::of(Some(Frames::new(&self.limits, &mut arena)?));
            machine.restart_frames(program.layout())?;
        } else if let Some(arrays) = machine.arrays.as_mut() {
            arrays.fill_up(&self.limits, &mut arena);
        }
        Ok(Interpreter::new(machine, program, settings.dialect))
    }
}

fn too_little_memory(overhead: usize, lent: usize) -> Error {
    let advice = format_args!("the limits need {overhead} bytes, not {lent}; lend more, or use `Limits::CHIP`");
    Error::detailed(ErrorKind::OutOfMemory, advice)
}

impl<A, S> core::fmt::Debug for Builder<'_, A, S> {
    fn fmt(&self, formatter: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        formatter
            .debug_struct("Builder")
            .field("dialect", &self.dialect)
            .field("limits", &self.limits)
            .finish_non_exhaustive()
    }
}
