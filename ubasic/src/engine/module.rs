//! A compiled script, and its procedures.

use alloc::{format, string::String, sync::Arc, vec::Vec};
use core::{fmt, marker::PhantomData};

use super::{Script, Types, code::Code};
use crate::{
    error::{Error, ErrorKind, Warning},
    host::{
        Handler,
        datum::{Datum, Kind},
    },
    modern::hosted::Signature,
    number::{Arithmetic, Scalar},
    program::Linked,
};

/// A compiled script, made by [`Engine::compile`](crate::Engine::compile). A clone is cheap, and threads can share one.
pub struct Module<A = f64, S = ()> {
    pub(super) code: Arc<Code>,
    pub(super) types: Types<A, S>,
}

impl<A: Arithmetic, S: 'static> Module<A, S> {
    pub(super) fn new(code: Code) -> Self {
        Self { code: Arc::new(code), types: PhantomData }
    }

    /// Makes an instance with variables of its own. Nothing runs yet.
    #[inline]
    pub fn instantiate(&self) -> Script<A, S> {
        Script::new(self.code.clone())
    }

    /// Makes an instance from what [`Script::save`] has given. See [`Script::restore`].
    pub fn restore(&self, saved: &[u8]) -> Result<Script<A, S>, Error> {
        let mut script = self.instantiate();
        script.restore(saved).map(|()| script)
    }

    /// Looks up a `sub` or a `function`, in any letter case.
    pub fn procedure(&self, name: &str) -> Result<Procedure, Error> {
        let index = self.code.symbols.procedure(name).map_err(|error| self.code.explain(error))?;
        Ok(Procedure { code: self.code.clone(), index })
    }

    /// What a modern script does that is allowed, and often not meant, in the order of its text.
    ///
    /// ```
    /// let module = ubasic::Engine::<f64>::new().compile("sub pay(amount)\n tip = amount / 10\nend sub")?;
    /// assert_eq!(module.warnings()[0].to_string(), "warning never-read: `tip` is never read, at line 2, column 2");
    /// # Ok::<(), ubasic::Error>(())
    /// ```
    pub fn warnings(&self) -> &[Warning] {
        &self.code.origin.warnings
    }

    /// All procedures, sorted by name. A script in an old dialect has none.
    pub fn procedures(&self) -> impl Iterator<Item = Procedure> {
        (0..self.code.symbols.procedures.len()).map(|index| Procedure { code: self.code.clone(), index })
    }

    /// The names that [`Script::get`] knows in a modern script, sorted and in lower case.
    pub fn globals(&self) -> impl Iterator<Item = &str> {
        self.code.symbols.named_globals().map(|global| global.name.as_str())
    }
}

impl<A, S> Clone for Module<A, S> {
    fn clone(&self) -> Self {
        Self { code: self.code.clone(), types: PhantomData }
    }
}

impl<A, S> fmt::Debug for Module<A, S> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Module").field("dialect", &self.code.origin.host.dialect).finish_non_exhaustive()
    }
}

/// A procedure that has been looked up, so that calling it takes no search. A script of another [`Module`], as after a
/// reload, finds it by its name.
#[derive(Clone)]
pub struct Procedure {
    code: Arc<Code>,
    index: usize,
}

impl Procedure {
    fn signature(&self) -> &Signature {
        &self.code.symbols.procedures[self.index]
    }

    /// As the script writes it.
    pub fn name(&self) -> &str {
        &self.signature().name
    }

    /// The names of its parameters. That of a string ends in `$`.
    pub fn parameters(&self) -> impl ExactSizeIterator<Item = &str> {
        self.signature().parameters.iter().map(|(name, _)| name.as_str())
    }

    /// Whether it gives a value, as a `function` does and a `sub` does not.
    pub fn is_function(&self) -> bool {
        self.signature().result.is_some()
    }
}

/// As its first line, such as `function mean(values())`.
impl fmt::Display for Procedure {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.signature().fmt(formatter)
    }
}

impl fmt::Debug for Procedure {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

impl fmt::Display for Signature {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} {}(", if self.result.is_some() { "function" } else { "sub" }, self.name)?;
        for (index, (name, kind)) in self.parameters.iter().enumerate() {
            write!(
                formatter,
                "{}{name}{}",
                if index > 0 { ", " } else { "" },
                if kind.is_array() { "()" } else { "" }
            )?;
        }
        formatter.write_str(")")
    }
}

/// Where a call starts. A line or a handler has no signature.
pub struct Target<'c> {
    pub(super) address: usize,
    pub(super) signature: Option<&'c Signature>,
    needs: u32,
    /// That of a handler which is not this text's. The script must have had that one before a reload.
    lineage: Option<[u8; 4]>,
}

/// The address of a handler whose sub or line is not in the text.
const LOST: usize = usize::MAX;

impl Target<'_> {
    fn at(address: usize) -> Self {
        Self { address, signature: None, needs: 0, lineage: None }
    }
}

/// What a [`Script`] can call: a procedure's name, a [`Procedure`], a [`Handler`] that it has passed to a word, or in the
/// old dialects a line number.
#[diagnostic::on_unimplemented(
    message = "a script cannot call a `{Self}`",
    label = "give a name, a `&Procedure`, or a line number as a `u32`"
)]
pub trait Callee {
    #[doc(hidden)]
    fn find<'c>(&self, code: &'c Arc<Code>) -> Result<Target<'c>, Error>;
}

