//! `ubasic words`.

use std::path::Path;

use anyhow::Result;
use ubasic::Arithmetic;

use crate::{
    arguments::{LanguageOptions, WordsFormat, WordsOptions},
    files,
    language::{Language, with_number},
    reporting::Outcome,
    world::World,
};

pub fn words(language: &LanguageOptions, options: &WordsOptions) -> Result<Outcome> {
    let language = Language::beside(Path::new(""), language, options.host.path())?;
    files::print(with_number!(language, N => list::<N>(&language, options.format)?))?;
    Ok(Outcome::Success)
}

fn list<A: Arithmetic>(language: &Language, format: WordsFormat) -> Result<Vec<u8>> {
    let (mut world, mut list) = (World::default(), Vec::new());
    let builder = language.builder::<A>(&mut world);
    match format {
        WordsFormat::Text => {
            builder.words().for_each(|word| {
                list.extend(format!("{:10} {}\n{:15}{}\n", word.kind, word.signature, "", word.doc).bytes())
            });
        }
        WordsFormat::Markdown => list.extend(builder.markdown().to_string().bytes()),
        WordsFormat::Manifest => builder.write_manifest(&mut list)?,
    }
    Ok(list)
}
