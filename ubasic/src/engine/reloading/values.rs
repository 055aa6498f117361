//! Which of the old values the new instance gets.

use alloc::{string::String, vec::Vec};

use super::course::Course;
use crate::{
    bytecode::shape::Shape,
    engine::{instance::Instance, main_program::Phase, presets::Preset, variables::Place},
    error::Error,
    host::datum::{Datum, Kind},
    modern::{
        hosted::{Global, Home},
        outline::{FirstValue, Known},
    },
    number::{Arithmetic, Scalar},
    vm::framed::Copies,
};

pub(super) struct Inheritance<N>(Vec<Heir<N>>);

/// A variable of the new text that the old one has too.
struct Heir<N> {
    name: String,
    place: Place,
    /// What the new main program sees in place of a first value, and whether the host has set that.
    stand_in: Option<(Datum<N>, bool)>,
    /// What it gets at the handover, and whether that is an array which takes its new size.
    kept: Option<(Datum<N>, bool)>,
    /// The first value that is not computed again.
    record: Option<Datum<N>>,
    /// Whether that has been edited, so that its value is not known.
    is_record_lost: bool,
    is_changed: bool,
    /// What it had, if that counts. It stands in for a first value that the new main program cannot come to.
    old_value: Option<Datum<N>>,
}

