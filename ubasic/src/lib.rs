//! Run BASIC scripts in an application or firmware. The VM needs no heap.
//!
//! Mark what scripts may use with [`#[basic_call]`](basic_call), [`#[basic_var]`](basic_var) and
//! [`#[basic_statement]`](basic_statement):
//!
//! ```
//! use core::sync::atomic::AtomicI16;
//! use ubasic::{basic_call, basic_var};
//!
//! #[basic_call]
//! fn clamp(x: i16, low: i16, high: i16) -> i16 {
//!     x.max(low).min(high)
//! }
//!
//! #[basic_var(name = "speed")]
//! static MOTOR_SPEED: AtomicI16 = AtomicI16::new(0);
//!
//! ubasic::run("option modern\nwhile speed < 480: speed = clamp(speed + 100, 0, 480): print speed: wend")?;
//! # Ok::<(), ubasic::Error>(())
//! ```
//!
//! [`run`] is the convenience on standard input and output. An application uses an [`Engine`], whose scripts own their
//! memory, and whose procedures it can call. For firmware, a [`Builder`] makes an [`Interpreter`] in memory that you lend.

#![no_std]
#![cfg_attr(
    target_arch = "avr",
    feature(allow_internal_unstable, asm_experimental_arch, ascii_char),
    allow(internal_features)
)]
#![cfg_attr(docsrs, feature(doc_cfg))]
// Features are constants, so a build without some keeps code that only those call.
#![cfg_attr(not(feature = "full"), allow(dead_code, unused_imports))]

#[cfg(all(feature = "alloc", target_arch = "avr"))]
compile_error!(
    "the `alloc` feature needs `core::fmt`, which is faulty on AVR: use `procedures`, and compile scripts on a PC"
);

#[cfg(any(feature = "alloc", feature = "std"))]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

#[cfg(backends)]
#[allow(missing_docs, reason = "mostly what ubasic-jit uses")]
mod backend;
mod bytecode;
mod checksum;
mod compiler;
#[cfg(feature = "std")]
mod console;
#[cfg(feature = "std")]
mod durable;
#[cfg(engine)]
mod engine;
mod error;
mod feature;
#[allow(missing_docs, reason = "mostly what the macros use")]
mod flash;
#[allow(missing_docs, reason = "mostly what the macros use")]
mod host;
mod image;
mod interpreter;
mod limits;
mod memory;
#[cfg(feature = "alloc")]
mod modern;
mod number;
mod output;
mod program;
#[allow(missing_docs, reason = "mostly what the macros use")]
mod registry;
#[cfg(feature = "shell")]
pub mod shell;
mod source;
#[cfg(any(feature = "alloc", feature = "tools"))]
mod spelling;
#[cfg(feature = "std")]
mod stdio;
#[cfg(feature = "store")]
pub mod store;
#[cfg(any(feature = "alloc", feature = "tools"))]
mod tokens;
#[cfg(feature = "tools")]
pub mod tools;
/// The warnings about a script. The feature `tools` adds the rest of this module.
#[cfg(all(feature = "alloc", not(feature = "tools")))]
pub mod tools {
    pub use crate::error::{Warning, WarningKind};
}
#[cfg(feature = "store")]
pub mod upload;
mod vm;

/// Words that no attribute can register, as they are written in another language. The `ubasic-c` crate is built on this.
///
/// ```
/// use ubasic::external::{Call, Words};
/// use ubasic::{ErrorKind, Flash};
///
/// fn descriptor(number: u16) -> Option<Flash> {
///     (number == 0).then_some(ubasic::flash!(b"twice:FNN\0"))
/// }
///
/// fn call(_number: u16, call: &mut Call<'_>) -> Result<(), ErrorKind> {
///     let value: i16 = call.argument(0)?;
///     call.give(2 * i32::from(value))
/// }
///
/// static WORDS: Words = Words::new(descriptor, call);
///
/// assert!(WORDS.register());
/// ubasic::run("print twice(21)")?;
/// # Ok::<(), ubasic::Error>(())
/// ```
#[cfg(feature = "external-words")]
pub mod external {
    pub use crate::{host::Call, registry::external::Words};
}

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;

pub use embedded_io;
pub use ubasic_macros::{FromBasic, IntoBasic, basic_call, basic_statement, basic_var};

#[cfg(backends)]
pub use crate::backend::Backend;
#[cfg(feature = "std")]
pub use crate::console::Console;
#[cfg(feature = "std")]
pub use crate::durable::replace_file;
#[cfg(all(engine, feature = "debugger"))]
pub use crate::engine::Watch;
#[cfg(engine)]
pub use crate::engine::{
    AsyncClosure, Budget, CallArguments, Callee, Closure, Engine, Formula, FromScript, IntoScript, Module, Procedure,
    Script,
};
#[cfg(feature = "alloc")]
pub use crate::error::CallSite;
#[cfg(feature = "events")]
pub use crate::host::Handler;
#[cfg(feature = "strings")]
pub use crate::host::{Receiver, Text, Value};
#[cfg(any(feature = "images", feature = "procedures"))]
pub use crate::image::Image;
#[cfg(feature = "image-writer")]
pub use crate::image::LineTable;
#[cfg(feature = "debugger")]
pub use crate::interpreter::Place;
#[cfg(all(feature = "reflection", not(target_arch = "avr")))]
pub use crate::interpreter::reflect::{WordInfo, WordKind};
#[cfg(feature = "compiler")]
pub use crate::program::Compiled;
#[cfg(any(feature = "streaming", feature = "shell"))]
pub use crate::program::Streamed;
#[cfg(feature = "subprograms")]
pub use crate::source::Bundle;
#[cfg(feature = "sd-card")]
pub use crate::source::Card;
#[cfg(feature = "embedded-storage")]
pub use crate::source::StorageRange;
#[cfg(feature = "std")]
pub use crate::stdio::FromStd;
#[cfg(all(feature = "std", feature = "compiler"))]
pub use crate::stdio::run;
pub use crate::{
    compiler::Dialect,
    error::{Error, ErrorKind},
    flash::Flash,
    host::{FromBasic, IntoBasic, Letter, Rest, Ticks},
    interpreter::{Builder, Interpreter, NoState, Status},
    limits::Limits,
    number::{Arithmetic, Checked, Number, Saturating},
    program::Program,
    source::{Medium, Paged, Reader, Source},
};
#[cfg(feature = "suspend")]
pub use crate::{host::Sleep, interpreter::Host};

/// Keeps a byte string in flash, and gives a [`Flash`] to read it through.
///
/// On AVR this saves the copy in RAM. Elsewhere it is an ordinary constant.
///
/// ```
/// let script = ubasic::flash!(b"print 6 * 7");
/// # let _: ubasic::Flash = script;
/// ```
#[macro_export]
macro_rules! flash {
    ($bytes:expr) => {
        $crate::__flash_static!($bytes, $crate::__private)
    };
}
