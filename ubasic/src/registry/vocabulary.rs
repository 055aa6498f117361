//! The words that one interpreter sees.

use core::any::TypeId;

use super::{Shape, backend};
use crate::{
    feature::{Feature, Gated, SMALL_CHIP, WORDS, gated},
    flash::Rom,
};

#[derive(Clone, Copy)]
pub(crate) struct Vocabulary<'a> {
    pub groups: gated!(&'a [&'a str], "groups"),
    state: gated!(fn() -> TypeId, "state"),
    /// Stands in for the registry when compiling for another host.
    #[cfg(feature = "tools")]
    pub manifest: Option<&'a crate::tools::Manifest>,
}

/// A word as the compiler and the tools see it.
#[derive(Clone, Copy)]
pub(crate) struct Entry<'a> {
    pub descriptor: Rom<'a>,
    pub about: gated!(Rom<'a>, "reflection"),
    pub suits_state: bool,
}

impl<'a> Entry<'a> {
    pub fn name(&self) -> impl Iterator<Item = u8> + Clone + use<'a> {
        self.descriptor.until(b':')
    }

    #[inline(always)]
    pub fn shape(&self) -> Shape<'a> {
        Shape::of(self.descriptor)
    }
}

impl<'a> Vocabulary<'a> {
    pub const fn new<S: 'static>() -> Self {
        Self {
            groups: Gated::new(&[]),
            state: Gated::new(TypeId::of::<S>),
            #[cfg(feature = "tools")]
            manifest: None,
        }
    }

    /// The same without a manifest: code that is to run here needs this process's words.
    #[inline(always)]
    pub fn local(self) -> Self {
        Self {
            #[cfg(feature = "tools")]
            manifest: None,
            ..self
        }
    }

    /// Whether the host that will run the code has `feature`, given that this build has it.
    #[inline(always)]
    pub fn has(&self, feature: Feature) -> bool {
        #[cfg(feature = "tools")]
        if let Some(manifest) = self.manifest {
            return manifest.has(feature);
        }
        feature.is_on()
    }

    #[cfg_attr(target_arch = "avr", inline(never))]
    #[cfg_attr(not(target_arch = "avr"), inline)]
    pub fn entry(&self, index: u16) -> Option<Entry<'a>> {
        #[cfg(feature = "tools")]
        if let Some(manifest) = self.manifest {
            return manifest.entry(index);
        }
        let word = backend::word(index)?;
        if let (Some(Some(group)), Some(granted)) = (word.group.get(), self.groups.get()) {
            granted.iter().find(|name| group.until(0).eq(name.bytes()))?;
        }
        let suits_state = word.state.get().flatten().zip(self.state.get()).is_none_or(|(wanted, given)| wanted() == given());
        Some(Entry { descriptor: word.descriptor, about: word.about, suits_state })
    }

    /// The visible words and their indices, in link order.
    #[inline(always)]
    pub fn entries(self) -> impl Iterator<Item = (u16, Entry<'a>)> + Clone {
        let count = if WORDS { backend::count() } else { 0 };
        #[cfg(feature = "tools")]
        let count = self.manifest.map_or(count, crate::tools::Manifest::len);
        let count = if SMALL_CHIP { count as u16 } else { count.try_into().unwrap_or(u16::MAX) };
        (0..count).filter_map(move |index| Some((index, self.entry(index)?)))
    }

    /// The visible words in the order of their names. Without a heap, each is found by a search.
    pub fn sorted(self) -> impl Iterator<Item = Entry<'a>> {
        let order = |(first_index, first): &(u16, Entry<'a>), (second_index, second): &(u16, Entry<'a>)| {
            let by_descriptor = || first.descriptor.until(0).cmp(second.descriptor.until(0));
            first.name().cmp(second.name()).then_with(by_descriptor).then(first_index.cmp(second_index))
        };
        let next = move |last: &_| self.entries().filter(|other| order(other, last).is_gt()).min_by(order);
        core::iter::successors(self.entries().min_by(order), next).map(|(_, entry)| entry)
    }
}
