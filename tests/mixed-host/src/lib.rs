//! The Rust half of a C program. C names nothing in its modules, nor in the plugin.

use plugin as _;

mod context {
    #[ubasic::basic_call]
    fn has_context(context: &mut ubasic_c::Context) -> bool {
        !context.pointer().is_null()
    }
}

mod trouble {
    #[ubasic::basic_statement]
    fn explode() {
        // Unlike `panic!`, this prints nothing.
        std::panic::resume_unwind(Box::new("on purpose"));
    }

    #[ubasic::basic_call]
    fn later() -> core::task::Poll<u8> {
        core::task::Poll::Pending
    }
}

/// A script that Rust runs sees the words of C too.
#[unsafe(no_mangle)]
extern "C" fn formula_in_rust() -> i32 {
    let formula = ubasic::Engine::<i32>::new().formula("negated(triple(pressure))", &[]);
    formula.and_then(|formula| formula.eval(&mut (), &[])).unwrap_or(0)
}
