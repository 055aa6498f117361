//! The records on bare metal: a section, which the scripts in linker/ place.

use super::list::Record;

unsafe extern "C" {
    #[cfg_attr(target_arch = "avr", link_name = "ubasic_needs_linker_script_ubasic_x")]
    #[cfg_attr(not(target_arch = "avr"), link_name = "__start_ubasic_c_words")]
    static START: [usize; 0];
    #[cfg_attr(target_arch = "avr", link_name = "ubasic_needs_linker_script_ubasic_x_end")]
    #[cfg_attr(not(target_arch = "avr"), link_name = "__stop_ubasic_c_words")]
    static END: [usize; 0];
}

/// The linker makes those two symbols only if there is such a section.
#[cfg(not(target_arch = "avr"))]
#[used]
#[unsafe(link_section = "ubasic_c_words")]
static ANCHOR: [usize; 0] = [];

/// The offset of a record that is there.
pub struct Place(usize);

#[cfg_attr(target_arch = "avr", inline(never))]
pub fn find(number: u16) -> Option<Place> {
    let count = (&raw const END).addr().wrapping_sub((&raw const START).addr()) / size_of::<Record>();
    Some(usize::from(number)).filter(|&number| number < count).map(|number| Place(number * size_of::<Record>()))
}

impl Place {
    #[cfg(not(target_arch = "avr"))]
    pub fn read(self) -> Record {
        // SAFETY: only whole records are between the two symbols.
        unsafe { (&raw const START).cast::<Record>().wrapping_byte_add(self.0).read() }
    }

    /// The records follow the code, and so may be beyond 64 KiB.
    #[cfg(target_arch = "avr")]
    #[inline(always)]
    pub fn read(self) -> Record {
        use core::arch::asm;

        let (address, _carries) = (&raw const START).addr().overflowing_add(self.0);
        let (call, descriptor): (usize, _);
        // SAFETY: this only reads flash, where a record starts with such a function. C sets RAMPZ before each use.
        unsafe {
            #[cfg(target_feature = "elpmx")]
            asm!(
                "subi {page}, lo8(-(ubasic_c_words_page))", "out 0x3b, {page}",
                "elpm {0:l}, Z+", "elpm {0:h}, Z+", "elpm {1:l}, Z+", "elpm {1:h}, Z+",
                out(reg_pair) call, out(reg_pair) descriptor, page = inout(reg_upper) u8::from(_carries) => _,
                inout("Z") address => _, options(nostack),
            );
            #[cfg(not(target_feature = "elpmx"))]
            asm!(
                "lpm {0:l}, Z+", "lpm {0:h}, Z+", "lpm {1:l}, Z+", "lpm {1:h}, Z+",
                out(reg_pair) call, out(reg_pair) descriptor,
                inout("Z") address => _, options(pure, nomem, nostack, preserves_flags),
            );
            Record { call: core::mem::transmute::<usize, super::list::Function>(call), descriptor }
        }
    }
}
