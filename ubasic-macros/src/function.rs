//! `#[basic_call]` and `#[basic_statement]`.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::{Attribute, Error, ForeignItem, Ident, ItemForeignMod, Result, Safety, Signature, spanned::Spanned};

use crate::{
    asynchronous,
    options::{self, Options},
    parameter::{Parameter, Role, Shape},
    syntax::{Piece, Syntax, argument_list},
    word::{Word, as_trait, bytes, deliver, local},
};

/// The most temporaries that an interpreter can have.
const MOST_ARGUMENTS: usize = 224;

/// Where the script's value for a parameter is.
#[derive(Clone, Copy, Default)]
struct Slot {
    index: u8,
    /// The argument that tells whether its `[...]` is given.
    group: Option<u8>,
}

/// How a function is written and called.
struct Form {
    name: String,
    kind: char,
    signature: String,
    pattern: Vec<TokenStream>,
    slots: Vec<Slot>,
}

/// A function, or a method whose `self` is written as a parameter.
pub struct Function<'a> {
    pub attributes: &'a [Attribute],
    pub signature: Signature,
    /// What calls it.
    pub path: TokenStream,
}

impl<'a> Function<'a> {
    pub fn free(attributes: &'a [Attribute], signature: &Signature) -> Self {
        Self { attributes, signature: signature.clone(), path: signature.ident.to_token_stream() }
    }
}

