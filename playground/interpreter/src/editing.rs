//! What the editor asks: colours, mistakes, the layout and the words.

use serde_json::{Value, json};
use ubasic::{
    Arithmetic, Builder, Error, WordInfo, WordKind,
    tools::{Finding, SymbolKind, Token, TokenKind},
};

use crate::{
    language::{Language, Program, with_number},
    words::{CLOCK_WORDS, Stage},
};

fn builder<A: Arithmetic>(language: Language, stage: &mut Stage) -> Builder<'_, A, Stage> {
    Builder::with_state(stage).dialect(language.dialect()).groups(language.groups())
}

pub fn check(program: &Program) -> Value {
    let (language, text) = (program.language(), program.text.as_str());
    let analysis = with_number!(language, N => builder::<N>(language, &mut Stage::new()).analyse(text));
    let (mut read, mut units) = (0, 0);
    // JavaScript counts units of UTF-16.
    let mut count_to = |offset: usize| {
        units += text.get(read..offset).unwrap_or_default().encode_utf16().count();
        read = offset;
        units
    };
    let colour = |token: &Token| {
        let class = match token.kind {
            TokenKind::Keyword | TokenKind::BuiltIn => "keyword",
            TokenKind::HostWord => "host",
            TokenKind::Name(symbol) => match analysis.symbols[symbol].kind {
                SymbolKind::Sub | SymbolKind::Function => "procedure",
                SymbolKind::Label => "label",
                _ => return None,
            },
            TokenKind::Number => "number",
            TokenKind::StringLiteral => "string",
            TokenKind::Remark => "remark",
            _ => return None,
        };
        Some(json!([count_to(token.range.start), count_to(token.range.end), class]))
    };
    let finding = |finding: &Finding| match finding {
        Finding::Error(error) => mistake(error),
        Finding::Warning(warning) => json!({
            "severity": "warning",
            "message": warning.message,
            "place": { "line": warning.line, "column": warning.column, "endColumn": warning.end_column },
        }),
    };
    let names = (analysis.symbols.iter().filter(|symbol| symbol.kind != SymbolKind::Label))
        .map(|symbol| text.get(analysis.tokens[symbol.definition].range.clone()));
    let is_of_devices = |token: &Token| {
        let name = text.get(token.range.clone()).unwrap_or_default();
        token.kind == TokenKind::HostWord && !CLOCK_WORDS.iter().any(|word| word.eq_ignore_ascii_case(name))
    };
    json!({
        "usesDevices": analysis.tokens.iter().any(is_of_devices),
        "colours": Value::from_iter(analysis.tokens.iter().filter_map(colour)),
        "findings": Value::from_iter(analysis.findings.iter().map(finding)),
        "names": Value::from_iter(names.flatten()),
    })
}

/// The plain variables that the text of an old dialect has, as a run calls them. That leaves them out while they are blank.
pub fn letters(program: &Program) -> Vec<String> {
    let (language, text) = (program.language(), program.text.as_str());
    if language == Language::Modern {
        return Vec::new();
    }
    let analysis = with_number!(language, N => builder::<N>(language, &mut Stage::new()).analyse(text));
    let variables = analysis.symbols.into_iter().filter(|symbol| symbol.kind == SymbolKind::Variable);
    let names = variables.filter_map(|symbol| text.get(symbol.extent));
    names.map(|name| if language == Language::Pahl { name.to_owned() } else { name.to_lowercase() }).collect()
}

pub fn mistake(error: &Error) -> Value {
    let help = error.help().map(|help| format!("\nhelp: {help}"));
    let calls = error.calls().iter().map(|call| format!("\n{call}"));
    let message = format!("error {}: {}{}", error.number(), error.message(), String::from_iter(calls.chain(help)));
    let place =
        error.line().map(|line| json!({ "line": line, "column": error.column(), "endColumn": error.end_column() }));
    json!({ "severity": "error", "message": message, "place": place })
}

/// Gives `None` if it has a mistake.
pub fn format(program: &Program) -> Option<String> {
    let language = program.language();
    let formatted =
        with_number!(language, N => builder::<N>(language, &mut Stage::new()).format(program.text.as_str(), 0));
    String::from_utf8(formatted.ok()?).ok()
}

pub fn words(language: Language) -> Value {
    let word = |word: WordInfo<'_>| json!({ "name": word.name, "signature": word.signature, "doc": word.doc, "isOfHost": word.kind != WordKind::Keyword });
    let is_for_scripts = |word: &WordInfo<'_>| !word.doc.starts_with("At the prompt");
    with_number!(language, N => builder::<N>(language, &mut Stage::new()).words().filter(is_for_scripts).map(word).collect())
}
