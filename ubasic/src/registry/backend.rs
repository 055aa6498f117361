//! The list of registrations: a linkme slice, a section of our own on bare metal, or an inventory.
//!
//! Its order is the linker's, so nothing outside the running process may depend on an index.

#[cfg(linkme_registry)]
pub use list::UBASIC_WORDS;
pub(crate) use list::word;

/// The index of the first external word.
#[cfg(feature = "external-words")]
#[inline]
pub(crate) fn len() -> u16 {
    list::len() as u16
}

#[cfg(linkme_registry)]
#[allow(unsafe_code, reason = "linkme names link sections")]
mod list {
    use crate::registry::Word;

    #[linkme::distributed_slice]
    pub static UBASIC_WORDS: [Word];

    /// See `__want_own_registry`. Its name is the linker's complaint.
    #[cfg(elf_archives)]
    #[unsafe(export_name = "ubasic_is_in_two_libraries_build_them_as_one")]
    static ONLY_COPY: u8 = 0;

    #[inline]
    pub fn word(index: u16) -> Option<&'static Word> {
        UBASIC_WORDS.get(usize::from(index))
    }

    #[cfg(feature = "external-words")]
    #[inline]
    pub fn len() -> usize {
        UBASIC_WORDS.len()
    }
}

#[cfg(inventory_registry)]
mod list {
    use crate::registry::Word;

    inventory::collect!(Word);

    /// With `std` the list is indexed once, so a call does not walk it.
    fn words() -> impl Iterator<Item = &'static Word> {
        core::cfg_select! {
            feature = "std" => {
                static WORDS: std::sync::OnceLock<std::vec::Vec<&Word>> = std::sync::OnceLock::new();
                WORDS.get_or_init(|| inventory::iter::<Word>().collect()).iter().copied()
            }
            _ => inventory::iter::<Word>(),
        }
    }

    pub fn word(index: u16) -> Option<&'static Word> {
        words().nth(index.into())
    }

    #[cfg(feature = "external-words")]
    pub fn len() -> usize {
        words().count()
    }
}

/// The section is found through symbols of our linker scripts, which makes a missing script a link error. linkme would
/// make the section writable, so that a linker puts it in RAM that nothing fills, and would bring a formatted panic.
#[cfg(section_registry)]
#[allow(unsafe_code)]
mod list {
    use crate::registry::Word;

    /// Gives the section its alignment. linker/check.x looks where this has ended up.
    #[used]
    #[unsafe(export_name = "ubasic_words_anchor")]
    #[unsafe(link_section = "linkme_UBASIC_WORDS")]
    static ANCHOR: [Word; 0] = [];

    unsafe extern "C" {
        #[cfg_attr(target_arch = "avr", link_name = "ubasic_needs_link_arg_l_colon_ubasic_x")]
        #[cfg_attr(not(target_arch = "avr"), link_name = "ubasic_checked_words")]
        static START: [usize; 0];
        #[cfg_attr(target_arch = "avr", link_name = "ubasic_needs_link_arg_l_colon_ubasic_x_end")]
        #[cfg_attr(not(target_arch = "avr"), link_name = "ubasic_needs_link_arg_T_ubasic_x_end")]
        static END: [usize; 0];
    }

    #[cfg(feature = "external-words")]
    pub fn len() -> usize {
        (&raw const END).addr().wrapping_sub((&raw const START).addr()) / size_of::<Word>()
    }

    #[cfg_attr(target_arch = "avr", inline(always))]
    pub fn word(index: u16) -> Option<Word> {
        let (start, end) = ((&raw const START).cast::<u8>(), (&raw const END).cast::<u8>());
        // No index has the bits that the mask clears, and without them the product cannot overflow.
        let offset =
            (usize::from(index) & usize::MAX >> size_of::<Word>().next_power_of_two().ilog2()) * size_of::<Word>();
        if offset >= end.addr().wrapping_sub(start.addr()) {
            return None;
        }
        // SAFETY: the linker script puts only whole `Word`s between the two symbols, and this is one of them.
        #[cfg(target_arch = "avr")]
        return Some(unsafe {
            core::mem::transmute::<[u16; size_of::<Word>() / 2], Word>(crate::flash::read(start, offset))
        });
        // SAFETY: as above.
        #[cfg(not(target_arch = "avr"))]
        return Some(unsafe { start.wrapping_add(offset).cast::<Word>().read() });
    }
}
