//! The owning layer for applications. It is thin: the code is an image, and each call makes an `Interpreter` for it.

mod awaiting;
mod budget;
mod closures;
mod code;
mod compiling;
#[cfg(feature = "debugger")]
mod debugging;
mod describing;
mod extras;
mod formula;
mod instance;
mod main_program;
mod module;
mod output;
mod pausing;
mod presets;
#[cfg(quick_calls)]
mod quick;
mod reloading;
mod running;
mod saving;
mod script;
mod symbols;
mod texts;
mod values;
mod variables;

use alloc::{string::String, sync::Arc, vec::Vec};
use core::marker::PhantomData;

pub use budget::Budget;
pub use closures::{AsyncClosure, Closure};
#[cfg(feature = "debugger")]
pub use debugging::Watch;
pub use formula::Formula;
pub use module::{Callee, Module, Procedure};
pub use script::Script;
pub use values::{CallArguments, FromScript, IntoScript};

use crate::{
    compiler::Dialect,
    error::Error,
    host::Variable,
    limits::Limits,
    number::Arithmetic,
    registry::added::AddedWord,
    source::{Bundle, Source},
};

/// Holds the settings and the words with which an application compiles scripts.
///
/// `A` is the number type, and `S` the state that the host lends to each call.
///
/// ```
/// let engine = ubasic::Engine::<f64>::new().function("tax", |price: f64| price / 4.0);
/// let shop = engine.compile("function gross(price)\n  return price + tax(price)\nend function")?;
/// let gross: f64 = shop.instantiate().call(&mut (), "gross", (100,))?;
/// assert_eq!(gross, 125.0);
/// # Ok::<(), ubasic::Error>(())
/// ```
#[must_use]
pub struct Engine<A = f64, S = ()> {
    setup: Setup,
    types: Types<A, S>,
}

/// Neither is held, so they have no say in `Send` and `Sync`.
type Types<A, S> = PhantomData<fn() -> (A, S)>;

#[derive(Clone)]
struct Setup {
    dialect: Dialect,
    limits: Limits,
    budget: Budget,
    groups: Vec<&'static str>,
    window: usize,
    terminal_echoes: bool,
    words: Vec<Arc<AddedWord>>,
    descriptions: Vec<describing::Description>,
    on_print: Option<output::SharedPrinter>,
    #[cfg(backends)]
    accelerating: Option<Arc<code::Accelerating>>,
}

