//! A script's globals, by name.

use alloc::{format, string::String, vec::Vec};

use super::{
    FromScript, IntoScript, Script,
    instance::{Instance, Memory},
};
use crate::{
    bytecode::{VARIABLES, shape::Shape},
    error::{Error, ErrorKind},
    host::datum::{Datum, Kind},
    memory::recast,
    modern::hosted::{Global, Home},
    number::{Arithmetic, Scalar, Slotted},
    vm::framed::{Copies, Handles, SlotOf},
};

/// Where a variable is.
#[derive(Clone, Copy)]
pub(super) enum Place {
    Slot(usize),
    Letter(u8),
}

impl<A: Arithmetic, S: 'static> Script<A, S> {
    /// Reads a global, a constant, or another variable of the main program. The name of a string ends in `$`. An array is a
    /// `Vec`, whose last index runs fastest.
    ///
    /// Until the main program has run, all are 0 or empty. The old dialects have `"a"` to `"z"` and `"a$"` to `"z$"`,
    /// and the type tells a variable from the array of its letter.
    pub fn get<T: FromScript<A::Number>>(&self, name: &str) -> Result<T, Error> {
        let datum = self.instance.named(name, T::KIND).map_err(|error| self.instance.code.explain(error))?;
        // The script may hold one long string many times, and each would be copied.
        if let Datum::Texts(_, texts) = &datum
            && texts.iter().fold(0usize, |sum, text| sum.saturating_add(text.len())) > self.budget().memory
        {
            let detail = format_args!("the strings of `{name}` are longer together than the script's memory");
            return Err(self.instance.code.explain(Error::detailed(ErrorKind::OutOfMemory, detail)));
        }
        self.converted(Some(&datum))
    }

    /// Writes what [`get`](Self::get) reads. An array of one dimension takes the length of `value`; any other keeps its shape.
    ///
    /// If the main program is yet to come to the variable's `dim`, this stands in place of the value or the size there.
    pub fn set(&mut self, name: &str, value: impl IntoScript<A::Number>) -> Result<(), Error> {
        let placed = value.into_datum().and_then(|datum| self.instance.placed(name, datum));
        let (place, datum) = placed.map_err(|error| self.instance.code.explain(error))?;
        let (most_bytes, variables) = (self.budget().memory, [(place, datum)]);
        self.instance.put_all(&variables, most_bytes)?;
        let [(_, datum)] = variables;
        self.instance.note_set(name, datum);
        Ok(())
    }

    /// The elements of an array of numbers, in place. A script's numbers are finite, so put no others there.
    pub fn array_mut(&mut self, name: &str) -> Result<&mut [A::Number], Error> {
        let place =
            self.instance.place(name, Some(Kind::Numbers)).map_err(|error| self.instance.code.explain(error))?;
        if let Place::Slot(slot) = place
            && let Some(preset) = self.instance.preset_mut(slot)
        {
            preset.value = None;
        }
        Ok(match (place, &mut self.instance.memory) {
            (Place::Slot(slot), Memory::Framed(holdings)) => {
                let (shape, start) = holdings.view().array(holdings.view().slot(slot));
                recast(holdings.slots_mut().1.get_mut(start..).unwrap_or_default())
                    .get_mut(..shape.len())
                    .unwrap_or_default()
            }
            (Place::Letter(letter), Memory::Flat(flat)) => flat.numbers_mut(letter),
            _ => &mut [],
        })
    }

    /// How many indices each dimension of an array has. It has none until its `dim` has run.
    pub fn dimensions(&self, name: &str) -> Result<Vec<usize>, Error> {
        let kind = Kind::of(name.contains('$'), true);
        let place = self.instance.place(name, Some(kind)).map_err(|error| self.instance.code.explain(error))?;
        Ok(self.instance.shape(place, kind).counts().into())
    }

    /// The bytes of [`Engine::memory_window`](crate::Engine::memory_window).
    pub fn window_mut(&mut self) -> &mut [u8] {
        if let Memory::Flat(flat) = &mut self.instance.memory { &mut flat.window } else { &mut [] }
    }
}

/// The name of a variable of an old dialect.
pub(super) fn letter_name(letter: u8, kind: Kind) -> String {
    format!("{}{}", char::from(b'a' + letter), if kind.is_text() { "$" } else { "" })
}

fn check_kind(name: &str, kind: Kind, wanted: Option<Kind>) -> Result<(), Error> {
    match wanted {
        Some(wanted) if wanted != kind => {
            Err(Error::detailed(ErrorKind::WrongDataType, format_args!("`{name}` is {kind}, and not {wanted}")))
        }
        _ => Ok(()),
    }
}