impl Callee for str {
    fn find<'c>(&self, code: &'c Arc<Code>) -> Result<Target<'c>, Error> {
        match self.parse::<u32>() {
            Ok(line) => line.find(code),
            Err(_) => Ok(code.target(code.symbols.procedure(self)?)),
        }
    }
}

impl Callee for String {
    fn find<'c>(&self, code: &'c Arc<Code>) -> Result<Target<'c>, Error> {
        Callee::find(self.as_str(), code)
    }
}

impl Callee for Procedure {
    #[inline]
    fn find<'c>(&self, code: &'c Arc<Code>) -> Result<Target<'c>, Error> {
        if Arc::ptr_eq(code, &self.code) { Ok(code.target(self.index)) } else { Callee::find(self.name(), code) }
    }
}

impl Callee for u32 {
    fn find<'c>(&self, code: &'c Arc<Code>) -> Result<Target<'c>, Error> {
        if code.has_frames {
            return Err(Error::detailed(
                ErrorKind::UnknownLine,
                "the host calls a modern script's procedures, not its lines",
            ));
        }
        Ok(Target::at(code.symbols.line(*self)?))
    }
}

impl Callee for Handler {
    fn find<'c>(&self, code: &'c Arc<Code>) -> Result<Target<'c>, Error> {
        let (&seal, mark) = self.0.split_first_chunk().ok_or_else(foreign_handler)?;
        let lineage = Some(seal).filter(|&seal| seal != code.seal());
        let Some(key) = self.key() else {
            let address = mark.first_chunk().filter(|_| lineage.is_none()).ok_or_else(foreign_handler)?;
            return Ok(Target::at(usize::from_ne_bytes(*address)));
        };
        let mut subs = code.symbols.procedures.iter().filter(|sub| sub.handler_key == Some(key));
        let target = match (subs.next(), subs.next()) {
            (Some(sub), None) => Target { needs: sub.needs, ..Target::at(sub.address) },
            _ if let Ok(address) = code.symbols.line(key) => Target::at(address),
            _ => Target::at(LOST),
        };
        Ok(Target { lineage, ..target })
    }
}

fn foreign_handler() -> Error {
    Error::detailed(ErrorKind::UnknownLine, "the handler is another program's")
}

#[diagnostic::do_not_recommend]
impl<T: Callee + ?Sized> Callee for &T {
    #[inline]
    fn find<'c>(&self, code: &'c Arc<Code>) -> Result<Target<'c>, Error> {
        T::find(self, code)
    }
}

/// A call that has been checked.
#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub address: usize,
    pub result: Option<Kind>,
    /// How many sections of the main program must be done first.
    pub needs: u32,
}

impl Code {
    pub(super) fn seal(&self) -> [u8; 4] {
        self.translation.image().seal().map_or([0; 4], |seal| seal.0)
    }

    #[inline]
    fn target(&self, index: usize) -> Target<'_> {
        let signature = &self.symbols.procedures[index];
        Target { address: signature.address, signature: Some(signature), needs: signature.needs, lineage: None }
    }

    /// Checks a call before anything runs. Without a `wanted` result, any will do.
    #[inline]
    pub(super) fn entry<N: Scalar>(
        self: &Arc<Self>,
        callee: &dyn Callee,
        lineage: Option<[u8; 4]>,
        arguments: &[Datum<N>],
        wanted: Option<Kind>,
    ) -> Result<Entry, Error> {
        let Target { address, signature, needs, lineage: wanted_lineage } =
            callee.find(self).map_err(|error| self.explain(error))?;
        if wanted_lineage.is_some() && wanted_lineage != lineage {
            return Err(self.explain(foreign_handler()));
        } else if address == LOST {
            let what = if self.has_frames { "sub, without parameters" } else { "line" };
            return Err(self.explain(Error::detailed(
                ErrorKind::UnknownLine,
                format_args!("the text no longer has the handler's {what}"),
            )));
        }
        let (parameters, result) =
            signature.map_or((&[][..], None), |signature| (&signature.parameters, signature.result));
        let fits = parameters.len() == arguments.len()
            && parameters.iter().zip(arguments).all(|((_, kind), given)| *kind == given.kind());
        if fits && (wanted.is_none() || wanted == result) {
            return Ok(Entry { address, result, needs });
        }
        Err(self.explain(misfit(signature, &Vec::from_iter(arguments.iter().map(Datum::kind)), wanted)))
    }
}

#[cold]
fn misfit(signature: Option<&Signature>, given: &[Kind], wanted: Option<Kind>) -> Error {
    let Some(signature @ Signature { parameters, .. }) = signature else {
        return Error::detailed(
            ErrorKind::WrongArguments,
            "a line or a handler takes and gives nothing; use variables",
        );
    };
    let count = given.len();
    let (kind, complaint) = match parameters.iter().zip(given).find(|((_, kind), given)| kind != *given) {
        _ if count != parameters.len() => {
            (ErrorKind::WrongArguments, format!("is given {count} argument{}", if count == 1 { "" } else { "s" }))
        }
        Some(((name, _), given)) => (ErrorKind::WrongDataType, format!("is given {given} for `{name}`")),
        None => (ErrorKind::WrongDataType, format!("does not give {}", wanted.unwrap_or(Kind::Number))),
    };
    let mut error = Error::from(kind);
    error.set_long_detail(&format!("`{signature}` {complaint}"));
    error
}
