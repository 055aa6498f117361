//! Tells whether two pieces of text say the same. Blanks, remarks and the case of names make no difference.

use alloc::collections::BTreeMap;

use crate::{
    checksum::Fnv,
    modern::{
        loading::Loaded,
        names::NameId,
        resolved::Program,
        text::Span,
        token::{Kind, Symbol},
    },
};

pub(super) struct Fingerprints<'a> {
    loaded: &'a Loaded,
    constants: BTreeMap<NameId, u64>,
}

impl<'a> Fingerprints<'a> {
    pub fn new(loaded: &'a Loaded, program: &Program) -> Self {
        let mut fingerprints = Self { loaded, constants: BTreeMap::new() };
        for &(name, span) in &program.definitions {
            fingerprints.constants.insert(name.id, fingerprints.of([span], true));
        }
        fingerprints
    }

    /// `with_constants`, the definition of each constant that it names counts too.
    pub fn of(&self, spans: impl IntoIterator<Item = Span>, with_constants: bool) -> u64 {
        let (Loaded { text, names, tokens, .. }, mut hash) = (self.loaded, Fnv::START);
        for span in spans {
            let list = &tokens[text.file_of(span)].list;
            let first = list.partition_point(|token| token.span.start < span.start);
            for token in list[first..].iter().take_while(|token| token.span.start < span.end) {
                hash = match token.kind {
                    Kind::EndOfLine | Kind::Symbol(Symbol::Colon) => continue,
                    Kind::Name | Kind::Keyword(_) => hash.with_all(names.spelling(token.id).as_bytes()),
                    _ => hash.with_all(text.bytes(token.span)),
                };
                let constant = self.constants.get(&token.id).filter(|_| with_constants && token.kind == Kind::Name);
                hash = hash.with_all(&constant.unwrap_or(&0).to_le_bytes());
            }
        }
        hash.0
    }
}
