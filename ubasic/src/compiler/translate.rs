//! Compiles a whole program, and says where its errors are.

use super::{Code, Compiler, Needs, Settings};
use crate::{
    error::{Error, Note},
    feature::gated,
    number::Scalar,
    source::{
        Source,
        text::{Locator, Scanner},
    },
};

/// What compiling a whole program gives.
#[derive(Clone, Copy)]
pub(crate) struct Outcome {
    pub len: usize,
    pub needs: gated!(Needs, "image-writer"),
}

/// Compiles and links the whole program into `buffer`, or fills in `error`.
pub(crate) fn compile<N: Scalar, S: Source>(
    source: &mut S,
    settings: &Settings<'_>,
    buffer: &mut [u8],
    error: &mut Error,
) -> Option<Outcome> {
    translate::<N, S>(source, settings, Job::Compile(buffer), error)
}

/// Puts `error` at the statement whose code holds `address`.
pub(crate) fn locate_address<N: Scalar, S: Source>(
    source: &mut S,
    settings: &Settings<'_>,
    address: usize,
    error: &mut Error,
) {
    translate::<N, S>(source, settings, Job::Locate(address), error);
}

enum Job<'a> {
    Compile(&'a mut [u8]),
    Locate(usize),
}

/// Does the job, or fills in `error`. It is one function so that a chip has only one copy of it.
fn translate<N: Scalar, S: Source>(
    source: &mut S,
    settings: &Settings<'_>,
    job: Job<'_>,
    error: &mut Error,
) -> Option<Outcome> {
    let (buffer, address) = match job {
        Job::Compile(buffer) => (Some(buffer), 0),
        Job::Locate(address) => (None, address),
    };
    let mut compiler = Compiler::<N, S>::new(source, *settings, buffer);
    compiler.watch.address = address;
    let offset = loop {
        compiler.all_programs();
        if compiler.is_dry {
            // A source that has failed or changed before the address leaves the place unknown.
            let is_found = compiler.code.len > compiler.watch.address;
            let program = compiler.watch.program.get().unwrap_or(0);
            break (is_found && compiler.lexer.text.source.select(program).is_ok()).then_some(compiler.watch.offset)?;
        }
        let Some(kind) = compiler.lexer.text.failure.take() else {
            return Some(Outcome { len: compiler.code.len, needs: compiler.needs });
        };
        error.set_cause(settings.dialect.cause(kind), compiler.lexer.detail);
        if !compiler.is_linking {
            break compiler.lexer.start;
        }
        // The linker knows only the jump's address, which it has left in the watch.
        (compiler.is_dry, compiler.code) = (true, Code { len: 0, buffer: &mut [] });
    };
    locate_offset(&mut compiler.lexer.text, offset, error);
    None
}

/// Puts `error` at an offset of the selected program.
pub(crate) fn locate_offset(text: &mut Scanner<'_, impl Source>, offset: usize, error: &mut Error) {
    text.failure = None;
    Locator::default().locate(text, offset, &mut error.position);
    error.program = Note::of(text.source.name().bytes());
}
