//! The list of registrations: a linkme slice, or an inventory where linkme cannot go.
//!
//! Its order is the linker's, so nothing outside the running process may depend on an index.

#[cfg(not(inventory_registry))]
pub(crate) use list::word;
#[cfg(not(inventory_registry))]
pub use slice::UBASIC_WORDS;

#[cfg(inventory_registry)]
pub(crate) use super::inventory::word;

#[cfg(not(inventory_registry))]
#[allow(unsafe_code, reason = "linkme names link sections")]
mod slice {
    #[linkme::distributed_slice]
    pub static UBASIC_WORDS: [crate::registry::Word];
}

#[cfg(all(not(inventory_registry), not(target_os = "none")))]
mod list {
    use super::UBASIC_WORDS;
    use crate::registry::Word;

    #[inline]
    pub fn word(index: u16) -> Option<&'static Word> {
        UBASIC_WORDS.get(usize::from(index))
    }
}

/// On bare metal the slice is found through symbols of our linker script. That makes a missing
/// script a link error, and leaves out the formatted panic in linkme's own access.
#[cfg(all(not(inventory_registry), target_os = "none"))]
#[allow(unsafe_code)]
mod list {
    use crate::registry::Word;

    unsafe extern "C" {
        #[cfg_attr(target_arch = "avr", link_name = "ubasic_needs_link_arg_l_colon_ubasic_x")]
        #[cfg_attr(not(target_arch = "avr"), link_name = "ubasic_needs_link_arg_T_ubasic_x")]
        static START: [usize; 0];
        #[cfg_attr(target_arch = "avr", link_name = "ubasic_needs_link_arg_l_colon_ubasic_x_end")]
        #[cfg_attr(not(target_arch = "avr"), link_name = "ubasic_needs_link_arg_T_ubasic_x_end")]
        static END: [usize; 0];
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
