//! The expansions of the three basic forms.

use proc_macro2::TokenStream;
use quote::quote;

use crate::{expand, options::Attribute};

fn assert_expansion(name: &str, attribute: Attribute, options: TokenStream, item: TokenStream) {
    let text = prettyplease::unparse(&syn::parse2(expand(attribute, options, item)).unwrap());
    insta::with_settings!({ snapshot_path => "../../snapshots/expansions", prepend_module_to_snapshot => false, omit_expression => true }, {
        insta::assert_snapshot!(name, text);
    });
}

#[test]
fn call() {
    let item = quote! {
        /// Halves a number.
        fn half(x: i16) -> i16 { x / 2 }
    };
    assert_expansion("call", Attribute::Call, quote!(), item);
}

#[test]
fn variable() {
    let item = quote!(
        static MOTOR_SPEED: AtomicI16 = AtomicI16::new(0);
    );
    assert_expansion("variable", Attribute::Var, quote!(name = "speed"), item);
}

#[test]
fn statement() {
    assert_expansion(
        "statement",
        Attribute::Statement,
        quote!(),
        quote!(
            fn beep(hertz: u16, millis: Option<u16>) {}
        ),
    );
}
