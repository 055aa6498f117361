//! What the editor says that it can do. What it leaves out, it cannot.

use serde_json::Value;

use super::{lines::Unit, markup::Markup};

#[derive(Default)]
pub struct Client {
    pub unit: Unit,
    /// Neovim keeps a CR without an LF within its line, though the protocol ends the line there.
    pub overlooks_lone_returns: bool,
    /// Whether it can be asked to tell of files that change outside it.
    pub watches_files: bool,
    pub has_versioned_edits: bool,
    pub prepares_renames: bool,
    pub has_diagnostic_versions: bool,
    pub diagnostic_tags: Vec<u64>,
    pub hover_markup: Markup,
    pub completion_markup: Markup,
    pub completion_kinds: Kinds,
    pub signature_markup: Markup,
    pub has_label_offsets: bool,
    pub has_nested_symbols: bool,
    pub symbol_kinds: Kinds,
    /// The types and the modifiers of semantic tokens that it knows, if it has those at all.
    pub token_names: Option<Vec<String>>,
}

/// The kinds of symbols, or of completions, that it knows.
#[derive(Default)]
pub struct Kinds(Option<Vec<u64>>);

impl Kinds {
    /// `kind` if it is known, and else `substitute`.
    pub fn known_or(&self, kind: u8, substitute: u8) -> u8 {
        /// One that names none knows those of the protocol's first version.
        const LAST_ORIGINAL: u8 = 18;
        let is_known = self.0.as_ref().map_or(kind <= LAST_ORIGINAL, |known| known.contains(&kind.into()));
        if is_known { kind } else { substitute }
    }
}

impl Client {
    pub fn new(capabilities: &Value, name: Option<&str>) -> Self {
        let (document, workspace) = (&capabilities["textDocument"], &capabilities["workspace"]);
        let (completion, diagnostics) = (&document["completion"], &document["publishDiagnostics"]);
        let (symbols, tokens) = (&document["documentSymbol"], &document["semanticTokens"]);
        let signature = &document["signatureHelp"]["signatureInformation"];
        let token_names = || names(&tokens["tokenTypes"]).chain(names(&tokens["tokenModifiers"])).map(str::to_owned);
        Self {
            unit: Unit::among(names(&capabilities["general"]["positionEncodings"])),
            overlooks_lone_returns: name == Some("Neovim"),
            watches_files: workspace["didChangeWatchedFiles"]["dynamicRegistration"] == true,
            has_versioned_edits: workspace["workspaceEdit"]["documentChanges"] == true,
            prepares_renames: document["rename"]["prepareSupport"] == true,
            has_diagnostic_versions: diagnostics["versionSupport"] == true,
            diagnostic_tags: value_set(&diagnostics["tagSupport"]).unwrap_or_default(),
            hover_markup: Markup::among(names(&document["hover"]["contentFormat"])),
            completion_markup: Markup::among(names(&completion["completionItem"]["documentationFormat"])),
            completion_kinds: Kinds(value_set(&completion["completionItemKind"])),
            signature_markup: Markup::among(names(&signature["documentationFormat"])),
            has_label_offsets: signature["parameterInformation"]["labelOffsetSupport"] == true,
            has_nested_symbols: symbols["hierarchicalDocumentSymbolSupport"] == true,
            symbol_kinds: Kinds(value_set(&symbols["symbolKind"])),
            token_names: tokens["tokenTypes"].is_array().then(|| token_names().collect()),
        }
    }
}

fn names(list: &Value) -> impl Iterator<Item = &str> {
    list.as_array().into_iter().flatten().filter_map(Value::as_str)
}

/// Neovim 0.7 means all kinds by an empty one, and gets the original ones.
fn value_set(holder: &Value) -> Option<Vec<u64>> {
    let set = holder["valueSet"].as_array().filter(|set| !set.is_empty())?;
    Some(set.iter().filter_map(Value::as_u64).collect())
}
