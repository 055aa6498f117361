//! What a debugger shows of a script.

use alloc::{
    format,
    string::{String, ToString},
    vec::Vec,
};

use super::{Script, variables};
use crate::{
    bytecode::Instruction,
    error::{Error, ErrorKind},
    host::datum::Datum,
    interpreter::debug::Place,
    number::{Arithmetic, Scalar, shown},
    program::Instructions,
    vm::{framed::Copies, paused::Wait},
};

/// So much of an array and of a string is shown.
const MOST_ELEMENTS: usize = 20;
const MOST_BYTES: usize = 200;

/// A variable, as a debugger shows it. See [`Script::variables`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Watch {
    /// Its name, in lower case where case makes no difference. An array's has its last indices after it.
    pub name: String,
    /// Its value, or its first elements. A string has quotes, and what is left out is `...`.
    pub value: String,
    /// Whether it belongs to the procedure that is paused.
    pub is_local: bool,
}

impl<A: Arithmetic, S: 'static> Script<A, S> {
    /// The statement at which a paused call goes on, or in which it waits. To run just that one, [`resume`](Self::resume)
    /// with one unit of fuel.
    ///
    /// ```
    /// let mut script = ubasic::Engine::<f64>::new().compile("a = 6\nb = a * 7")?.instantiate();
    /// script.resume(&mut (), 1)?;
    /// assert_eq!(script.place().map(|place| place.line), Some(2));
    /// assert_eq!(script.variables()[0].value, "6");
    /// # Ok::<(), ubasic::Error>(())
    /// ```
    pub fn place(&self) -> Option<Place> {
        let (run, mut image) = (&self.instance.paused()?.run, self.instance.code.translation.image());
        let (next, mut found) = (image.fetch(run.address).map_or(0, Instruction::marks), Error::from(ErrorKind::Break));
        // A wait, or a sleep, leaves the address after its instruction.
        let is_within = run.wait != Wait::Nothing || next & Instruction::STARTS_STATEMENT == 0;
        image.locate(run.address.saturating_sub(is_within.into()), &mut found);
        found.line().map(|_| Place::of(&found, if is_within { 0 } else { next }))
    }

    /// Those of the procedure that is paused, and then those of the main program. The old dialects' are left out while they
    /// are 0 or empty.
    pub fn variables(&self) -> Vec<Watch> {
        let (instance, mut copies) = (&self.instance, Copies::new());
        let run = instance.paused().map(|task| &task.run).filter(|run| run.depth.base > instance.code.layout.globals);
        let procedures = instance.code.symbols.procedures.iter();
        let paused = procedures.filter(|procedure| run.is_some_and(|run| procedure.address <= run.address));
        let locals =
            paused.max_by_key(|procedure| procedure.address).into_iter().flat_map(|procedure| &procedure.locals);
        let local = |(name, kind, register): &(String, _, usize)| {
            let datum = instance.get(variables::Place::Slot(instance.depth().base + register), *kind, &mut copies);
            self.watch(name, &datum, true)
        };
        let globals = instance.all_variables().into_iter().filter(|(name, _)| !name.contains(' '));
        locals.map(local).chain(globals.map(|(name, datum)| self.watch(&name, &datum, false))).collect()
    }

    fn watch(&self, name: &str, datum: &Datum<A::Number>, is_local: bool) -> Watch {
        let grammar = self.instance.code.origin.host.dialect.grammar();
        let mut name = match name.as_bytes() {
            [letter, b'$'] if !grammar.dollar_ends_names => format!("${}", letter - b'a'),
            _ if grammar.minds_case => name.to_ascii_uppercase(),
            _ => name.into(),
        };
        if datum.kind().is_array() {
            let last = |count: &usize| count.checked_sub(1).map_or(String::new(), |last| last.to_string());
            name += &format!("({})", Vec::from_iter(datum.shape().counts().iter().map(last)).join(", "));
        }
        Watch { name, value: value_of(datum), is_local }
    }
}

fn value_of<N: Scalar>(datum: &Datum<N>) -> String {
    let quoted = |text: &[u8]| {
        // With the last character whole, so that the cut can be made before it.
        let start = String::from_utf8_lossy(&text[..text.len().min(MOST_BYTES + 3)]);
        let start = &start[..if text.len() > MOST_BYTES { start.floor_char_boundary(MOST_BYTES) } else { start.len() }];
        format!("\"{start}{}\"", if text.len() > MOST_BYTES { "..." } else { "" })
    };
    let mut parts: Vec<String> = match datum {
        Datum::Number(number) => return shown(*number).to_string(),
        Datum::Text(text) => return quoted(text),
        Datum::Numbers(_, numbers) => {
            numbers.iter().take(MOST_ELEMENTS).map(|&number| shown(number).to_string()).collect()
        }
        Datum::Texts(_, texts) => texts.iter().take(MOST_ELEMENTS).map(|text| quoted(text)).collect(),
    };
    parts.extend((datum.shape().len() > MOST_ELEMENTS).then(|| "...".into()));
    parts.join(", ")
}
