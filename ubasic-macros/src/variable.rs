//! `#[basic_var]` on a `static` or a `const`.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Attribute, Error, Ident, ItemConst, ItemStatic, Result, StaticMutability, Type};

use crate::{
    options::Options,
    word::{Word, as_trait, local},
};

pub fn of_static(options: &Options, item: &ItemStatic) -> Result<TokenStream> {
    if let StaticMutability::Mut(keyword) = item.mutability {
        return Err(Error::new(
            keyword.span,
            "remove `mut`, and use an atomic or a `critical_section::Mutex<Cell<T>>`",
        ));
    }
    register(options, &item.attrs, &item.ident, &item.ty, options.read_only.is_some())
}

pub fn of_const(options: &Options, item: &ItemConst) -> Result<TokenStream> {
    if let Some(option) = options.write_only {
        return Err(Error::new(option, "a `const` cannot be written; use a `static` with an atomic"));
    }
    register(options, &item.attrs, &item.ident, &item.ty, true)
}

fn register(
    options: &Options,
    attributes: &[Attribute],
    item: &Ident,
    written: &Type,
    read_only: bool,
) -> Result<TokenStream> {
    if let Some(path) = options.set.as_ref().or(options.len.as_ref()) {
        return Err(Error::new_spanned(
            path,
            "`set` and `len` belong to properties; put the attribute on the getter function",
        ));
    }
    let (name, variable, call) = (options.name(item)?, as_trait(written, "Variable"), local("call"));
    let write_only = options.write_only.is_some();
    let word = Word {
        attributes,
        span: item.span(),
        signature: if matches!(written, Type::Array(_)) { format!("{name}[index]") } else { name.clone() },
        name,
        void: None,
        kind: quote!(__ubasic::__private::variable_kind(#variable::IS_WRITABLE, #read_only, #write_only)),
        result: quote!(#variable::CODE),
        pattern: vec![quote!(#variable::INDEX)],
        state: None,
        body: quote! {
            #call.arguments.check_access(#variable::INDEX != 0, !#write_only, !#read_only)?;
            #variable::access(&#item, &#call.arguments, 0, &mut #call.reply)
        },
    };
    Ok(word.register(options))
}
