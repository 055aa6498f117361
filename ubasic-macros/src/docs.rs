//! What a doc comment says to those who write scripts.

use syn::{Attribute, Expr, ExprLit, Lit, Meta};

pub struct Docs {
    /// The first paragraph, on one line.
    pub summary: String,
    /// The Markdown after it, up to the first heading and without examples in Rust: those are for callers in Rust.
    pub details: String,
}

impl Docs {
    pub fn of(attributes: &[Attribute]) -> Self {
        let comment = attributes.iter().filter_map(text_of).collect::<Vec<_>>().join("\n").replace('\0', "");
        let is_blank = |line: &&str| line.trim().is_empty();
        let mut lines = comment.lines().skip_while(is_blank);
        let summary: Vec<&str> =
            lines.by_ref().take_while(|line| !is_blank(line)).flat_map(str::split_whitespace).collect();
        Self { summary: summary.join(" "), details: details(lines) }
    }
}

fn text_of(attribute: &Attribute) -> Option<String> {
    match &attribute.meta {
        Meta::NameValue(pair) if pair.path.is_ident("doc") => match &pair.value {
            Expr::Lit(ExprLit { lit: Lit::Str(text), .. }) => Some(text.value()),
            _ => None,
        },
        _ => None,
    }
}

fn details<'a>(lines: impl Iterator<Item = &'a str>) -> String {
    let mut kept = Vec::new();
    // Within a block of code: whether that is kept.
    let mut block = None;
    for line in lines.map(|line| line.strip_prefix(' ').unwrap_or(line).trim_end()) {
        let is_kept = match (line.trim_start().strip_prefix("```"), block) {
            (Some(language), None) => *block.insert(matches!(language.trim(), "basic" | "text")),
            (Some(_), Some(_)) => block.take() == Some(true),
            (None, Some(is_kept)) => is_kept,
            (None, None) if line.starts_with('#') => break,
            (None, None) => !line.is_empty() || kept.last().is_some_and(|last: &&str| !last.is_empty()),
        };
        kept.extend(is_kept.then_some(line));
    }
    kept.join("\n").trim_end().to_owned()
}
