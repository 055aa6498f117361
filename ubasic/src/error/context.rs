//! What an [`Engine`](crate::Engine) adds to an error, and how the whole is shown.

use alloc::{
    format,
    string::{String, ToString},
    sync::Arc,
    vec::Vec,
};
use core::panic::{RefUnwindSafe, UnwindSafe};

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use super::Error;

/// How many characters of a long line are shown before the fault, and from there on.
const SHOWN_BEFORE: usize = 60;
const SHOWN_AFTER: usize = 200;

#[derive(Clone, Default)]
pub(crate) struct Context {
    /// The whole name.
    pub program: String,
    excerpt: Option<Excerpt>,
    /// The host's own error.
    pub source: Option<Arc<dyn core::error::Error + Send + Sync>>,
    /// The mistakes that follow in the text.
    pub further: Vec<Error>,
    /// [`Error::render`]. Through this pointer, `Debug` links it only where there is an engine.
    pub render: Option<fn(&Error) -> String>,
}

/// The line at fault, without the characters that are too far before the fault.
#[derive(Clone, PartialEq, Eq)]
struct Excerpt {
    text: String,
    skipped: usize,
}

/// The host's error cannot be compared, and its message is the detail.
impl PartialEq for Context {
    fn eq(&self, other: &Self) -> bool {
        (&self.program, &self.excerpt, &self.further) == (&other.program, &other.excerpt, &other.further)
    }
}

impl Eq for Context {}

/// An `Error` is both, and only ever reads the host's.
impl UnwindSafe for Context {}
impl RefUnwindSafe for Context {}

impl Error {
    /// All mistakes that [`Engine::compile`](crate::Engine::compile) has found, in the order of the text, starting with
    /// this one. It stops after 100. Any other error gives only itself.
    pub fn mistakes(&self) -> impl Iterator<Item = &Self> {
        [self].into_iter().chain(self.context().into_iter().flat_map(|context| &context.further))
    }

    /// All [`mistakes`](Self::mistakes) as the `ubasic` command shows them: with the line of the script and carets below
    /// it, the chain of calls, and the help. Only the errors of an [`Engine`](crate::Engine) know their line's text.
    pub fn render(&self) -> String {
        Vec::from_iter(self.mistakes().map(Self::render_one)).join("\n")
    }

    /// Gives it the name and the line of the program that it is in.
    pub(crate) fn set_context(&mut self, program: &str, line: Option<&[u8]>) {
        let skipped =
            (self.column().unwrap_or(0) as usize).saturating_sub(2 * SHOWN_BEFORE) / SHOWN_BEFORE * SHOWN_BEFORE;
        let excerpt = line.map(|line| Excerpt {
            text: String::from_utf8_lossy(line).chars().skip(skipped).take(3 * SHOWN_BEFORE + SHOWN_AFTER).collect(),
            skipped,
        });
        let context = &mut self.report().context;
        (context.program, context.excerpt) = (program.into(), excerpt);
        context.render = Some(Self::render);
    }

    fn render_one(&self) -> String {
        let (message, level) = (self.message().to_string(), Level::ERROR.with_name(format!("error {}", self.number())));
        let mut group = Group::with_title(level.primary_title(&message));
        if let Some((line, column)) = self.line().zip(self.column()) {
            let (line, column) = (line as usize, column as usize);
            let origin = Origin::path(self.program()).line(line).char_column(column);
            group = match self.context().and_then(|context| context.excerpt.as_ref()) {
                Some(excerpt @ Excerpt { skipped: 0, .. }) => group.element(self.snippet(excerpt).path(self.program())),
                Some(excerpt) => group.element(origin).element(self.snippet(excerpt)),
                None => group.element(origin),
            };
        }
        let notes = self.calls().iter().map(|call| Level::NOTE.message(call.to_string()));
        Renderer::plain().render(&[group.elements(notes).elements(self.help().map(|help| Level::HELP.message(help)))])
    }

    fn snippet<'e>(&self, Excerpt { text, skipped }: &'e Excerpt) -> Snippet<'e, annotate_snippets::Annotation<'e>> {
        let offset = |column: u32| {
            text.char_indices()
                .nth((column as usize).saturating_sub(1 + skipped))
                .map_or(text.len(), |(offset, _)| offset)
        };
        let column = self.column().unwrap_or(1);
        let span = offset(column)..offset(self.end_column().unwrap_or(column.saturating_add(1)));
        Snippet::source(text)
            .line_start(self.line().unwrap_or(1) as usize)
            .annotation(AnnotationKind::Primary.span(span))
    }
}
