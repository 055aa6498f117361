//! The words that one interpreter sees.

use core::any::TypeId;

use super::{DefinedAt, Shape, Spelling, backend};
use crate::{
    feature::{Feature, Gated, SMALL_CHIP, WORDS, gated},
    flash::Rom,
    host::code,
};

#[derive(Clone, Copy)]
pub(crate) struct Vocabulary<'a> {
    pub groups: gated!(&'a [&'a str], "groups"),
    state: gated!(fn() -> TypeId, "state"),
    /// Stands in for the registry when compiling for another host.
    #[cfg(feature = "tools")]
    pub foreign: Option<&'a super::foreign::ForeignHost>,
    #[cfg(engine)]
    pub additions: Option<&'a super::added::Additions>,
}

/// A word as the compiler and the tools see it.
#[derive(Clone, Copy)]
pub(crate) struct Entry<'a> {
    pub descriptor: Rom<'a>,
    pub about: gated!(Rom<'a>, "reflection"),
    /// The type of state that the word takes, if any, and the interpreter's.
    pub states: gated!(Option<[fn() -> TypeId; 2]>, "state"),
    pub is_fallback: Gated<bool, { !SMALL_CHIP as usize }>,
    pub is_variant: Gated<bool, { !SMALL_CHIP as usize }>,
    pub defined_at: DefinedAt,
}

/// Two type identifiers are much of an AVR's stack, so equal functions spare the call.
#[cfg_attr(target_arch = "avr", inline(never))]
fn is_same_type(first: fn() -> TypeId, second: fn() -> TypeId) -> bool {
    first() == second()
}

impl<'a> Entry<'a> {
    /// That of a word without a state or options.
    pub fn plain(descriptor: Rom<'a>, about: Rom<'a>) -> Self {
        let (states, is_fallback, is_variant) = (Gated::new(None), Gated::new(false), Gated::new(false));
        Self { descriptor, about: Gated::new(about), states, is_fallback, is_variant, defined_at: DefinedAt::UNKNOWN }
    }

    pub fn name(&self) -> impl Iterator<Item = u8> + Clone + use<'a> {
        self.descriptor.until(b':').map(Spelling::in_name)
    }

    pub fn spelling(&self) -> Spelling<'a> {
        Spelling::of_descriptor(self.descriptor)
    }

    /// Whether it only fills a place in the registry. No name in a script can match it.
    pub fn is_void(&self) -> bool {
        self.descriptor.peek() & code::VOID != 0
    }

    pub fn suits_state(&self) -> bool {
        self.states
            .get()
            .flatten()
            .is_none_or(|[wanted, given]| core::ptr::fn_addr_eq(wanted, given) || is_same_type(wanted, given))
    }

    pub fn shape(&self) -> Shape<'a> {
        Shape::of(self.descriptor)
    }
}

