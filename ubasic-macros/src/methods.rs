//! The attributes on an `impl` block.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote_spanned};
use syn::{
    Error, FnArg, ImplItem, ImplItemFn, ItemImpl, Meta, Path, Result, Signature, Type, parse_quote_spanned,
    spanned::Spanned,
    visit_mut::{self, VisitMut},
};

use crate::{
    function::{self, Function},
    options::{Attribute, Options},
    property,
};

fn ours(attribute: &syn::Attribute) -> Option<Attribute> {
    match attribute.path().segments.last()?.ident.to_string().as_str() {
        "basic_call" => Some(Attribute::Call),
        "basic_statement" => Some(Attribute::Statement),
        "basic_var" => Some(Attribute::Var),
        _ => None,
    }
}

/// The block as the compiler is to see it.
pub fn without_attributes(block: &ItemImpl) -> ItemImpl {
    let mut block = block.clone();
    for item in &mut block.items {
        if let ImplItem::Fn(method) = item {
            method.attrs.retain(|attribute| ours(attribute).is_none());
        }
    }
    block
}

pub fn register(outer: &Options, block: &ItemImpl) -> Result<TokenStream> {
    if let Some(name) = outer.name.as_ref().or(outer.syntax.as_ref()) {
        return Err(Error::new(name.span(), "this would name every method; put the attribute with it on one of them"));
    }
    if let Some(generic) = block.generics.params.first() {
        return Err(Error::new_spanned(generic, "the state must be one concrete type; name it in the `impl`"));
    }
    let mut methods = Vec::new();
    for item in &block.items {
        if let ImplItem::Fn(method) = item {
            methods.push((method, own_options(outer, method)?));
        }
    }
    // The setter and the length of a property are no words of their own.
    let mut helpers = Vec::new();
    for path in methods
        .iter_mut()
        .flat_map(|(_, options)| options)
        .flat_map(|options| [&mut options.set, &mut options.len])
        .flatten()
    {
        helpers.extend(
            method_named(block, path).inspect(|name| *path = parse_quote_spanned!(name.span()=> __State::#name)),
        );
    }
    let mut words = TokenStream::new();
    for (method, options) in &methods {
        let is_word = method.sig.receiver().is_some() && !helpers.contains(&method.sig.ident);
        if let Some(options) = options.as_ref().or(is_word.then_some(outer)).filter(|options| options.skip.is_none()) {
            let function = as_function(block, method)?;
            words.extend(match options.attribute {
                Attribute::Var => property::register(options, &function)?,
                _ => function::register(options, &function)?,
            });
        }
    }
    let (state, conditions) = (&block.self_ty, block.attrs.iter().filter(|attribute| attribute.path().is_ident("cfg")));
    Ok(quote::quote!(#(#conditions)* const _: () = { #[allow(dead_code)] type __State = #state; #words };))
}

fn own_options(outer: &Options, method: &ImplItemFn) -> Result<Option<Options>> {
    let mut found = method.attrs.iter().filter_map(|attribute| Some((ours(attribute)?, attribute)));
    let Some((kind, attribute)) = found.next() else { return Ok(None) };
    if let Some((_, second)) = found.next() {
        return Err(Error::new_spanned(second.path(), "a method is one word; remove one of its attributes"));
    }
    let tokens = match &attribute.meta {
        Meta::Path(_) => TokenStream::new(),
        other => other.require_list()?.tokens.clone(),
    };
    Options::parse_within(Some(outer), kind, tokens).map(Some)
}

/// The method of `block` that `path` names, bare or after `Self::`.
fn method_named(block: &ItemImpl, path: &Path) -> Option<syn::Ident> {
    let name = &path.segments.last()?.ident;
    let is_here = block.items.iter().any(|item| matches!(item, ImplItem::Fn(method) if method.sig.ident == *name));
    (path.segments.first()?.ident == "Self" || is_here && path.segments.len() == 1).then(|| name.clone())
}

fn as_function<'a>(block: &ItemImpl, method: &'a ImplItemFn) -> Result<Function<'a>> {
    let (mut signature, state, name): (Signature, _, _) = (method.sig.clone(), &block.self_ty, &method.sig.ident);
    if let Some(input @ FnArg::Receiver(_)) = signature.inputs.first_mut() {
        if !input.to_token_stream().to_string().contains('&') {
            return Err(Error::new_spanned(
                input,
                "a script cannot give the state away; take `&mut self`, or add `#[basic_call(skip)]`",
            ));
        }
        *input = parse_quote_spanned!(input.span()=> state: &mut #state);
    }
    NameSelf(state).visit_signature_mut(&mut signature);
    let path = match &block.trait_ {
        Some((implemented, _)) => quote_spanned!(name.span()=> <__State as #implemented>::#name),
        None => quote_spanned!(name.span()=> __State::#name),
    };
    Ok(Function { attributes: &method.attrs, signature, path })
}

/// The generated code stands outside the block.
struct NameSelf<'a>(&'a Type);

impl VisitMut for NameSelf<'_> {
    fn visit_type_mut(&mut self, written: &mut Type) {
        match written {
            Type::Path(path) if path.path.is_ident("Self") => *written = self.0.clone(),
            _ => visit_mut::visit_type_mut(self, written),
        }
    }
}
