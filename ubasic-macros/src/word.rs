//! The registry entry that every attribute ends in.

use proc_macro2::{Literal, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::{Attribute, Ident, Type, spanned::Spanned};

use crate::{
    docs::Docs,
    options::{self, Options},
};

/// The generated code's name for the `ubasic` crate, at the span that its errors should point to.
pub fn private(span: Span) -> TokenStream {
    quote_spanned!(span=> __ubasic::__private)
}

/// `<Type as Trait>`, such that an error points at the type.
pub fn as_trait(written: &Type, name: &str) -> TokenStream {
    let (span, name) = (written.span(), Ident::new(name, written.span()));
    let private = private(span);
    quote_spanned!(span=> <#written as #private::#name>)
}

/// A local variable that none of the user's names can hide or be hidden by.
pub fn local(name: &str) -> Ident {
    Ident::new(&format!("__{name}"), Span::mixed_site())
}

/// Gives `value` to the script through the trait `returned`.
pub fn deliver(
    returned: &TokenStream,
    value: &TokenStream,
    arguments: &TokenStream,
    reply: &TokenStream,
) -> TokenStream {
    let result = local("result");
    quote! {{
        #[allow(unused_imports)]
        use __ubasic::__private::Unsourced as _;
        let #result = __ubasic::__private::Given(#value).sourced(#reply)?;
        #returned::deliver(#result, #arguments, #reply)
    }}
}

pub fn bytes(text: &str) -> impl Iterator<Item = TokenStream> {
    text.bytes().map(|byte| Literal::byte_character(byte).into_token_stream())
}

pub struct Word<'a> {
    /// The item's attributes, for its `#[cfg]`s and its doc comment.
    pub attributes: &'a [Attribute],
    /// Where a missing feature is reported.
    pub span: Span,
    pub name: String,
    /// Bits for the name's first byte.
    pub void: Option<TokenStream>,
    /// These three are bytes of the descriptor.
    pub kind: TokenStream,
    pub result: TokenStream,
    pub pattern: Vec<TokenStream>,
    pub signature: String,
    pub state: Option<Type>,
    /// The body of the function that the VM calls, in which `local("call")` is the `Call`.
    pub body: TokenStream,
}

impl Word<'_> {
    pub fn register(self, options: &Options) -> TokenStream {
        let Self { attributes, span, name, void, kind, result, pattern, signature, state, body } = self;
        let conditions = attributes.iter().filter(|attribute| attribute.path().is_ident("cfg"));
        let (ubasic, call) = (&options.ubasic, local("call"));
        let name = format!("{name}:");
        let mut name: Vec<TokenStream> = bytes(&name).collect();
        name[0].extend(void.map(|void| quote!(| #void)));
        let about = about(&signature, Docs::of(attributes));
        let state = state.map(|state| quote!(.with_state::<#state>()));
        let group = options.group.as_ref().map(|group| format!("{}\0", group.value()));
        let group = group.map(|group| quote!(.in_group(__ubasic::flash!(#group.as_bytes()))));
        let fallback = options.fallback.map(|_| quote!(.giving_way()));
        let variant = (options.attribute == options::Attribute::Variant).then(|| quote!(.of_variant()));
        let entry = quote_spanned! {span=>
            __ubasic::__private::Word::new(__invoke, __ubasic::flash!(__DESCRIPTOR), __ubasic::flash!(#about))
                #state #group #fallback #variant .checked(__DESCRIPTOR)
        };
        quote! {
            #(#conditions)*
            const _: () = {
                use #ubasic as __ubasic;
                const __DESCRIPTOR: &[u8] = &[#(#name,)* #kind, #result, #(#pattern,)* 0];
                #[allow(deprecated)]
                fn __invoke(#call: &mut __ubasic::__private::Call<'_>) -> ::core::result::Result<(), __ubasic::ErrorKind> {
                    __ubasic::__private::stay_linked!();
                    #body
                }
                __ubasic::__private::register!(#entry);
            };
        }
    }
}

/// The bytes that `Word::new` takes.
fn about(signature: &str, Docs { summary, details }: Docs) -> TokenStream {
    let (brief, whole) = (format!("{signature}\t{summary}\0"), format!("{signature}\t{summary}\n{details}\0"));
    if details.is_empty() { quote!(#brief.as_bytes()) } else { quote!(__ubasic::__private::about(#brief, #whole)) }
}
