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
        outline::Known,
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
}

impl<N: Scalar> Inheritance<N> {
    pub fn new<A: Arithmetic<Number = N>, S: 'static>(
        old: &Instance<A, S>,
        new: &Instance<A, S>,
        course: &Course,
    ) -> Self {
        let heir = |(name, value): (String, Datum<N>)| {
            let place = new.place(&name, Some(value.kind())).ok()?;
            let [before, now] = [old, new].map(|instance| instance.code.symbols.any_global(&name));
            // An array whose `dim` has never run has no rank, and nothing to keep.
            if value.kind().is_array() && value.shape().counts().len() != now.map_or(1, |global| global.rank) {
                return None;
            }
            let mut heir =
                Heir { name, place, stand_in: None, kept: Some((value, false)), record: None, is_record_lost: false };
            if let Some((before, now)) = before.zip(now) {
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

    /// Puts the old values in.
    pub fn hand_over<A: Arithmetic<Number = N>, S: 'static>(
        self,
        new: &mut Instance<A, S>,
        most_bytes: usize,
    ) -> Result<(), Error> {
        let (code, mut variables, mut ahead) = (new.code.clone(), Vec::new(), Vec::new());
        for Heir { name, place, stand_in, kept, record, is_record_lost } in self.0 {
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
                let made = new.get(place, value.kind(), &mut Copies::new());
                let is_literal =
                    first.is_some_and(|first| !first.known.iter().any(|last| matches!(last, Known::Recorded(_))));
                value = match global.filter(|_| is_literal).and_then(|global| new.first_shape(global)) {
                    _ if !made.shape().counts().is_empty() => made.with_elements_of(value),
                    Some(shape) if shape.len() <= most_bytes => {
                        Datum::blank(value.kind(), shape).with_elements_of(value)
                    }
                    _ => value,
                };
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
    let Place::Slot(slot) = place else { return };
    let plain = Preset { slot, kind, value: None, is_pending: true, is_from_host: false, replaces_dim: false };
    new.add_preset(new.preset(slot).map_or(plain, |preset| Preset { is_pending: true, ..preset.clone() }));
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
        let is_changed = from_host.is_some() || value != first;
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
        self.kept = is_kept.then_some((value, false));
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
