//! What to try after an error.

use clap::ValueEnum;
use ubasic::{
    Dialect, Error, ErrorKind,
    tools::{Finding, WarningKind},
};

use super::{
    Diagnostic,
    spelling::{self, TRY_MODERN, Unknown},
};
use crate::{dialects::DialectName, files::Folder, language::Language};

/// The error, with a hint if there is one.
pub fn diagnose(error: &Error, language: &Language, folder: &mut Folder) -> Diagnostic {
    let mut diagnostic = diagnose_locally(error, language, folder);
    if may_be_other_dialect(language) {
        add_other_dialect(&mut diagnostic, &language.check(folder), language, folder);
    }
    diagnostic
}

/// The same for all that a check has found.
pub fn diagnose_all(mut found: Vec<Finding>, language: &Language, folder: &mut Folder) -> Vec<Diagnostic> {
    /// Each needs a pass over the text to find its line.
    const MOST_SHOWN: usize = 200;

    if found.len() > MOST_SHOWN {
        found.sort_by_key(|finding| matches!(finding, Finding::Warning(_)));
        found.truncate(MOST_SHOWN);
    }
    let diagnose = |finding: &Finding| match finding {
        Finding::Error(error) => diagnose_locally(error, language, folder),
        Finding::Warning(warning) => Diagnostic::of_warning(warning.clone(), folder),
    };
    let mut diagnostics: Vec<Diagnostic> = found.iter().map(diagnose).collect();
    if let Some(first) =
        diagnostics.iter_mut().find(|diagnostic| diagnostic.is_error() && may_be_other_dialect(language))
    {
        add_other_dialect(first, &found, language, folder);
    }
    diagnostics
}

/// The same for a run, in which a script has the command's words in place of its host's.
pub fn diagnose_run(error: &Error, language: &Language, folder: &mut Folder) -> Diagnostic {
    let own = language.to_run();
    let mut diagnostic = diagnose(error, &own, folder);
    let mut is_sound =
        |language: &Language| language.check(folder).iter().all(|found| matches!(found, Finding::Warning(_)));
    if language.manifest.is_some() && is_sound(language) && !is_sound(&own) {
        diagnostic.help = Some("the script needs the words of the host that `ubasic.toml` names; run it there".into());
    }
    diagnostic
}

/// The error, with a hint that takes no look at the rest of the script.
fn diagnose_locally(error: &Error, language: &Language, folder: &Folder) -> Diagnostic {
    let mut diagnostic = Diagnostic::of_error(error, folder);
    diagnostic.help = match error.kind() {
        ErrorKind::UnknownSubprogram => folder.refusal.clone(),
        _ if language.dialect == Dialect::Modern => diagnostic.help,
        ErrorKind::Syntax if is_at_apostrophe(error, folder) => {
            Some(format!("a remark starts with `rem`; for `'`, {TRY_MODERN}"))
        }
        _ => unknown_word(error, folder).and_then(|word| spelling::advice(&word, language)),
    };
    diagnostic
}

fn line_of<'f>(error: &Error, folder: &'f Folder) -> Option<&'f str> {
    folder.named(error.program())?.text.lines().nth(error.line()? as usize - 1)
}

fn unknown_word<'a>(error: &'a Error, folder: &Folder) -> Option<Unknown<'a>> {
    Unknown::of(error, line_of(error, folder).unwrap_or_default())
}

/// Where it is a remark, it is no mistake.
fn is_at_apostrophe(error: &Error, folder: &Folder) -> bool {
    let character = || line_of(error, folder)?.chars().nth(error.column()? as usize - 1);
    character() == Some('\'')
}

fn may_be_other_dialect(language: &Language) -> bool {
    language.manifest.is_none() && language.dialect != Dialect::Modern
}

/// Names a dialect that all of a script with mistakes is written in. The modern one reads much that the others do, so it
/// comes last, and leaves the advice for the dialect at hand.
fn add_other_dialect(diagnostic: &mut Diagnostic, findings: &[Finding], language: &Language, folder: &mut Folder) {
    let modern = Language::usual(Dialect::Modern);
    if let Some(hint) = other_old_dialect(findings, language, folder) {
        diagnostic.help = Some(hint);
    } else if findings.iter().any(|finding| matches!(finding, Finding::Error(_))) && fits(&modern, folder) {
        diagnostic.help = Some(match diagnostic.help.take() {
            Some(advice) if advice.contains(TRY_MODERN) => advice,
            Some(advice) if !advice.ends_with('?') => format!("{advice}; or {TRY_MODERN}"),
            _ => format!("this reads as the modern dialect: {TRY_MODERN}"),
        });
    }
}

fn other_old_dialect(findings: &[Finding], language: &Language, folder: &mut Folder) -> Option<String> {
    if has_only_own_variables(findings, folder) {
        return None;
    }
    let others = DialectName::value_variants()
        .iter()
        .filter(|&&name| ![language.dialect, Dialect::Modern].contains(&name.into()));
    others
        .map(|&name| Language::usual(name.into()))
        .find(|other| fits(other, folder))
        .map(|Language { dialect, .. }| format!("this reads as the {dialect} dialect: try `--dialect {dialect}`, or `dialect = \"{dialect}\"` in ubasic.toml"))
}

/// Whether the mistakes, if there are any, are all plain words that the script assigns. That the
/// controller has a `count` too says nothing about a script that has chosen the name.
fn has_only_own_variables(findings: &[Finding], folder: &Folder) -> bool {
    let errors =
        findings.iter().filter_map(|finding| if let Finding::Error(error) = finding { Some(error) } else { None });
    let Some(words) = errors.map(|error| unknown_word(error, folder)).collect::<Option<Vec<_>>>() else { return false };
    let is_own = |name| words.iter().any(|word| word.name == name && word.is_assigned);
    words.iter().all(|word| word.name.bytes().all(|byte| byte.is_ascii_alphabetic()) && is_own(word.name))
}

/// Our dialects accept more than their originals, so having no mistake is not enough.
fn fits(language: &Language, folder: &mut Folder) -> bool {
    let is_numbered = |line: &str| {
        let line = line.trim_start();
        line.is_empty()
            || line.starts_with("#!")
            || line.starts_with(|first: char| first.is_ascii_digit() || first == '\'')
    };
    let is_misread = |finding: &Finding| match finding {
        Finding::Error(_) => true,
        Finding::Warning(warning) => matches!(warning.kind, WarningKind::NameAsRemark | WarningKind::TouchingItems),
    };
    (!language.traits().numbers_all_lines || folder.main().text.lines().all(is_numbered))
        && !language.check(folder).iter().any(is_misread)
}
