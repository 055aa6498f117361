//! The attributes and derives of the `ubasic` crate. Use them through that crate.

mod asynchronous;
mod derive;
mod docs;
mod function;
mod methods;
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
use quote::{ToTokens, quote};
use syn::{Error, Item, Result, spanned::Spanned};

use function::Function;
use options::{Attribute, Options};

/// Lets scripts call a function: as `name(1, 2)`, as `name 1, 2` and as `call("name", 1, 2)`.
///
/// | parameter | the script passes |
/// | --- | --- |
/// | `&mut MyState`, first | nothing: it is the interpreter's state |
/// | an integer type, `bool`, `f32`, `f64` | a number, which must fit |
/// | `&str`, `String`, `&[u8]`, `char` | a string |
/// | `&[T]`, `&mut [T]` | the name of an array, where `T` is the script's number type |
/// | `Letter`, `Handler` | a letter; a line number |
/// | a type with `FromBasic` | what that type is made from |
/// | `Option<T>`, trailing | a `T`, or nothing |
/// | `Rest<T>`, last | any number of `T` |
///
/// The result may be `()`, a number, a string, a type with `IntoBasic`, `Sleep`, or a `Result` or
/// `Poll` of these. A `Wrapping<u32>` is a counter, of which a script with narrower integers gets the low bits.
///
/// An `async fn` suspends the script until it is done. It needs `Script::call_async`, and its future must be `Send`.
///
/// On an `impl` block, it registers every method, with `self` as the state. Mark one `#[basic_call(skip)]` to leave it out,
/// or give it any of the three attributes with their options. A function without `self` is left out unless it has one.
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

/// Lets a newtype or a plain enum be a parameter.
///
/// A newtype is passed as its field. An enum is passed as its discriminant, and any other number is error 28. Its
/// variants become constants that scripts can name: `DarkRed` is `dark_red`.
///
/// Options, in `#[basic(...)]`: on an enum `prefix = "..."` for the constants, `group = "..."` and `crate = path`; on a
/// variant `name = "..."`.
#[proc_macro_derive(FromBasic, attributes(basic))]
pub fn from_basic(item: TokenStream) -> TokenStream {
    derive::expand(derive::Direction::From, item.into()).into()
}

/// Lets a newtype or a plain enum be a result. It takes what [`macro@FromBasic`] takes.
#[proc_macro_derive(IntoBasic, attributes(basic))]
pub fn into_basic(item: TokenStream) -> TokenStream {
    derive::expand(derive::Direction::Into, item.into()).into()
}

/// The item is kept even after an error, so that its users do not report more.
fn expand(attribute: Attribute, options: Tokens, item: Tokens) -> Tokens {
    let parsed = syn::parse2(item.clone());
    let kept = match &parsed {
        Ok(Item::Impl(block)) => methods::without_attributes(block).into_token_stream(),
        _ => item,
    };
    let registration =
        parsed.and_then(|item| register(attribute, options, item)).unwrap_or_else(Error::into_compile_error);
    quote!(#kept #registration)
}

fn register(attribute: Attribute, options: Tokens, item: Item) -> Result<Tokens> {
    let options = Options::parse(attribute, options)?;
    if let Some(option) = options.skip {
        return Err(Error::new(option, "`skip` is for a method in an `impl` block that has this attribute too"));
    }
    match (attribute, item) {
        (Attribute::Var, Item::Static(item)) => variable::of_static(&options, &item),
        (Attribute::Var, Item::Const(item)) => variable::of_const(&options, &item),
        (Attribute::Var, Item::Fn(item)) => property::register(&options, &Function::free(&item.attrs, &item.sig)),
        (Attribute::Var, item) => {
            Err(wrong_item(&item, "`#[basic_var]` goes on a `static`, a `const` or a getter function"))
        }
        (_, Item::Fn(item)) => function::register(&options, &Function::free(&item.attrs, &item.sig)),
        (_, Item::Impl(block)) => methods::register(&options, &block),
        (_, Item::ForeignMod(block)) => function::register_foreign(&options, &block),
        (_, item @ (Item::Static(_) | Item::Const(_))) => {
            Err(wrong_item(&item, "use `#[basic_var]` for a `static` or a `const`"))
        }
        (_, item) => Err(wrong_item(&item, "this attribute goes on a function, an `impl` block or an `extern` block")),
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
