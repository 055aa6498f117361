//! `#[basic_var]` on a function.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::{Error, Result, Signature, spanned::Spanned};

use crate::{
    function::Function,
    options::Options,
    parameter::{Role, Shape, is_named},
    word::{Word, as_trait, deliver, local},
};

pub fn register(
    options: &Options,
    Function { attributes, signature: item, path: function }: &Function<'_>,
) -> Result<TokenStream> {
    let shape = Shape::of(item)?;
    let is_indexed = options.len.is_some();
    let is_setter = check(options, item, &shape)?;
    let (name, call, index, value) = (options.name(&item.ident)?, local("call"), local("index"), local("value"));
    let (arguments, reply) = (quote!(&#call.arguments), quote!(&mut #call.reply));

    let state = shape.state.as_ref().map(|state| quote!(#call.state.get::<#state>()?,));
    let find_index = options
        .len
        .as_ref()
        .map(|len| quote!(let #index = __ubasic::__private::checked_index(#arguments, #len(#state))?;));
    let leading = if is_indexed { quote!(#state #index,) } else { quote!(#state) };
    let slot = u8::from(is_indexed);
    let setter =
        if is_setter { Some(function.to_token_stream()) } else { options.set.as_ref().map(ToTokens::to_token_stream) };
    let write = setter.as_ref().map(|setter| {
        let set = quote_spanned!(setter.span()=> #setter(#leading #value));
        let delivery = deliver(&quote!(__ubasic::__private::Returned), &set, &arguments, &reply);
        quote! {
            let #value = __ubasic::__private::Argument::get(#arguments, #slot, #reply)?;
            #delivery
        }
    });
    let returned = as_trait(&shape.result, "Returned");
    let read = deliver(&returned, &quote!(#function(#leading)), &arguments, &reply);
    let (kind, access, code) = match (write, shape.parameters.last()) {
        (Some(write), Some(last)) if is_setter => (quote!(b'W'), write, as_trait(&last.inner, "Argument")),
        (Some(write), _) => (quote!(b'V'), quote!(if #call.arguments.has(#slot) { #write } else { #read }), returned),
        (None, _) => (quote!(b'R'), read, returned),
    };
    let is_writable = setter.is_some();
    let word = Word {
        attributes,
        span: item.ident.span(),
        signature: if is_indexed { format!("{name}[index]") } else { name.clone() },
        name,
        void: None,
        kind,
        result: quote!(#code::CODE),
        pattern: is_indexed.then(|| quote!(b'N')).into_iter().collect(),
        state: shape.state,
        body: quote! {
            #call.arguments.check_access(#is_indexed, !#is_setter, #is_writable)?;
            #find_index
            #access
        },
    };
    Ok(word.register(options))
}

/// Checks the function's parameters, and tells whether it is a setter.
fn check(options: &Options, item: &Signature, shape: &Shape) -> Result<bool> {
    if let Some(keyword) = item.asyncness {
        return Err(Error::new(keyword.span, "a property cannot be `async`; use `#[basic_call]` for this"));
    }
    if let Some(option) = options.read_only.or(options.write_only) {
        return Err(Error::new(option, "remove this: a getter alone is read-only, and a setter alone is write-only"));
    }
    if let Some(odd) = shape.parameters.iter().find(|parameter| parameter.role != Role::Value) {
        return Err(Error::new_spanned(
            &odd.written,
            "a property takes only plain values; use `#[basic_call]` for this",
        ));
    }
    let values = match (&options.len, shape.parameters.as_slice()) {
        (Some(_), [index, values @ ..]) if is_named(&index.inner, &["usize"]) => values,
        (Some(len), _) => {
            return Err(Error::new_spanned(len, "with `len`, give the function a parameter `index: usize`"));
        }
        (None, [index]) if is_named(&index.inner, &["usize"]) && shape.has_result() && !returns_nothing(item) => {
            return Err(Error::new_spanned(
                &index.written,
                "an indexed property needs its length; add `len = function`",
            ));
        }
        (None, values) => values,
    };
    match (values, &options.set) {
        ([], _) if shape.has_result() => Ok(false),
        ([], _) => {
            Err(Error::new(item.ident.span(), "return the value to make this a getter, or take it to make it a setter"))
        }
        ([_], Some(set)) => {
            Err(Error::new_spanned(set, "this function is the setter; put the attribute on the getter"))
        }
        ([_], None) if returns_nothing(item) => Ok(true),
        ([.., extra], _) => Err(Error::new_spanned(
            &extra.written,
            "a getter takes no value and a setter takes one; use `#[basic_call]` for this",
        )),
    }
}

/// Whether the result is `()`, or something like `Result<(), E>` or `Poll<()>`.
fn returns_nothing(item: &Signature) -> bool {
    let written = item.output.to_token_stream().to_string().replace(' ', "");
    written.is_empty() || written.contains("()") || written.ends_with("Result")
}
