//! What to try after an error.

use clap::ValueEnum;
use ubasic::{Dialect, Error, ErrorKind, tools::Finding};

use crate::{
    arguments::{DialectName, LanguageOptions},
    check::findings,
    diagnostic::Diagnostic,
    folder::Folder,
    language::{Language, with_number},
    world::World,
};

/// The error, with a hint if there is one.
pub fn diagnose(error: &Error, language: &Language, folder: &mut Folder) -> Diagnostic {
    let mut diagnostic = diagnose_locally(error, language, folder);
    diagnostic.help = other_dialect(language, folder).or(diagnostic.help);
    diagnostic
}

/// The error, with a hint that takes no look at the rest of the script.
pub fn diagnose_locally(error: &Error, language: &Language, folder: &Folder) -> Diagnostic {
    let mut diagnostic = Diagnostic::of_error(error, folder);
    diagnostic.help = match error.kind() {
        ErrorKind::UnknownSubprogram => folder.refusal.clone(),
        ErrorKind::UnknownStatement
        | ErrorKind::UnknownFunction
        | ErrorKind::UnknownHostVariable
        | ErrorKind::UnknownVariable => error
            .detail()
            .strip_prefix('`')
            .and_then(|name| name.strip_suffix('`'))
            .and_then(|name| spelling(name, error.kind(), language)),
        _ => None,
    };
    diagnostic
}

fn spelling(name: &str, kind: ErrorKind, language: &Language) -> Option<String> {
    let (name, mut world) = (name.to_lowercase(), World::default());
    let words: Vec<&str> =
        with_number!(language, N => language.builder::<N>(&mut world).words().map(|word| word.name).collect());
    let distances = words.into_iter().map(|word| (strsim::osa_distance(&name, word), word));
    match distances.min().filter(|&(distance, _)| distance <= name.len().div_ceil(4).min(2) && name.len() > 2) {
        Some((0, _)) => None,
        Some((_, word)) => Some(format!("did you mean `{word}`?")),
        None if kind == ErrorKind::UnknownHostVariable || kind == ErrorKind::UnknownFunction => None,
        None => Some("a variable's name is one letter; `ubasic words` lists all other names".to_owned()),
    }
}

/// Names a dialect in which a script with mistakes has none.
pub fn other_dialect(language: &Language, folder: &mut Folder) -> Option<String> {
    let mut is_sound =
        |language: &Language| !findings(language, folder).iter().any(|finding| matches!(finding, Finding::Error(_)));
    if language.manifest.is_some() || is_sound(language) {
        return None;
    }
    let others = DialectName::value_variants().iter().filter(|&&name| Dialect::from(name) != language.dialect);
    let mut languages =
        others.filter_map(|&name| Language::new(&LanguageOptions { dialect: Some(name), int: None }).ok());
    languages
        .find(&mut is_sound)
        .map(|Language { dialect, .. }| format!("this reads as the {dialect} dialect: try `--dialect {dialect}`"))
}
