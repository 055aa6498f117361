//! The options in an attribute's parentheses.

use proc_macro_crate::{FoundCrate, crate_name};
use proc_macro2::{Span, TokenStream};
use quote::format_ident;
use syn::{
    Error, Ident, LitStr, Path, Result, ext::IdentExt, meta::ParseNestedMeta, parse::Parser, parse_quote,
    spanned::Spanned,
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Attribute {
    Call,
    Statement,
    Var,
    /// `#[basic(...)]` on an enum, and on its variant.
    Enum,
    Variant,
}

impl Attribute {
    fn options(self) -> &'static [&'static str] {
        match self {
            Self::Call => &["name", "group", "fallback", "skip", "crate"],
            Self::Statement => &["name", "syntax", "group", "fallback", "skip", "crate"],
            Self::Enum => &["prefix", "group", "crate"],
            Self::Variant => &["name"],
            Self::Var => &["name", "read_only", "write_only", "set", "len", "group", "fallback", "crate"],
        }
    }
}

#[derive(Clone)]
pub struct Options {
    pub attribute: Attribute,
    pub name: Option<LitStr>,
    pub group: Option<LitStr>,
    pub fallback: Option<Span>,
    pub skip: Option<Span>,
    pub syntax: Option<LitStr>,
    pub prefix: Option<LitStr>,
    pub read_only: Option<Span>,
    pub write_only: Option<Span>,
    pub set: Option<Path>,
    pub len: Option<Path>,
    /// The path of the `ubasic` crate.
    pub ubasic: Path,
}

impl Options {
    pub fn parse(attribute: Attribute, tokens: TokenStream) -> Result<Self> {
        Self::parse_within(None, attribute, tokens)
    }

    /// What these leave open is as in the options of the `outer` item.
    pub fn parse_within(outer: Option<&Self>, attribute: Attribute, tokens: TokenStream) -> Result<Self> {
        let (mut name, mut group, mut syntax, mut set, mut len, mut ubasic) = (None, None, None, None, None, None);
        let (mut fallback, mut read_only, mut write_only, mut skip, mut prefix) = (None, None, None, None, None);
        let parser = syn::meta::parser(|meta| {
            let known = attribute.options();
            match known.iter().copied().find(|option| meta.path.is_ident(option)) {
                Some("name") => once(&meta, &mut name, text(&meta)?),
                Some("group") => once(&meta, &mut group, text(&meta)?),
                Some("syntax") => once(&meta, &mut syntax, text(&meta)?),
                Some("prefix") => once(&meta, &mut prefix, text(&meta)?),
                Some("skip") => once(&meta, &mut skip, meta.path.span()),
                Some("set") => once(&meta, &mut set, path(&meta)?),
                Some("len") => once(&meta, &mut len, path(&meta)?),
                Some("crate") => once(&meta, &mut ubasic, path(&meta)?),
                Some("fallback") => once(&meta, &mut fallback, meta.path.span()),
                Some("read_only") => once(&meta, &mut read_only, meta.path.span()),
                Some("write_only") => once(&meta, &mut write_only, meta.path.span()),
                _ => Err(meta.error(format!("unknown option; use `{}`", known.join("`, `")))),
            }
        });
        parser.parse2(tokens)?;
        if let (Some(_), Some(second)) = (read_only, write_only) {
            return Err(Error::new(second, "choose one of `read_only` and `write_only`"));
        }
        if let (Some(name), Some(_)) = (&name, &syntax) {
            return Err(Error::new(name.span(), "remove `name`: the leading keywords of `syntax` are the name"));
        }
        if let Some(group) = group.as_ref().filter(|group| group.value().is_empty() || group.value().contains('\0')) {
            return Err(Error::new(group.span(), "give the group a name, such as \"motors\""));
        }
        let ubasic = ubasic.or_else(|| Some(outer?.ubasic.clone())).unwrap_or_else(own_crate);
        let (group, fallback) = (group.or_else(|| outer?.group.clone()), fallback.or_else(|| outer?.fallback));
        Ok(Self { attribute, name, group, fallback, skip, syntax, prefix, read_only, write_only, set, len, ubasic })
    }

    /// The name that scripts use, in lower case.
    pub fn name(&self, item: &Ident) -> Result<String> {
        let (name, span) = self
            .name
            .as_ref()
            .map_or_else(|| (item.unraw().to_string(), item.span()), |name| (name.value(), name.span()));
        if is_name(&name) {
            return Ok(name.to_ascii_lowercase());
        }
        let remedy = if self.name.is_some() { "" } else { "; add `name = \"...\"`" };
        Err(Error::new(
            span,
            format!("a BASIC name is an ASCII letter, then letters, digits and `_`, and may end in `$`{remedy}"),
        ))
    }
}

pub fn is_name(name: &str) -> bool {
    let stem = name.strip_suffix('$').unwrap_or(name);
    stem.starts_with(|first: char| first.is_ascii_alphabetic())
        && stem.chars().all(|next| next.is_ascii_alphanumeric() || next == '_')
}

fn once<T>(meta: &ParseNestedMeta<'_>, slot: &mut Option<T>, value: T) -> Result<()> {
    slot.replace(value).map_or(Ok(()), |_| Err(Error::new(meta.path.span(), "this option is given twice; remove one")))
}

fn text(meta: &ParseNestedMeta<'_>) -> Result<LitStr> {
    let value = meta.value().map_err(|_| Error::new(meta.path.span(), "this option needs a value: add `= \"...\"`"))?;
    value.parse().map_err(|error| Error::new(error.span(), "write this in double quotes"))
}

fn path(meta: &ParseNestedMeta<'_>) -> Result<Path> {
    let value = meta.value().map_err(|_| Error::new(meta.path.span(), "this option needs a value: add `= path`"))?;
    value.parse().map_err(|error| Error::new(error.span(), "write a path here, without quotes"))
}

/// Finds `ubasic` even if Cargo.toml renames it.
fn own_crate() -> Path {
    match crate_name("ubasic") {
        Ok(FoundCrate::Name(name)) => {
            let name = format_ident!("{name}");
            parse_quote!(::#name)
        }
        Ok(FoundCrate::Itself) | Err(_) => parse_quote!(::ubasic),
    }
}