impl<N: Scalar> Inheritance<N> {
    pub fn new<A: Arithmetic<Number = N>, S: 'static>(
        old: &Instance<A, S>,
        new: &Instance<A, S>,
        course: &Course,
    ) -> Self {
        let heir = |(name, value): (String, Datum<N>)| {
            let [before, now] = [old, new].map(|instance| instance.code.symbols.any_global(&name));
            let is_of_loop = name.ends_with(" limit") || name.ends_with(" step");
            let place = match (now, &course.reentry) {
                (Some(&Global { home: Home::Slot(slot), .. }), Some(reentry)) if is_of_loop => {
                    let is_new = reentry.new_head.is_some_and(|(_, held)| held.contains(&Some(slot)));
                    (!is_new).then_some(Place::Slot(slot))?
                }
                _ => new.place(&name, Some(value.kind())).ok()?,
            };
            // An array whose `dim` has never run has no rank, and nothing to keep.
            if value.kind().is_array() && value.shape().counts().len() != now.map_or(1, |global| global.rank) {
                return None;
            }
            let (stand_in, record, is_record_lost, is_changed, old_value) = Default::default();
            let kept = Some((value, false));
            let mut heir = Heir { name, place, stand_in, kept, record, is_record_lost, is_changed, old_value };
            if let Some((before, now)) = before.zip(now).filter(|_| !is_of_loop) {
                heir.choose(old, [before, now], course);
            }
            Some(heir)
        };
        let mut heirs = Vec::from_iter(old.all_variables().into_iter().filter_map(heir));
        // In this order, each preset goes to the end of its list.
        heirs.sort_by_key(|heir| if let Place::Slot(slot) = heir.place { slot } else { 0 });
        Self(heirs)
    }

    /// Gets `new` ready for its main program.
    pub fn prepare<A: Arithmetic<Number = N>, S: 'static>(
        &self,
        new: &mut Instance<A, S>,
        most_bytes: usize,
    ) -> Result<(), Error> {
        let stand_ins = || self.0.iter().filter_map(|heir| Some((heir, heir.stand_in.as_ref()?)));
        new.put_all(&Vec::from_iter(stand_ins().map(|(heir, (value, _))| (heir.place, value.clone()))), most_bytes)?;
        for (heir, (value, is_from_host)) in stand_ins() {
            if *is_from_host {
                new.note_set(&heir.name, value.clone());
            }
            if !is_from_host || heir.record.is_some() {
                leave_out_first_value(new, heir.place, value.kind());
            }
        }
        Ok(())
    }

    /// Gives `new` the old results of a `section` that it has abandoned, for the first values that follow.
    pub fn stand_in_for<A: Arithmetic<Number = N>, S: 'static>(
        &self,
        section: u32,
        new: &mut Instance<A, S>,
        most_bytes: usize,
    ) -> Result<(), Error> {
        let result = |Heir { name, place, kept, old_value, .. }: &Heir<N>| {
            let global = new.code.symbols.any_global(name)?;
            let value = match kept {
                _ if global.first.as_ref().is_some_and(|first| first.section > section) => None,
                Some((value, true)) => Some(new.in_new_size(value.clone(), *place, Some(global), most_bytes)),
                Some((value, false)) => Some(value.clone()),
                None => {
                    old_value.clone().filter(|_| global.first.as_ref().is_some_and(|first| first.section == section))
                }
            };
            Some((*place, value?))
        };
        new.put_all(&Vec::from_iter(self.0.iter().filter_map(result)), most_bytes)
    }

    /// Puts the old values in.
    pub fn hand_over<A: Arithmetic<Number = N>, S: 'static>(
        self,
        new: &mut Instance<A, S>,
        most_bytes: usize,
    ) -> Result<(), Error> {
        let (code, mut variables, mut ahead) = (new.code.clone(), Vec::new(), Vec::new());
        for Heir { name, place, stand_in, kept, record, is_record_lost, is_changed, .. } in self.0 {
            new.extras.get_or_insert_default().lacks_records |= is_record_lost;
            let global = code.symbols.any_global(&name);
            let first = global.and_then(|global| global.first.as_deref());
            if let (Some([Known::Recorded(name)]), Some(record)) = (first.map(|first| &first.known[..]), record)
                && let Some(&Global { home: Home::Slot(slot), .. }) = code.symbols.any_global(name)
                && !is_record_lost
            {
                variables.push((Place::Slot(slot), record));
            }
            let Some((mut value, takes_new_size)) = kept else { continue };
            if takes_new_size {
                value = new.in_new_size(value, place, global, most_bytes);
            }
            let is_like_first = |first: &FirstValue<String>| match first.known.first() {
                Some(Known::Recorded(_)) => value.is_blank(),
                known => known.and_then(|known| new.known(known)).as_ref() == Some(&value),
            };
            if is_changed && first.map_or(value.is_blank(), is_like_first) {
                amend_preset(new, place, value.kind(), |preset| preset.is_changed = true);
            }
            if new.phase == Phase::Fresh {
                ahead.extend(stand_in.is_some().then(|| (Some(name), place, value.clone())));
            } else if new.phase != Phase::Finished && first.is_some_and(|first| first.section >= new.section()) {
                ahead.push((None, place, Datum::blank(value.kind(), Shape::list(0))));
            }
            variables.push((place, value));
        }
        new.put_all(&variables, most_bytes)?;
        for (name, place, value) in ahead {
            match name {
                Some(name) => new.note_set(&name, value),
                None => leave_out_first_value(new, place, value.kind()),
            }
        }
        Ok(())
    }
}

fn leave_out_first_value<A: Arithmetic, S: 'static>(new: &mut Instance<A, S>, place: Place, kind: Kind) {
    amend_preset(new, place, kind, |preset| preset.is_pending = true);
}

fn amend_preset<A: Arithmetic, S: 'static>(
    new: &mut Instance<A, S>,
    place: Place,
    kind: Kind,
    amend: impl FnOnce(&mut Preset<A::Number>),
) {
    let Place::Slot(slot) = place else { return };
    let mut preset = new.preset(slot).cloned().unwrap_or(Preset::new(slot, kind));
    amend(&mut preset);
    new.add_preset(preset);
}

