//! What the host gives a script, besides memory.

use crate::{
    feature::{Feature, Gated, gated},
    number::random::Random,
};

pub(crate) struct Environment<'m, S> {
    pub state: &'m mut S,
    pub random: gated!(Random<S>, "rand"),
    pub terminal_echoes: gated!(bool, "input"),
    /// What `peek` and `poke` reach.
    pub window: gated!(&'m mut [u8], "formulas" | "peek-poke"),
    pub devices: Gated<Devices<S>, { Feature::DEVICES.is_on() as usize }>,
    /// The last message of a word that was too long for a detail.
    #[cfg(feature = "alloc")]
    pub long_message: alloc::string::String,
    /// An `Engine` gives these two.
    #[cfg(engine)]
    pub supervisor: Option<&'m mut crate::host::Supervisor>,
    #[cfg(engine)]
    pub additions: Option<&'m crate::registry::added::Additions>,
    #[cfg(backends)]
    pub accelerator: Option<alloc::sync::Arc<dyn crate::backend::Accelerator>>,
}

impl<'m, S> Environment<'m, S> {
    /// The word's message that `detail` is the start of, if it is one.
    #[cfg(feature = "alloc")]
    pub fn whole_message(&self, detail: &crate::error::Detail) -> Option<&str> {
        let start = detail.text.as_str().strip_suffix("...").filter(|_| detail.is_cut())?;
        self.long_message.starts_with(start).then_some(&self.long_message)
    }

    #[inline]
    pub fn new(state: &'m mut S) -> Self {
        Self {
            state,
            random: Gated::of(Random::new()),
            terminal_echoes: Gated::new(false),
            window: Gated::of(&mut []),
            devices: Gated::of(Devices { divert: |_, _| false, clear: |_| {}, column: 0, is_used: false }),
            #[cfg(feature = "alloc")]
            long_message: alloc::string::String::new(),
            #[cfg(engine)]
            supervisor: None,
            #[cfg(engine)]
            additions: None,
            #[cfg(backends)]
            accelerator: None,
        }
    }
}

/// What printing in columns and `CLEAR` need from the host.
pub(crate) struct Devices<S> {
    /// Takes a byte for a display, or gives false to leave it to the output.
    pub divert: fn(&mut S, u8) -> bool,
    pub clear: fn(&mut S),
    /// How far the output is past the last tenth column.
    pub column: u8,
    /// If not, printing need not look at each byte.
    pub is_used: bool,
}