impl<A: Arithmetic, S: 'static> Engine<A, S> {
    /// The modern dialect, with the registered words that take no state or an `S`.
    pub fn new() -> Self {
        let (dialect, limits, budget) = (Dialect::Modern, Limits::DEFAULT, Budget::new());
        let setup = Setup {
            dialect,
            limits,
            budget,
            groups: Vec::new(),
            window: 0,
            terminal_echoes: false,
            words: Vec::new(),
            descriptions: Vec::new(),
            on_print: None,
            #[cfg(backends)]
            accelerating: None,
        };
        Self { setup, types: PhantomData }
    }

    /// Sets the dialect. A script that starts with `option modern` is modern all the same.
    pub fn dialect(mut self, dialect: Dialect) -> Self {
        self.setup.dialect = dialect;
        self
    }

    /// Sets how deep scripts may nest and call, and the sizes of the old dialects.
    pub fn limits(mut self, limits: Limits) -> Self {
        self.setup.limits = limits;
        self
    }

    /// Sets the fuel, the time and the memory of each call, unless a script has [its own](Script::set_budget).
    pub fn budget(mut self, budget: Budget) -> Self {
        self.setup.budget = budget;
        self
    }

    /// Lets scripts see the words of these groups, besides the words that are in none. A group that no word has is an error
    /// when a script is compiled.
    pub fn groups(mut self, groups: &[&'static str]) -> Self {
        self.setup.groups = groups.into();
        self
    }

    /// Gives each classic or tiny script this many bytes of its own for `peek` and `poke`. By default they reach nothing.
    pub fn memory_window(mut self, bytes: usize) -> Self {
        self.setup.window = bytes;
        self
    }

    /// Says that a person types the answers to `input`, and that the host shows them with their line end. Then `input`
    /// writes none, and asks again if a modern script wants a number and gets something else.
    pub fn terminal_echoes(mut self, echoes: bool) -> Self {
        self.setup.terminal_echoes = echoes;
        self
    }

    /// Sends what scripts print to `printer`, unless a script has [its own](Script::on_print). By default it goes to
    /// standard output, and without `std` nowhere.
    ///
    /// It gets each line with its line end, and the start of a line if the script stops or pauses there.
    pub fn on_print(mut self, printer: impl Fn(&str) + Send + Sync + 'static) -> Self {
        self.setup.on_print = Some(output::SharedPrinter(Arc::new(printer)));
        self
    }

    /// Has `backend` run the scripts wherever it can, as in `Engine::<f64>::new().backend(ubasic_jit::Jit::new())`.
    #[cfg(backends)]
    pub fn backend(mut self, backend: impl crate::backend::Backend + 'static) -> Self {
        let make = move |layout, registers| crate::vm::driven::accelerator::<A>(&backend, layout, registers);
        self.setup.accelerating = Some(Arc::new(make));
        self
    }

    /// Adds a word that is a closure. It replaces any other of that name, for this engine only.
    ///
    /// The closure may take `&mut S` first. A name that is none, or is a keyword, is an error when a script is compiled.
    ///
    /// ```
    /// let greeting = String::from("Hello");
    /// let engine = ubasic::Engine::<f64, Vec<String>>::new()
    ///     .function("greet", move |log: &mut Vec<String>, name: &str| log.push(format!("{greeting}, {name}")));
    /// ```
    #[track_caller]
    pub fn function<Parameters>(self, name: &str, closure: impl Closure<S, Parameters>) -> Self {
        self.with_word(closure.into_word(name))
    }

    /// The same for a closure that gives a future, which needs [`Script::call_async`].
    #[track_caller]
    pub fn async_function<Parameters>(self, name: &str, closure: impl AsyncClosure<Parameters>) -> Self {
        self.with_word(closure.into_word(name))
    }

    /// Adds a variable of the host's, as [`#[basic_var]`](crate::basic_var) does. A number or a string is read-only, a
    /// `Vec` takes an index, and scripts can write to an atomic, which the host may share through an `Arc`.
    #[track_caller]
    pub fn value(self, name: &str, value: impl Variable + Send + Sync + 'static) -> Self {
        self.with_word(closures::variable(name, value))
    }

    fn with_word(mut self, word: AddedWord) -> Self {
        self.setup.words.retain(|other| !other.name.eq_ignore_ascii_case(&word.name));
        self.setup.words.push(Arc::new(word));
        self
    }

    /// Compiles a script, with the files that it names. The error has [all its mistakes](Error::mistakes).
    pub fn compile(&self, mut source: impl Source) -> Result<Module<A, S>, Error> {
        compiling::program::<A, S>(&self.setup, &mut source).map(Module::new)
    }

    /// The same for one text, which errors then call `name`.
    pub fn compile_named(&self, name: &str, text: impl AsRef<[u8]>) -> Result<Module<A, S>, Error> {
        self.compile(Bundle::new(&mut [(name, text.as_ref())]))
    }

    /// Compiles an expression over numbers with the names `inputs`. It is written as in the modern dialect, and may use
    /// the host's words.
    pub fn formula(&self, text: &str, inputs: &[&str]) -> Result<Formula<A, S>, Error> {
        compiling::formula::<A, S>(&self.setup, text, inputs).map(Formula::new)
    }
}

impl<A: Arithmetic, S: 'static> Default for Engine<A, S> {
    fn default() -> Self {
        Self::new()
    }
}

impl<A, S> Clone for Engine<A, S> {
    fn clone(&self) -> Self {
        Self { setup: self.setup.clone(), types: PhantomData }
    }
}

impl<A, S> core::fmt::Debug for Engine<A, S> {
    fn fmt(&self, formatter: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        let Setup { dialect, budget, words, .. } = &self.setup;
        let words: Vec<&String> = words.iter().map(|word| &word.name).collect();
        formatter
            .debug_struct("Engine")
            .field("dialect", dialect)
            .field("budget", budget)
            .field("words", &words)
            .finish_non_exhaustive()
    }
}
