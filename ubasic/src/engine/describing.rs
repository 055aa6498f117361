//! What an engine tells the tools for scripts about its words.

use alloc::{format, string::String, sync::Arc, vec::Vec};

use super::{Engine, code::Host, compiling::Bytes};
use crate::{
    error::Error,
    number::{Arithmetic, Scalar},
    registry::{Vocabulary, is_name_byte},
};

/// What [`Engine::describe`] was given.
#[derive(Clone)]
pub(super) struct Description {
    pub name: String,
    /// As a registered word has it.
    pub about: Arc<str>,
}

impl<A: Arithmetic, S: 'static> Engine<A, S> {
    /// Gives a closure or a value of this engine what an attribute takes from the code: the names of its parameters, and
    /// a doc comment. Editors and error messages show them.
    ///
    /// `signature` starts with the word's name. If there is no such word, that is an error when a script is compiled.
    ///
    /// ```
    /// let engine = ubasic::Engine::<f64>::new()
    ///     .function("tax", |price: f64| price / 4.0)
    ///     .describe("tax(price)", "The tax on a price.");
    /// assert!(engine.manifest()?.contains("tax(price)\tThe tax on a price."));
    /// # Ok::<(), ubasic::Error>(())
    /// ```
    pub fn describe(mut self, signature: &str, doc: &str) -> Self {
        let on_one_line = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
        let (signature, doc) = (on_one_line(&signature.replace('\0', "")), doc.replace(['\r', '\0'], ""));
        let (summary, details) = doc.trim().split_once("\n\n").unwrap_or((&doc, ""));
        let name =
            signature.to_ascii_lowercase().bytes().take_while(|&byte| is_name_byte(byte)).map(char::from).collect();
        let about = format!("{signature}\t{}\n{details}", on_one_line(summary)).into();
        self.setup.descriptions.push(Description { name, about });
        self
    }

    /// Describes this engine's dialect, number type and words, so that `ubasic check` and editors know them. Write it to
    /// a file, and name that in the `ubasic.toml` beside the scripts.
    pub fn manifest(&self) -> Result<String, Error> {
        let (mut host, mut text) = (Host::new(&self.setup, Vocabulary::new::<S>(), A::EXCESS)?, Bytes(Vec::new()));
        host.choose_words()?;
        host.settings().vocabulary.export(host.dialect.code(), A::Number::KIND, &mut text)?;
        Ok(String::from_utf8_lossy(&text.0).into_owned())
    }
}
