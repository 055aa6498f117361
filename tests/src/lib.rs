//! What the test suites share.

pub mod hungry;

use ubasic::{Arithmetic, Builder, Error, Interpreter, LineTable, Program, Source, Status};

/// The ways to run a script.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// Compiled as a whole.
    Compiled,
    /// A line at a time.
    Streamed,
    /// Written as an image, and loaded.
    Image,
}

/// Every [`Mode`].
pub const MODES: [Mode; 3] = [Mode::Compiled, Mode::Streamed, Mode::Image];

/// What a script printed, and how it ended.
#[derive(Debug, PartialEq, Eq)]
pub struct Run {
    /// What it printed.
    pub output: String,
    /// Its error, if it had one.
    pub error: Option<Error>,
}

impl Run {
    /// As a conformance snapshot has it.
    pub fn transcript(self) -> String {
        let Some(error) = self.error else { return self.output + "[end]" };
        let mut terse = Vec::new();
        error.write_terse(&mut terse).unwrap();
        let (terse, column) = (String::from_utf8(terse).unwrap(), error.column().unwrap());
        format!("{}{terse}[end]\ncolumn {column}: {}", self.output, error.detail())
    }
}

/// Memory that is enough for any test's script.
pub fn memory() -> Vec<u8> {
    vec![0xa5; 1 << 17]
}

/// Runs a script to its end, with waits skipped.
pub fn run<A: Arithmetic, S: 'static>(builder: Builder<'_, A, S>, mode: Mode, source: impl Source, input: &str) -> Run {
    let mut memory = memory();
    match mode {
        Mode::Compiled => finish(builder.compile(source, &mut memory), input),
        Mode::Streamed => finish(builder.stream(source, &mut memory), input),
        Mode::Image => finish(image(&builder, source).and_then(|image| builder.load(image, &mut memory)), input),
    }
}

/// Compiles an image with its line table.
pub fn image<A: Arithmetic, S: 'static>(builder: &Builder<'_, A, S>, source: impl Source) -> Result<Vec<u8>, Error> {
    let mut image = Vec::new();
    builder.write_image(source, &mut memory(), LineTable::Keep, &mut image)?;
    Ok(image)
}

/// Runs a script that has been set up to its end.
pub fn finish<A: Arithmetic, P: Program, S: 'static>(
    script: Result<Interpreter<'_, A, P, S>, Error>,
    input: &str,
) -> Run {
    let (mut output, mut input) = (Vec::new(), input.as_bytes());
    let ended = script.and_then(|mut script| {
        loop {
            match script.run(&mut output, 10_000_000)? {
                Status::Finished => return Ok(()),
                Status::NeedsInput => assert!(script.read_input(&mut input)),
                Status::Sleeping { .. } => {}
                status => panic!("the script does not end: {status:?}"),
            }
        }
    });
    Run { output: String::from_utf8_lossy(&output).into_owned(), error: ended.err() }
}

/// `image` after `change`, with a checksum that is right again.
pub fn forged(image: &[u8], change: impl FnOnce(&mut [u8])) -> Vec<u8> {
    let mut image = image.to_vec();
    let (body, checksum) = image.split_last_chunk_mut().unwrap();
    change(body);
    *checksum = crc32fast::hash(body).to_le_bytes();
    image
}

/// What a classic script at 32 bits prints, and then its error, which must be the same in every mode.
pub fn transcript(script: &str) -> String {
    transcript_with(script, || (), &[])
}

/// Like [`transcript`], with a state and groups.
pub fn transcript_with<S: 'static>(script: &str, state: impl Fn() -> S, groups: &[&str]) -> String {
    let [compiled, streamed, image] =
        MODES.map(|mode| run(Builder::<i32>::with_state(&mut state()).groups(groups), mode, script, ""));
    assert_eq!(compiled, streamed, "streaming differs on {script}");
    assert_eq!(compiled, image, "the image differs on {script}");
    compiled.output + &compiled.error.map(|error| error.to_string()).unwrap_or_default()
}

/// The Rust examples of the docs. They share one registry, so their words need different names.
#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
#[doc = include_str!("../../docs/embedding.md")]
#[doc = include_str!("../../docs/extending.md")]
#[doc = include_str!("../../docs/tools.md")]
struct Docs;
