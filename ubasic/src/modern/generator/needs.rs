//! What a host must have to run the code.

use alloc::{format, vec, vec::Vec};

use super::Generator;
use crate::{
    bytecode::framed::{ACCOUNTS, DIMENSIONS, FramedBuiltin as Builtin, LIST_OVERHEAD},
    error::{Ascii, ErrorKind},
    feature::Feature,
    modern::{
        mistakes::Mistake,
        resolved::{Action, MAIN, Type, Value},
    },
};

#[derive(Default)]
pub(crate) struct Needs {
    pub features: u32,
    /// The memory that is known before the run: slots, and the elements of arrays of numbers.
    pub slots: usize,
    pub elements: usize,
    /// Why the host could not load it. That is no mistake in the text, and matters only for an image.
    pub newer_host: Option<Mistake>,
}

impl Generator<'_> {
    /// Each feature that is missing is reported once.
    pub(super) fn need(&mut self, feature: Feature) {
        if (self.features | self.needs.features) & feature.bit() == 0 {
            let message = format!("needs the `{}` feature", Ascii(feature.name()));
            self.mistakes.add(
                ErrorKind::FeatureOff,
                self.statement,
                message,
                "turn it on in the host that is to run this",
            );
        }
        self.needs.features |= feature.bit();
    }

    /// `what` would have another result on a host that does not know that edition.
    pub(super) fn need_second_edition(&mut self, what: &str) {
        if self.features & Feature::SecondEdition.bit() == 0 && self.needs.newer_host.is_none() {
            let help = "build the host with this release, and write its manifest anew";
            let (message, help) = (format!("the host is too old for {what}"), help.into());
            self.needs.newer_host = Some(Mistake { kind: ErrorKind::FeatureOff, span: self.statement, message, help });
        }
        self.needs.features |= Feature::SecondEdition.bit();
    }

    /// Emits a builtin, and notes what it needs.
    pub(super) fn builtin(&mut self, builtin: Builtin, a: u8, b: u8, c: u8) {
        let features: &[Feature] = match builtin {
            Builtin::PRINT | Builtin::TAB => &[Feature::Print],
            Builtin::PRINT_STRING => &[Feature::Print, Feature::Strings],
            Builtin::INPUT => &[Feature::Input],
            Builtin::INPUT_STRING => &[Feature::Input, Feature::Strings],
            Builtin::READ if b == 1 => &[Feature::Data, Feature::Strings],
            Builtin::READ | Builtin::RESTORE => &[Feature::Data],
            Builtin::RAND | Builtin::RANDOM_FRACTION | Builtin::SEED => &[Feature::Rand],
            Builtin::HANDLER => &[Feature::Events],
            Builtin::LAST_ERROR if b == 1 => &[Feature::Trapping, Feature::Strings],
            Builtin::LAST_ERROR => &[Feature::Trapping],
            Builtin::DIM if c & Builtin::OF_STRINGS != 0 => &[Feature::Arrays, Feature::Strings],
            _ if (Builtin::DIM.0..=Builtin::LAST_INDEX.0).contains(&builtin.0) => &[Feature::Arrays],
            _ if builtin.0 >= Builtin::JOIN.0 => &[Feature::Strings],
            _ => &[],
        };
        features.iter().for_each(|&feature| self.need(feature));
        self.code.builtin(builtin, a, b, c);
    }

    /// The globals, the frames of the longest chain of calls without its recursion, and the arrays of a constant size
    /// that the main program makes outside its blocks.
    pub(super) fn count_memory(&mut self) {
        self.needs.slots = ACCOUNTS + self.globals + self.deepest_call() + self.largest_frame;
        let statements = self.program.procedures[MAIN].body.iter().map(|statement| &statement.action);
        // After these, a `dim` may never be reached.
        let reached = statements.take_while(|action| !matches!(action, Action::End | Action::Jump { .. }));
        let mut counted = Vec::new();
        for action in
            reached.flat_map(|action| if let Action::Several(actions) = action { actions.as_slice() } else { &[] })
        {
            let Action::Dim(array, bounds, _) = action else { continue };
            let count = |bound: &Value| match bound {
                Value::Number(bits) => usize::try_from((self.numbers.to_nearest)(*bits)?).ok()?.checked_add(1),
                _ => None,
            };
            counted.extend(
                bounds
                    .iter()
                    .try_fold(1usize, |len, bound| Some(len.saturating_mul(count(bound)?)))
                    .map(|len| (*array, len)),
            );
        }
        // Of an array that is resized, only one size is needed at a time.
        counted.sort_unstable_by_key(|&(array, len)| (array, core::cmp::Reverse(len)));
        counted.dedup_by_key(|&mut (array, _)| array);
        for (array, len) in counted {
            let variable = &self.program.variables[array];
            let holder = if variable.kind == Type::String { &mut self.needs.slots } else { &mut self.needs.elements };
            *holder = holder.saturating_add(len);
            let overhead = LIST_OVERHEAD + if variable.rank == Some(1) { 0 } else { DIMENSIONS };
            self.needs.slots = self.needs.slots.saturating_add(overhead);
        }
    }

    /// How far above the main program's frame another can start. It keeps its own stack, as the chain may be long.
    fn deepest_call(&self) -> usize {
        let (mut depths, mut is_seen) = (vec![0; self.calls.len()], vec![false; self.calls.len()]);
        let mut path = vec![(MAIN, 0)];
        while let Some((caller, next)) = path.pop() {
            match self.calls[caller].get(next) {
                Some(&(callee, _)) if !core::mem::replace(&mut is_seen[callee], true) => {
                    path.extend([(caller, next), (callee, 0)])
                }
                Some(&(callee, offset)) => {
                    depths[caller] =
                        depths[caller].max(usize::from(offset) + if callee == caller { 0 } else { depths[callee] });
                    path.push((caller, next + 1));
                }
                None => {}
            }
        }
        depths[MAIN]
    }
}