impl<N: Scalar> Heir<N> {
    /// `kept` has the old value so far.
    fn choose<A: Arithmetic<Number = N>, S: 'static>(
        &mut self,
        old: &Instance<A, S>,
        [before, now]: [&Global; 2],
        course: &Course,
    ) {
        let (Some((value, _)), Home::Slot(slot)) = (self.kept.take(), &before.home) else { return };
        let preset = old.preset(*slot);
        let from_host =
            preset.filter(|preset| preset.is_from_host).map(|preset| preset.value.as_ref().unwrap_or(&value).clone());
        let is_trusted = course.trusts_all || before.settled_after <= course.done;
        self.old_value = is_trusted.then(|| value.clone());
        self.stand_in = from_host.clone().map(|value| (value, true));
        if value.kind().is_array() {
            let takes_new_size = from_host.is_none() && old.first_shape(before) == Some(value.shape());
            self.kept = is_trusted.then_some((value, takes_new_size));
            return;
        }

        let blank = Datum::blank(value.kind(), Shape::list(0));
        let first = before.first.as_ref().and_then(|first| old.known(first.known.first()?)).unwrap_or(blank.clone());
        // One statement may give several first values, and stop half-way.
        let is_given = |section| section < course.done || section == course.done && value != blank && first != blank;
        let has_first_value = preset.is_some() || before.first.as_ref().is_none_or(|first| is_given(first.section));
        let first = if has_first_value { first } else { blank };
        let is_changed = from_host.is_some() || preset.is_some_and(|preset| preset.is_changed) || value != first;
        let [text_before, text] = [before, now].map(|global| global.first.as_ref().map(|first| first.fingerprint));
        let is_same = has_first_value && text_before == text;
        let is_kept = is_trusted && (is_changed || is_same && before.is_written);
        let is_computed = now.first.as_ref().is_some_and(|first| matches!(first.known[..], [Known::Recorded(_)]));
        if is_computed && (is_same || is_kept) && old.phase != Phase::Fresh {
            // A blank record may stand for one that is not known.
            let stand_in = if first.is_blank() && is_trusted && old.lacks_records() { &value } else { &first };
            self.stand_in.get_or_insert_with(|| (stand_in.clone(), false));
            (self.record, self.is_record_lost) = (Some(first), !is_same);
        }
        (self.kept, self.is_changed) = (is_kept.then_some((value, false)), is_changed);
    }
}

impl<A: Arithmetic, S: 'static> Instance<A, S> {
    fn known(&self, known: &Known<String>) -> Option<Datum<A::Number>> {
        Some(match known {
            Known::Number(bits) => Datum::Number(A::Number::from_long_pattern(*bits)),
            Known::Text(text) => Datum::Text(text.clone()),
            Known::Recorded(name) => {
                let &Global { home: Home::Slot(slot), kind, .. } = self.code.symbols.any_global(name)? else {
                    return None;
                };
                self.get(Place::Slot(slot), kind, &mut Copies::new())
            }
        })
    }

    /// The elements of `old` that fit the array which the new text makes.
    fn in_new_size(
        &self,
        old: Datum<A::Number>,
        place: Place,
        array: Option<&Global>,
        most_bytes: usize,
    ) -> Datum<A::Number> {
        let (made, first) =
            (self.get(place, old.kind(), &mut Copies::new()), array.and_then(|array| array.first.as_ref()));
        let is_literal = first.is_some_and(|first| !first.known.iter().any(|last| matches!(last, Known::Recorded(_))));
        match array.filter(|_| is_literal).and_then(|array| self.first_shape(array)) {
            _ if !made.shape().counts().is_empty() => made.with_elements_of(old),
            Some(shape) if shape.len() <= most_bytes => Datum::blank(old.kind(), shape).with_elements_of(old),
            _ => old,
        }
    }

    /// The one that an array's `dim` gives, or has given.
    fn first_shape(&self, array: &Global) -> Option<Shape> {
        let mut shape = Shape::list(0);
        for (count, last) in shape.0.iter_mut().zip(&array.first.as_ref()?.known) {
            let Datum::Number(last) = self.known(last)? else { return None };
            *count = last.to_nearest_index().checked_add(1)?;
        }
        Some(shape)
    }
}
