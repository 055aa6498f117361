//! `#[derive(FromBasic, IntoBasic)]`.

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::{Data, DeriveInput, Error, Field, Fields, Ident, Member, Result, Variant, ext::IdentExt};

use crate::{
    options::{Attribute, Options, is_name},
    word::{Word, local},
};

/// The core keywords, which no word may have, and those that stand where a constant would.
const KEYWORDS: &str = "and call downto else end false for gosub goto if let mod next not or print rem return step then to true vpeek vpoke";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    From,
    Into,
}

pub fn expand(direction: Direction, item: TokenStream) -> TokenStream {
    syn::parse2(item).and_then(|item| derive(direction, &item)).unwrap_or_else(Error::into_compile_error)
}

fn derive(direction: Direction, item: &DeriveInput) -> Result<TokenStream> {
    let options = options_in(&item.attrs, None, Attribute::Enum)?;
    if let Some(generic) = item.generics.params.first() {
        return Err(Error::new_spanned(generic, "a generic type cannot derive this; implement the trait by hand"));
    }
    let body = match &item.data {
        Data::Enum(data) => of_enum(direction, &item.ident, &options, &Vec::from_iter(&data.variants))?,
        Data::Struct(_) if let Some(option) = options.prefix.as_ref().or(options.group.as_ref()) => {
            return Err(Error::new(option.span(), "this is for the constants of an enum; remove it"));
        }
        Data::Struct(data) if let [field] = Vec::from_iter(&data.fields)[..] => {
            of_newtype(direction, &item.ident, field)
        }
        _ => {
            return Err(Error::new(
                item.ident.span(),
                "a script's value is one number or string; derive this for a struct with one field",
            ));
        }
    };
    let ubasic = &options.ubasic;
    Ok(quote!(const _: () = { use #ubasic as __ubasic; #body };))
}

fn options_in(attributes: &[syn::Attribute], outer: Option<&Options>, kind: Attribute) -> Result<Options> {
    let lists = attributes.iter().filter(|attribute| attribute.path().is_ident("basic"));
    let lists: Vec<_> = lists.map(|attribute| Ok(&attribute.meta.require_list()?.tokens)).collect::<Result<_>>()?;
    Options::parse_within(outer, kind, quote!(#(#lists),*))
}

fn of_newtype(direction: Direction, name: &Ident, Field { ident, ty: raw, .. }: &Field) -> TokenStream {
    let field = ident.clone().map_or_else(|| Member::from(0), Member::Named);
    match direction {
        Direction::From => quote! {
            impl __ubasic::FromBasic<'_> for #name {
                type Raw = #raw;

                fn from_basic(raw: #raw) -> ::core::result::Result<Self, __ubasic::ErrorKind> {
                    ::core::result::Result::Ok(Self { #field: raw })
                }
            }
        },
        Direction::Into => quote! {
            impl __ubasic::IntoBasic for #name {
                type Raw = #raw;

                fn into_basic(self) -> #raw {
                    self.#field
                }
            }
        },
    }
}

fn of_enum(direction: Direction, name: &Ident, options: &Options, variants: &[&Variant]) -> Result<TokenStream> {
    if let Some(variant) = variants.iter().find(|variant| !matches!(variant.fields, Fields::Unit)) {
        return Err(Error::new_spanned(&variant.fields, "a script's value is one number; remove the variant's fields"));
    } else if variants.is_empty() {
        return Err(Error::new(name.span(), "this enum has no value to pass; give it a variant"));
    }
    let (mut constants, mut names) = (TokenStream::new(), Vec::new());
    for variant in variants {
        let own = options_in(&variant.attrs, Some(options), Attribute::Variant)?;
        let (constant, span) = constant_name(&variant.ident, options, &own)?;
        if KEYWORDS.split(' ').any(|keyword| keyword == constant) {
            return Err(Error::new(
                span,
                format!("`{constant}` is a keyword; add `#[basic(name = \"...\")]`, or a `prefix` for all"),
            ));
        } else if names.contains(&constant) {
            return Err(Error::new(
                span,
                format!("another variant is `{constant}` too; add `#[basic(name = \"...\")]`"),
            ));
        }
        constants.extend(register(direction, name, variant, constant.clone(), &own));
        names.push(constant);
    }
    let (variants, spelt) = (Vec::from_iter(variants.iter().map(|variant| &variant.ident)), name.unraw().to_string());
    Ok(match direction {
        Direction::From => quote! {
            impl __ubasic::FromBasic<'_> for #name {
                type Raw = i32;
                const __ENUM_NAME: &'static str = #spelt;

                fn from_basic(raw: i32) -> ::core::result::Result<Self, __ubasic::ErrorKind> {
                    #(if raw == Self::#variants as i32 { return ::core::result::Result::Ok(Self::#variants); })*
                    ::core::result::Result::Err(__ubasic::ErrorKind::BadValue)
                }
            }
            #constants
        },
        Direction::Into => quote! {
            impl __ubasic::IntoBasic for #name {
                type Raw = i32;

                fn into_basic(self) -> i32 {
                    self as i32
                }
            }
            #constants
        },
    })
}

/// In lower case, with the place that it is made from.
fn constant_name(variant: &Ident, of_enum: &Options, own: &Options) -> Result<(String, Span)> {
    if let Some(given) = &own.name {
        return Ok((own.name(variant)?, given.span()));
    }
    let prefix = of_enum.prefix.as_ref().map(syn::LitStr::value).unwrap_or_default().to_ascii_lowercase();
    let name = prefix.clone() + &snake_case(&variant.unraw().to_string());
    match &of_enum.prefix {
        _ if is_name(&name) => Ok((name, variant.span())),
        Some(given) if !is_name(&format!("{prefix}x")) => {
            Err(Error::new(given.span(), "a prefix is an ASCII letter, then letters, digits and `_`"))
        }
        _ => Err(Error::new(variant.span(), "this makes no BASIC name; add `#[basic(name = \"...\")]`")),
    }
}

/// `HTTPServer` is `http_server`.
fn snake_case(name: &str) -> String {
    let letters: Vec<char> = name.chars().collect();
    let mut snake = String::new();
    for (index, letter) in letters.iter().enumerate() {
        let before = index.checked_sub(1).map(|before| letters[before]).filter(|&before| before != '_');
        let starts_word = before.is_some_and(|before| {
            !before.is_uppercase() || letters.get(index + 1).is_some_and(|next| next.is_lowercase())
        });
        snake.extend(
            (letter.is_uppercase() && starts_word).then_some('_').into_iter().chain([letter.to_ascii_lowercase()]),
        );
    }
    snake
}

fn register(
    direction: Direction,
    name: &Ident,
    Variant { ident, attrs, .. }: &Variant,
    constant: String,
    options: &Options,
) -> TokenStream {
    let (call, probe) = (local("call"), quote!(__ubasic::__private::Probe::<#name>::VOID));
    let word = Word {
        attributes: attrs,
        span: ident.span(),
        signature: constant.clone(),
        name: constant,
        void: (direction == Direction::Into)
            .then(|| quote!({ #[allow(unused_imports)] use __ubasic::__private::NoParameter as _; #probe })),
        kind: quote!(b'R'),
        result: quote!(b'N'),
        pattern: Vec::new(),
        state: None,
        body: quote! {
            #call.arguments.check_access(false, true, false)?;
            __ubasic::__private::Returned::deliver(#name::#ident as i32, &#call.arguments, &mut #call.reply)
        },
    };
    let fits = quote_spanned! {ident.span()=>
        const _: () = assert!(#name::#ident as i128 == #name::#ident as i32 as i128, "a constant must fit an `i32`");
    };
    let word = word.register(options);
    quote!(#fits #word)
}
