//! `async fn` words. The word copies its arguments and suspends the script; the host's call then makes the future.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::{Error, Ident, Result, Type, TypeReference, spanned::Spanned, visit_mut::VisitMut};

use crate::{
    parameter::{Role, Shape},
    word::{as_trait, deliver, local},
};

pub fn check(shape: &Shape) -> Result<()> {
    if let Some(lent) =
        shape.parameters.iter().find(|parameter| !matches!(parameter.role, Role::Value | Role::Optional))
    {
        let message = "an `async` word cannot borrow from the script; take numbers and strings";
        return Err(Error::new_spanned(&lent.written, message));
    }
    let mut borrowed = Borrowed(None);
    borrowed.visit_type_mut(&mut shape.result.clone());
    borrowed.0.map_or(Ok(()), |reference| {
        Err(Error::new_spanned(reference, "an `async` word's result cannot borrow; return a `String`"))
    })
}

/// Finds a reference that is not `'static`.
struct Borrowed(Option<TypeReference>);

impl VisitMut for Borrowed {
    fn visit_type_reference_mut(&mut self, reference: &mut TypeReference) {
        if reference.lifetime.as_ref().is_none_or(|lifetime| lifetime.ident != "static") {
            self.0.get_or_insert_with(|| reference.clone());
        }
    }
}

/// `converted` puts the arguments in the variables `names`.
pub fn body(
    word: &str,
    function: &TokenStream,
    shape: &Shape,
    names: &[Ident],
    converted: &TokenStream,
) -> TokenStream {
    let [call, state, given, arguments, reply] = ["call", "state", "given", "arguments", "reply"].map(local);
    let (mut copied, mut passed) = (TokenStream::new(), Vec::from_iter(shape.state.as_ref().map(|_| quote!(#state))));
    for (parameter, name) in shape.parameters.iter().zip(names) {
        let (copy, lent) = match (&parameter.inner, parameter.role) {
            (Type::Reference(_), Role::Optional) => {
                (quote!(#name.map(__ubasic::__private::ToOwned::to_owned)), quote!(#name.as_deref()))
            }
            (Type::Reference(_), _) => (quote!(__ubasic::__private::ToOwned::to_owned(#name)), quote!(&#name)),
            _ => (quote!(#name), quote!(#name)),
        };
        copied.extend(quote!(let #name = #copy;));
        passed.push(lent);
    }
    let found =
        shape.state.as_ref().map(|written| quote!(let #state = __ubasic::__private::state_of::<#written>(#state)?;));
    let delivery = deliver(&as_trait(&shape.result, "Returned"), &quote!(#given), &quote!(#arguments), &quote!(#reply));
    // A future that is not `Send` is reported at the function.
    let future = quote_spanned! {function.span()=>
        __ubasic::__private::awaited(async move {
            let #given = (#function(#(#passed),*).await,);
            __ubasic::__private::Answer::new(move |#arguments, #reply| { let (#given,) = #given; #delivery })
        })
    };
    quote! {
        __ubasic::__private::with_engine! {
            #converted
            #copied
            #call.reply.start(#word, move |#state| { #found #future })
        }
    }
}
