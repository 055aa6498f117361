//! Where variables and partial results are kept.

use alloc::{collections::BTreeMap, format, string::String, vec, vec::Vec};

use super::Generator;
use crate::{
    bytecode::framed::LINKS,
    modern::{names::Names, resolved::MAIN},
};

/// Of one procedure, with one or two for each counter of a `for`. The other registers are for partial results.
const MOST_LOCALS: usize = 200;
/// The main program may have any number, and keeps so many in registers.
const MAIN_REGISTERS: usize = 120;
/// What the `G` of an instruction can name.
pub(super) const MOST_G: usize = (1 << 24) - 1;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Home {
    Register(u8),
    Global(usize),
}

/// The globals of a shell, which keep their places from one line to the next.
#[derive(Clone, Default)]
pub(crate) struct Pins {
    /// By name, with `()` after an array's, and a blank and the purpose after one that a script does not see.
    places: BTreeMap<String, usize>,
    pub room: usize,
}

impl Pins {
    pub fn new(room: usize) -> Self {
        Self { places: BTreeMap::new(), room }
    }

    /// The most that a copy takes.
    pub fn heap_bytes(&self) -> usize {
        self.places.keys().map(|name| name.len() + 12 * size_of::<usize>()).sum()
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.places.keys().map(String::as_str).filter(|name| !name.contains(' '))
    }
}

impl Generator<'_> {
    pub(super) fn assign_homes(&mut self, names: &Names, pins: Option<&mut Pins>) {
        self.homes = vec![Home::Global(0); self.program.variables.len()];
        for procedure in self.program.procedures.iter().skip(1) {
            if procedure.variables.len() > MOST_LOCALS {
                let message = format!("`{}` has more than {MOST_LOCALS} variables", procedure.name);
                self.mistakes.give_up(
                    procedure.head,
                    message,
                    "split it, or put values that belong together in an array",
                );
            }
            procedure
                .variables
                .iter()
                .zip(LINKS..u8::MAX)
                .for_each(|(&variable, register)| self.homes[variable] = Home::Register(register));
        }
        match pins {
            Some(pins) => self.pin_main(names, pins),
            None => self.place_main(),
        }
    }

    /// The arrays come first, as one instruction reaches the elements of the first 256 globals.
    fn place_main(&mut self) {
        let variables = &self.program.variables;
        let mut busiest: Vec<usize> = self.program.procedures[MAIN].variables.clone();
        busiest.sort_by_key(|&variable| core::cmp::Reverse(variables[variable].weight));
        let (arrays, plain): (Vec<usize>, Vec<usize>) =
            busiest.into_iter().partition(|&variable| variables[variable].rank.is_some());
        let (near, far) = plain.split_at(plain.len().min(MAIN_REGISTERS));
        near.iter().zip(LINKS..).for_each(|(&variable, register)| self.homes[variable] = Home::Register(register));
        arrays
            .iter()
            .chain(far)
            .enumerate()
            .for_each(|(global, &variable)| self.homes[variable] = Home::Global(global));
        self.globals = arrays.len() + far.len();
    }

    fn pin_main(&mut self, names: &Names, pins: &mut Pins) {
        for &index in &self.program.procedures[MAIN].variables {
            let (variable, next) = (&self.program.variables[index], pins.places.len());
            let key = format!(
                "{}{} {}",
                names.spelling(variable.name.id),
                if variable.rank.is_some() { "()" } else { "" },
                variable.purpose
            );
            let place = *pins.places.entry(key.trim_end().into()).or_insert(next);
            if place >= pins.room {
                self.mistakes.give_up(
                    variable.name.span,
                    format!("this shell has room for {} variables", pins.room),
                    "",
                );
            }
            self.homes[index] = Home::Global(place);
        }
        self.globals = pins.room;
    }

    /// The first register of `procedure` that no variable has.
    pub(super) fn registers_of(&self, procedure: usize) -> usize {
        let variables = self.program.procedures[procedure].variables.iter();
        usize::from(LINKS) + variables.filter(|&&variable| matches!(self.homes[variable], Home::Register(_))).count()
    }

    /// By variable: where it is among all slots, if it is the main program's.
    pub(super) fn slots(&self) -> Vec<usize> {
        self.homes.iter().map(|&home| self.slot_of(home)).collect()
    }

    pub(super) fn slot_of(&self, home: Home) -> usize {
        match home {
            Home::Register(register) => self.globals + usize::from(register),
            Home::Global(global) => global,
        }
    }

    /// As the current procedure sees it. Another's variable is the main program's, or that of a paused one.
    pub(super) fn home(&self, variable: usize) -> Home {
        match (self.homes[variable], self.program.variables[variable].owner) {
            (Home::Register(register), owner) if owner != self.current => {
                let base = self.paused.filter(|_| owner != MAIN).map_or(self.globals, |(_, base)| base);
                Home::Global(base + usize::from(register))
            }
            (home, _) => home,
        }
    }

    pub(super) fn temporary(&mut self) -> u8 {
        self.free += 1;
        self.largest_frame = self.largest_frame.max(self.free);
        if self.free > u8::MAX.into() {
            self.give_up(
                "this statement holds too many values at once".into(),
                "compute some of them in a statement before it",
            );
        }
        (self.free - 1) as u8
    }

    /// A register above which all are free, for a result on its way to `target`. If it can be, it is that one.
    pub(super) fn scratch(&mut self, target: u8) -> u8 {
        let is_top = usize::from(target) + 1 == self.free && usize::from(target) >= self.first_temporary;
        if is_top { target } else { self.temporary() }
    }
}
