//! Where a script's code has what the host names.

use alloc::{format, string::String, vec::Vec};
use core::cmp::Ordering;

use crate::{
    error::{Error, ErrorKind},
    modern::{
        Landmarks,
        hosted::{Global, Signature},
        outline::Section,
    },
    spelling::suggestion,
};

#[derive(Clone, Default)]
pub(super) struct Symbols {
    /// These two are sorted by name.
    pub procedures: Vec<Signature>,
    pub globals: Vec<Global>,
    /// In flat code, the address of each line number of the main program, in rising order.
    pub lines: Vec<(u32, usize)>,
    /// In code with frames, the address of each datum and of their end, and the slots that stay between calls.
    pub data: Vec<usize>,
    pub main_len: usize,
    /// Those of the main program, and where each starts. Code from a state of format 1 does not tell the latter.
    pub sections: Vec<Section>,
    pub section_starts: Vec<usize>,
    /// Code from a state has none.
    pub landmarks: Landmarks,
    /// Whether a modern script draws random numbers.
    pub draws: bool,
    /// Where a call that the host has made returns to.
    pub exit: usize,
}

#[inline]
pub(super) fn by_name(first: &str, second: &str) -> Ordering {
    first.bytes().map(|byte| byte.to_ascii_lowercase()).cmp(second.bytes().map(|byte| byte.to_ascii_lowercase()))
}

impl Symbols {
    /// Its index.
    pub fn procedure(&self, name: &str) -> Result<usize, Error> {
        self.procedures.binary_search_by(|procedure| by_name(&procedure.name, name)).map_err(|_| {
            let names = self.procedures.iter().map(|procedure| procedure.name.as_str());
            unknown(ErrorKind::UnknownFunction, "procedure", name, names)
        })
    }

    pub fn line(&self, number: u32) -> Result<usize, Error> {
        let found = self.lines.binary_search_by_key(&number, |&(number, _)| number);
        found
            .map(|index| self.lines[index].1)
            .map_err(|_| Error::detailed(ErrorKind::UnknownLine, format_args!("there is no line {number}")))
    }

    /// It may be one that the script cannot name.
    pub fn any_global(&self, name: &str) -> Option<&Global> {
        self.globals.binary_search_by(|global| by_name(&global.name, name)).ok().map(|index| &self.globals[index])
    }

    pub fn named_globals(&self) -> impl Iterator<Item = &Global> {
        self.globals.iter().filter(|global| !global.is_hidden())
    }

    pub fn global(&self, name: &str) -> Result<&Global, Error> {
        self.any_global(name).filter(|global| !global.is_hidden()).ok_or_else(|| {
            unknown(ErrorKind::UnknownVariable, "global", name, self.named_globals().map(|global| global.name.as_str()))
        })
    }
}

#[cold]
fn unknown<'a>(kind: ErrorKind, what: &str, name: &str, known: impl Iterator<Item = &'a str>) -> Error {
    let (mut error, known) = (Error::from(kind), Vec::from_iter(known.map(str::to_ascii_lowercase)));
    error.set_long_detail(&format!("the script has no {what} `{name}`"));
    error.report().help = suggestion(&name.to_ascii_lowercase(), known.iter().map(String::as_str)).unwrap_or_default();
    error
}
