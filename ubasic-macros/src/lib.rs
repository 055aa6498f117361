//! The attributes of the `ubasic` crate. Use them through that crate.

mod function;
mod options;
mod parameter;
mod property;
mod syntax;
#[cfg(test)]
mod tests;
mod variable;
mod word;

use proc_macro::TokenStream;
use proc_macro2::TokenStream as Tokens;
use quote::quote;
use syn::{Error, Item, Result, spanned::Spanned};

use options::{Attribute, Options};

/// Lets scripts call a function: as `name(1, 2)`, as `name 1, 2` and as `call("name", 1, 2)`.
///
/// | parameter | the script passes |
/// | --- | --- |
/// | `&mut MyState`, first | nothing: it is the interpreter's state |
/// | an integer type, `bool`, `f32`, `f64` | a number, which must fit |
/// | `&str` | a string |
/// | `&[T]`, `&mut [T]` | the name of an array, where `T` is the script's number type |
/// | `Letter`, `Handler` | a letter; a line number |
/// | a type with `FromBasic` | what that type is made from |
/// | `Option<T>`, trailing | a `T`, or nothing |
/// | `Rest<T>`, last | any number of `T` |
///
/// The result may be `()`, a number, a string, a type with `IntoBasic`, `Sleep`, or a `Result` or
/// `Poll` of these. A `Wrapping<u32>` is a counter, of which a script with narrower integers gets the low bits.
///
/// On an `extern "C"` block, it registers every function in it, each of which must be declared `safe`.
///
/// Options: `name = "..."`, `group = "..."`, `fallback` for a word that gives way to another of its name, and
/// `crate = path` where `ubasic` is re-exported.
#[proc_macro_attribute]
pub fn basic_call(options: TokenStream, item: TokenStream) -> TokenStream {
    expand(Attribute::Call, options.into(), item.into()).into()
}

/// Adds a statement. It takes what [`macro@basic_call`] takes, and also `&mut` numbers, for which the
/// script passes a variable to write to. With a `Receiver` first, the result goes to a variable of any kind.
///
/// `syntax = "move {from} to {to} [at {speed}]"` gives it a form of its own: keywords and symbols,
/// `{parameter}` for each argument, and `[...]` around a part that may be left out, whose
/// parameters are `Option`s. The leading keywords are its name.
///
/// Other options: `name = "..."`, `group = "..."`, `fallback` and `crate = path`.
#[proc_macro_attribute]
pub fn basic_statement(options: TokenStream, item: TokenStream) -> TokenStream {
    expand(Attribute::Statement, options.into(), item.into()).into()
}

/// Lets scripts use a variable: as `name`, `name[index]`, `vpeek("name")` and `vpoke("name") = 1`.
///
/// On a `static`, the type is an atomic, a `critical_section::Mutex<Cell<T>>`, a plain number, or an
/// array of these. A `const` or a plain number is read-only.
///
/// On a function it makes a property. A function with a result is the getter, and `set = function`
/// names its setter; one without is the setter of a write-only property. Each may take the state
/// first. With `len = function`, both take a `usize` index before the value, checked against that length.
///
/// Other options: `read_only`, `write_only`, `name = "..."`, `group = "..."`, `fallback` and `crate = path`.
#[proc_macro_attribute]
pub fn basic_var(options: TokenStream, item: TokenStream) -> TokenStream {
    expand(Attribute::Var, options.into(), item.into()).into()
}

/// The item is kept even after an error, so that its users do not report more.
fn expand(attribute: Attribute, options: Tokens, item: Tokens) -> Tokens {
    let registration = register(attribute, options, item.clone()).unwrap_or_else(Error::into_compile_error);
    quote!(#item #registration)
}

fn register(attribute: Attribute, options: Tokens, item: Tokens) -> Result<Tokens> {
    let options = Options::parse(attribute, options)?;
    match (attribute, syn::parse2(item)?) {
        (Attribute::Var, Item::Static(item)) => variable::of_static(&options, &item),
        (Attribute::Var, Item::Const(item)) => variable::of_const(&options, &item),
        (Attribute::Var, Item::Fn(item)) => property::register(&options, &item),
        (Attribute::Var, item) => {
            Err(wrong_item(&item, "`#[basic_var]` goes on a `static`, a `const` or a getter function"))
        }
        (_, Item::Fn(item)) => function::register(&options, &item.attrs, &item.sig),
        (_, Item::ForeignMod(block)) => function::register_foreign(&options, &block),
        (_, item @ (Item::Static(_) | Item::Const(_))) => {
            Err(wrong_item(&item, "use `#[basic_var]` for a `static` or a `const`"))
        }
        (_, item) => Err(wrong_item(&item, "this attribute goes on a function or on an `extern` block")),
    }
}

fn wrong_item(item: &Item, message: &str) -> Error {
    let span = match item {
        Item::Const(item) => item.const_token.span,
        Item::Enum(item) => item.enum_token.span,
        Item::Impl(item) => item.impl_token.span,
        Item::Mod(item) => item.mod_token.span,
        Item::Static(item) => item.static_token.span,
        Item::Struct(item) => item.struct_token.span,
        other => other.span(),
    };
    Error::new(span, message)
}