pub fn register(options: &Options, Function { attributes, signature, path }: &Function<'_>) -> Result<TokenStream> {
    let shape = Shape::of(signature)?;
    if shape.is_async {
        asynchronous::check(&shape)?;
    }
    if let Some(extra) =
        shape.parameters.get(if options.syntax.is_some() { MOST_ARGUMENTS / 2 - 4 } else { MOST_ARGUMENTS })
    {
        return Err(Error::new_spanned(&extra.written, "a script cannot pass this many arguments; take an array"));
    }
    let is_statement = options.attribute == options::Attribute::Statement;
    let written = shape.parameters.iter().find(|parameter| parameter.is_written());
    let has_receiver = shape.parameters.iter().any(Parameter::is_receiver);
    let form = match (&options.syntax, written) {
        (Some(syntax), _) => syntax_form(Syntax::parse(syntax, &shape.parameters)?, &shape.parameters),
        (None, Some(variable)) if !is_statement => {
            return Err(Error::new_spanned(
                &variable.written,
                "only a `#[basic_statement]` can write to a variable; use that, or return the value",
            ));
        }
        (None, Some(_)) => {
            check_order(&shape.parameters)?;
            syntax_form(Syntax::plain(options.name(&signature.ident)?, &shape.parameters)?, &shape.parameters)
        }
        (None, None) => list_form(options.name(&signature.ident)?, &shape.parameters, is_statement)?,
    };
    let returned = as_trait(&shape.result, "Returned");
    let word = Word {
        attributes,
        span: signature.ident.span(),
        kind: bytes(&form.kind.to_string()).collect(),
        result: if is_statement {
            quote_spanned!(shape.result.span()=> __ubasic::__private::statement_result(#returned::CODE, #has_receiver))
        } else {
            quote_spanned!(shape.result.span()=> __ubasic::__private::function_result(#returned::CODE))
        },
        body: body(path, &shape, &form),
        name: form.name,
        void: None,
        pattern: form.pattern,
        signature: form.signature,
        state: shape.state,
    };
    Ok(word.register(options))
}

/// Registers every function of an `extern` block.
pub fn register_foreign(options: &Options, block: &ItemForeignMod) -> Result<TokenStream> {
    if let Some(name) = options.name.as_ref().or(options.syntax.as_ref()).filter(|_| block.items.len() > 1) {
        return Err(Error::new(name.span(), "this would name several functions; give each its own `extern` block"));
    }
    let register_item = |item: &ForeignItem| match item {
        ForeignItem::Fn(function) if matches!(function.sig.safety, Safety::Safe(_)) => {
            register(options, &Function::free(&function.attrs, &function.sig))
        }
        ForeignItem::Fn(function) => {
            Err(Error::new(function.sig.fn_token.span, "declare this `safe fn`, or register a safe wrapper"))
        }
        _ => Err(Error::new_spanned(item, "only functions can be registered; move this to another `extern` block")),
    };
    block.items.iter().map(register_item).collect()
}

fn check_order(parameters: &[Parameter]) -> Result<()> {
    for pair in parameters.windows(2) {
        match (pair[0].role, pair[1].role) {
            (Role::Rest, _) => {
                return Err(Error::new_spanned(
                    &pair[0].written,
                    "`Rest` takes all further arguments; move it to the end",
                ));
            }
            (Role::Optional, Role::Optional | Role::Rest) => {}
            (Role::Optional, _) => {
                return Err(Error::new_spanned(
                    &pair[0].written,
                    "only trailing arguments can be left out; move this `Option` to the end",
                ));
            }
            _ => {}
        }
    }
    Ok(())
}

fn code(parameter: &Parameter) -> TokenStream {
    let name = if matches!(parameter.role, Role::Array | Role::ArrayMut) { "Element" } else { "Argument" };
    let inner = as_trait(&parameter.inner, name);
    if parameter.role == Role::Variable { quote!(b'V') } else { quote!(#inner::CODE) }
}

/// Arguments between commas.
fn list_form(name: String, parameters: &[Parameter], is_statement: bool) -> Result<Form> {
    check_order(parameters)?;
    let first_optional = parameters.iter().position(|parameter| matches!(parameter.role, Role::Optional | Role::Rest));
    let mut pattern = Vec::new();
    for (position, parameter) in parameters.iter().enumerate() {
        pattern.extend((first_optional == Some(position)).then(|| quote!(b'?')));
        pattern.push(code(parameter));
        pattern.extend((parameter.role == Role::Rest).then(|| quote!(b'*')));
    }
    let list = argument_list(parameters);
    Ok(Form {
        signature: if is_statement {
            format!("{name} {list}").trim_end().to_owned()
        } else {
            format!("{name}({list})")
        },
        kind: if is_statement { 'P' } else { 'F' },
        slots: (0..=u8::MAX).take(parameters.len()).map(|index| Slot { index, group: None }).collect(),
        name,
        pattern,
    })
}

fn syntax_form(syntax: Syntax, parameters: &[Parameter]) -> Form {
    let (mut pattern, mut slots) = (Vec::new(), vec![Slot::default(); parameters.len()]);
    let (mut next, mut group, mut after_keyword) = (0u8, None, false);
    for piece in &syntax.pieces {
        let is_keyword = matches!(piece, Piece::Literal(word) if options::is_name(word));
        pattern.extend((is_keyword && after_keyword).then(|| quote!(b' ')));
        after_keyword = is_keyword;
        match *piece {
            Piece::Literal(ref text) => pattern.extend(bytes(text)),
            Piece::GroupStart => {
                pattern.push(quote!(b'{'));
                (group, next) = (Some(next), next.saturating_add(1));
            }
            Piece::GroupEnd => {
                pattern.push(quote!(b'}'));
                group = None;
            }
            Piece::Argument(position) => {
                pattern.push(code(&parameters[position]));
                // The compiler keeps a variable's index in the argument before its value.
                let index = next.saturating_add((parameters[position].role == Role::Variable).into());
                // A receiver is followed by its index and its bit.
                let size = if parameters[position].is_receiver() { 3 } else { 1 };
                (slots[position], next) = (Slot { index, group }, index.saturating_add(size));
            }
        }
    }
    Form { name: syntax.name, kind: 'T', signature: syntax.signature, pattern, slots }
}

/// Converts the arguments, calls the function and delivers its result.
fn body(function: &TokenStream, shape: &Shape, Form { name: word, slots, .. }: &Form) -> TokenStream {
    let call = local("call");
    let (arguments, reply) = (quote!(&#call.arguments), quote!(&mut #call.reply));
    let names: Vec<Ident> = (0..slots.len()).map(|position| local(&format!("argument{position}"))).collect();
    let all =
        || shape.parameters.iter().zip(slots).zip(&names).map(|((parameter, slot), name)| (parameter, slot, name));

    let (mut before, mut after, mut passed) = (TokenStream::new(), TokenStream::new(), Vec::new());
    let is_exclusive = all().any(|(parameter, ..)| parameter.role == Role::ArrayMut);
    if is_exclusive {
        let arrays = all().filter(|(parameter, ..)| matches!(parameter.role, Role::Array | Role::ArrayMut));
        let (indices, names): (Vec<_>, Vec<_>) = arrays.map(|(_, slot, name)| (slot.index, name)).unzip();
        before.extend(quote!(let [#(#names),*] = #call.arrays.exclusive(#arguments, [#(#indices),*], #reply)?;));
    }
    passed.extend(shape.state.as_ref().map(|state| quote!(#call.state.get::<#state>()?)));
    for (parameter, &Slot { index, group }, name) in all() {
        let (argument, element) = (as_trait(&parameter.inner, "Argument"), as_trait(&parameter.inner, "Element"));
        let get = quote!(#argument::get(#arguments, #index, #reply)?);
        let is_given = group.map_or_else(|| quote!(has(#index)), |flag| quote!(has_group(#flag)));
        let value = match parameter.role {
            Role::Value | Role::Variable => get,
            Role::Optional => {
                quote!(if #call.arguments.#is_given { ::core::option::Option::Some(#get) } else { ::core::option::Option::None })
            }
            Role::Rest => quote!(__ubasic::__private::rest(#arguments, #index, #reply)?),
            Role::Array if is_exclusive => quote!(#element::slice(#name)?),
            Role::Array => quote!(#element::slice(#call.arrays.shared(#arguments, #index)?)?),
            Role::ArrayMut => quote!(#element::slice_mut(#name)?),
        };
        if parameter.role == Role::Variable {
            before.extend(quote!(let mut #name = #value;));
            passed.push(quote!(&mut #name));
            after.extend(quote!(__ubasic::__private::Writable::put(#name, #arguments, #index, #reply)?;));
        } else {
            before.extend(quote!(let #name = #value;));
            passed.push(name.to_token_stream());
        }
    }
    if shape.is_async {
        return asynchronous::body(word, function, shape, &names, &before);
    }
    let delivery = deliver(&as_trait(&shape.result, "Returned"), &quote!(#function(#(#passed),*)), &arguments, &reply);
    quote! {
        #before
        (#delivery)?;
        #after
        ::core::result::Result::Ok(())
    }
}