impl<'a> Vocabulary<'a> {
    pub const fn new<S: 'static>() -> Self {
        Self {
            groups: Gated::new(&[]),
            state: Gated::new(TypeId::of::<S>),
            #[cfg(engine)]
            additions: None,
            #[cfg(feature = "tools")]
            foreign: None,
        }
    }

    /// The same without a foreign host: code that is to run here needs this process's words.
    pub fn local(self) -> Self {
        Self {
            #[cfg(feature = "tools")]
            foreign: None,
            ..self
        }
    }

    /// The features of the host that will run the code, and those of this compiler that leave no trace in it.
    pub fn features(&self) -> u32 {
        #[cfg(feature = "tools")]
        if let Some(foreign) = self.foreign {
            return Feature::ENABLED & (foreign.features | !Feature::AT_RUN_TIME);
        }
        Feature::ENABLED
    }

    pub fn has(&self, feature: Feature) -> bool {
        self.features() & feature.bit() != 0
    }

    /// The word at `index`, if there is one, and whether it is visible.
    #[inline]
    fn registered(&self, index: u16) -> Option<(Entry<'a>, gated!(bool, "groups"))> {
        #[cfg(feature = "tools")]
        if let Some(foreign) = self.foreign {
            return Some((foreign.entry(index)?, Gated::new(true)));
        }
        #[cfg(engine)]
        if let Some(entry) = self.additions.and_then(|additions| additions.entry(index)) {
            return Some((entry, Gated::new(true)));
        }
        let is_shown = core::cfg_select! {
            engine => self.additions.is_none_or(|additions| additions.hidden.binary_search(&index).is_err()),
            _ => true,
        };
        #[cfg(feature = "external-words")]
        if index >= backend::len() {
            let entry = Entry::plain(super::external::descriptor(index)?, crate::flash::rom!(""));
            return Some((entry, Gated::new(is_shown)));
        }
        let word = if WORDS { backend::word(index)? } else { return None };
        let is_granted =
            |group: Rom<'_>| self.groups.get().unwrap_or_default().iter().any(|name| group.until(0).eq(name.bytes()));
        let states = word.state.get().flatten().zip(self.state.get()).map(Into::into);
        let entry = Entry {
            descriptor: word.descriptor,
            about: word.about,
            states: Gated::new(states),
            is_fallback: word.is_fallback,
            is_variant: word.is_variant,
            defined_at: word.defined_at,
        };
        if !is_shown || !SMALL_CHIP && entry.is_void() {
            return Some((entry, Gated::new(false)));
        }
        Some((entry, Gated::new(word.group.get().filter(|group| group.peek() != 0).is_none_or(is_granted))))
    }

    #[cfg_attr(target_arch = "avr", inline(always))]
    pub fn entry(&self, index: u16) -> Option<Entry<'a>> {
        self.registered(index).map(|(entry, _)| entry)
    }

    /// The visible words and their indices, in link order.
    pub fn entries(self) -> impl Iterator<Item = (u16, Entry<'a>)> + Clone {
        self.entries_from(0, |_| true)
    }

    /// Those whose names start with `letter`, and perhaps others. An editor reads a script after each key, and so should
    /// not go through all of a large manifest for each name.
    #[inline(always)]
    pub fn entries_for(self, letter: u8) -> impl Iterator<Item = (u16, Entry<'a>)> {
        core::cfg_select! {
            feature = "tools" => {
                let range = self.foreign.map_or(0..usize::MAX, |foreign| foreign.starting_with(letter));
                let entries = self.entries_from(range.start.try_into().unwrap_or(u16::MAX), |_| true);
                entries.take_while(move |&(index, _)| usize::from(index) < range.end)
            }
            _ => self.entries_from(0, move |entry| Spelling::in_name(entry.descriptor.peek()) == letter),
        }
    }

    #[inline(always)]
    fn entries_from(
        self,
        mut next: u16,
        is_wanted: impl Fn(&Entry<'a>) -> bool + Clone,
    ) -> impl Iterator<Item = (u16, Entry<'a>)> + Clone {
        core::iter::from_fn(move || {
            loop {
                let (index, (entry, is_visible)) = (next, self.registered(next)?);
                next = if SMALL_CHIP { next.wrapping_add(1) } else { next.checked_add(1)? };
                if is_wanted(&entry)
                    && is_visible.get() != Some(false)
                    && !(entry.is_fallback.get() == Some(true) && self.replaces(&entry))
                {
                    return Some((index, entry));
                }
            }
        })
    }

    /// Whether a visible word that is no fallback has the name of `fallback`.
    fn replaces(&self, fallback: &Entry<'a>) -> bool {
        (0..=u16::MAX).map_while(|index| self.registered(index)).any(|(entry, is_visible)| {
            is_visible.get() != Some(false)
                && entry.is_fallback.get() == Some(false)
                && entry.name().eq(fallback.name())
        })
    }

    /// The visible words in the order of their names. Without a heap, each is found by a search.
    pub fn sorted(self) -> impl Iterator<Item = Entry<'a>> {
        let order = |(first_index, first): &(u16, Entry<'a>), (second_index, second): &(u16, Entry<'a>)| {
            let by_descriptor = || first.spelling().bytes().cmp(second.spelling().bytes());
            first.name().cmp(second.name()).then_with(by_descriptor).then(first_index.cmp(second_index))
        };
        let sorted = core::cfg_select! {
            any(feature = "alloc", feature = "std") => {{
                let mut all = alloc::vec::Vec::from_iter(self.entries());
                all.sort_unstable_by(order);
                all.into_iter()
            }}
            _ => core::iter::successors(self.entries().min_by(order), move |last| {
                self.entries().filter(|other| order(other, last).is_gt()).min_by(order)
            }),
        };
        sorted.map(|(_, entry)| entry).filter(|entry| !entry.is_void())
    }
}