impl<A: Arithmetic, S: 'static> Instance<A, S> {
    /// The variable, if it is of the kind that is `wanted`.
    pub fn place(&self, name: &str, wanted: Option<Kind>) -> Result<Place, Error> {
        if self.code.has_frames {
            let Global { kind, home, .. } = self.code.symbols.global(name)?;
            check_kind(name, *kind, wanted)?;
            let Home::Slot(slot) = *home else {
                return Err(Error::detailed(ErrorKind::AccessDenied, format_args!("`{name}` is a constant")));
            };
            return Ok(Place::Slot(slot));
        }
        let (letter, is_text) = match *name.to_ascii_lowercase().as_bytes() {
            [letter @ b'a'..=b'z'] => (letter - b'a', false),
            [letter @ b'a'..=b'z', b'$'] => (letter - b'a', true),
            // The pahl dialect numbers its strings.
            [b'$', digit @ b'0'..=b'9'] => (digit - b'0', true),
            _ => {
                return Err(Error::detailed(
                    ErrorKind::UnknownVariable,
                    format_args!("this dialect's names are one letter, unlike `{name}`"),
                ));
            }
        };
        check_kind(name, Kind::of(is_text, wanted.is_some_and(Kind::is_array)), wanted).map(|()| Place::Letter(letter))
    }

    fn named(&self, name: &str, wanted: Option<Kind>) -> Result<Datum<A::Number>, Error> {
        if !self.code.has_frames {
            return Ok(self.get(self.place(name, wanted)?, wanted.unwrap_or(Kind::Number), &mut Copies::new()));
        }
        let Global { kind, home, .. } = self.code.symbols.global(name)?;
        check_kind(name, *kind, wanted)?;
        Ok(match home {
            Home::Slot(slot) | Home::ConstantSlot(slot) => self.get(Place::Slot(*slot), *kind, &mut Copies::new()),
            Home::Number(bits) => Datum::Number(A::Number::from_long_pattern(*bits)),
            Home::Text(text) => Datum::Text(text.clone()),
        })
    }

    pub fn get(&self, place: Place, kind: Kind, copies: &mut Copies) -> Datum<A::Number> {
        match (place, &self.memory) {
            (Place::Slot(slot), Memory::Framed(holdings)) => {
                holdings.view().datum(holdings.view().slot(slot), kind, copies)
            }
            (Place::Letter(letter), Memory::Flat(flat)) => flat.get(letter, kind),
            _ => Datum::Number(A::Number::ZERO),
        }
    }

    pub fn shape(&self, place: Place, kind: Kind) -> Shape {
        match (place, &self.memory) {
            (Place::Slot(slot), Memory::Framed(holdings)) => holdings.view().array(holdings.view().slot(slot)).0,
            (Place::Letter(letter), Memory::Flat(flat)) => Shape::list(flat.len(letter, kind)),
            _ => Shape::list(0),
        }
    }

    /// Where `datum` goes, and it in the shape that the script expects.
    fn placed(&self, name: &str, mut datum: Datum<A::Number>) -> Result<(Place, Datum<A::Number>), Error> {
        let place = self.place(name, Some(datum.kind()))?;
        let (shape, is_list) =
            (self.shape(place, datum.kind()), self.code.symbols.any_global(name).is_none_or(|global| global.rank < 2));
        if let Datum::Numbers(given, _) | Datum::Texts(given, _) = &mut datum
            && !is_list
        {
            if shape.len() == 0 {
                return Err(Error::detailed(
                    ErrorKind::IndexOutOfRange,
                    format_args!("`{name}` has no shape until its `dim` has run"),
                ));
            } else if given.len() != shape.len() {
                let detail = format_args!("`{name}` has {} elements, and is given {}", shape.len(), given.len());
                return Err(Error::detailed(ErrorKind::IndexOutOfRange, detail));
            }
            *given = shape;
        }
        Ok((place, datum))
    }

    /// Every variable with its name, those that the script cannot name too. An old dialect's are left out if they are blank.
    pub fn all_variables(&self) -> Vec<(String, Datum<A::Number>)> {
        let mut copies = Copies::new();
        if self.code.has_frames {
            let of_global = |Global { name, kind, home, .. }: &Global| {
                let Home::Slot(slot) = *home else { return None };
                Some((name.clone(), self.get(Place::Slot(slot), *kind, &mut copies)))
            };
            return self.code.symbols.globals.iter().filter_map(of_global).collect();
        }
        let all = (0..VARIABLES).flat_map(|letter| Kind::ALL.map(|kind| (letter, kind)));
        let all =
            all.map(|(letter, kind)| (letter_name(letter, kind), self.get(Place::Letter(letter), kind, &mut copies)));
        all.filter(|(_, datum)| !datum.is_blank()).collect()
    }

    pub fn put_all(&mut self, variables: &[(Place, Datum<A::Number>)], most_bytes: usize) -> Result<(), Error> {
        let outcome = match (variables, &mut self.memory) {
            // A number needs no room, and so no unpacking.
            (&[(Place::Slot(slot), Datum::Number(number))], Memory::Framed(holdings)) => {
                holdings
                    .slots_mut()
                    .0
                    .get_mut(slot)
                    .into_iter()
                    .for_each(|slot: &mut SlotOf<A>| *slot = number.to_slot());
                return Ok(());
            }
            (_, Memory::Flat(flat)) => variables.iter().try_for_each(|(place, datum)| match *place {
                Place::Letter(letter) => flat.set(letter, datum, most_bytes),
                Place::Slot(_) => Err(ErrorKind::UnknownVariable),
            }),
            (_, Memory::Framed(_)) => self.with_frames(most_bytes, |frames, _| {
                let mut handles = Handles::new();
                variables.iter().try_for_each(|(place, datum)| match *place {
                    Place::Slot(slot) => frames.put(slot, datum, &mut handles),
                    Place::Letter(_) => Err(ErrorKind::UnknownVariable),
                })
            }),
        };
        outcome.map(|()| self.settle()).map_err(|kind| self.refusal(kind, most_bytes))
    }
}
