//! Help, in the format that the editor shows.

use serde_json::{Value, json};

#[derive(Clone, Copy, Default)]
pub enum Markup {
    #[default]
    Plain,
    Markdown,
}

impl Markup {
    /// The editor names what it prefers first.
    pub fn among<'a>(mut formats: impl Iterator<Item = &'a str>) -> Self {
        match formats.find(|format| matches!(*format, "markdown" | "plaintext")) {
            Some("markdown") => Self::Markdown,
            _ => Self::Plain,
        }
    }

    pub fn content(self, markdown: &str) -> Value {
        match self {
            Self::Markdown => json!({ "kind": "markdown", "value": markdown }),
            Self::Plain => json!({ "kind": "plaintext", "value": plain(markdown) }),
        }
    }

    /// Gives a completion or a signature its documentation, if there is any.
    pub fn document(self, item: &mut Value, markdown: &str) {
        if !markdown.is_empty() {
            item["documentation"] = match self {
                Self::Markdown => self.content(markdown),
                Self::Plain => plain(markdown).into(),
            };
        }
    }
}

/// Without the marks for code and for bold text. The rest of Markdown reads well as it is.
fn plain(markdown: &str) -> String {
    let (mut lines, mut is_fenced) = (Vec::new(), false);
    for line in markdown.lines() {
        if line.trim_start().starts_with("```") {
            is_fenced = !is_fenced;
        } else if is_fenced {
            lines.push(line.to_owned());
        } else {
            let pieces = line.split('`').zip([false, true].into_iter().cycle());
            lines.push(
                pieces.map(|(piece, is_code)| if is_code { piece.into() } else { piece.replace("**", "") }).collect(),
            );
        }
    }
    lines.join("\n")
}
