//! C's variables. Each function is given the variable or the element, and whether scripts may write it.

use core::ffi::c_void;

use ubasic::ErrorKind;

use super::{Caller, values::*};

/// The index into an array of `count` elements. After a failure it is 0.
#[unsafe(no_mangle)]
pub extern "C" fn ubasic_take_index_(caller: &mut Caller<'_, '_>, count: usize) -> usize {
    let index = caller.take(|caller, index| {
        // What is too large for any array is no other mistake than what is too large for this one.
        let index = caller.call.argument::<i32>(index).ok().and_then(|index| usize::try_from(index).ok());
        index.filter(|&index| index < count).ok_or(ErrorKind::IndexOutOfRange)
    });
    index.unwrap_or(0)
}

/// Whether a new value follows. Only a forged image has one for a variable that is read-only.
fn is_written(caller: &mut Caller<'_, '_>, is_writable: bool) -> bool {
    let has_value = caller.has_more();
    if has_value && !is_writable {
        caller.attempt::<()>(|_| Err(ErrorKind::AccessDenied));
    }
    has_value
}

/// An AVR moves a byte at a time, and an interrupt may share the variable.
#[inline(always)]
fn undivided<T>(access: impl FnOnce() -> T) -> T {
    core::cfg_select! {
        // SAFETY: this turns interrupts off, and then restores the status register, whose flags the compiler takes as lost.
        target_arch = "avr" => unsafe {
            let status: u8;
            core::arch::asm!("in {}, 0x3f", "cli", out(reg) status, options(nostack));
            let result = access();
            core::arch::asm!("out 0x3f, {}", in(reg) status, options(nostack));
            result
        },
        _ => access(),
    }
}

macro_rules! numbers {
    ($($type:ty: $access:ident $take:ident $give:ident;)*) => {$(
        #[unsafe(no_mangle)]
        pub unsafe extern "C" fn $access(caller: &mut Caller<'_, '_>, element: *const c_void, is_writable: bool) {
            let element = element.cast::<$type>().cast_mut();
            if is_written(caller, is_writable) {
                let value = $take(caller);
                // SAFETY: the macros have given the variable's type, and it is not `const`.
                caller.attempt(|_| Ok(undivided(|| unsafe { write(element, value) })));
            } else {
                // SAFETY: as above.
                $give(caller, undivided(|| unsafe { read(element) }));
            }
        }
    )*};
}

/// A register needs one access of its own width, and a member of a packed structure may allow none.
///
/// # Safety
///
/// That of `read_unaligned`.
#[inline(always)]
unsafe fn read<T>(element: *mut T) -> T {
    // SAFETY: the caller's.
    unsafe { if element.is_aligned() { element.read_volatile() } else { element.read_unaligned() } }
}

/// # Safety
///
/// That of `write_unaligned`.
#[inline(always)]
unsafe fn write<T>(element: *mut T, value: T) {
    // SAFETY: the caller's.
    unsafe { if element.is_aligned() { element.write_volatile(value) } else { element.write_unaligned(value) } }
}

numbers! {
    bool: ubasic_access_bool_ ubasic_take_bool_ ubasic_give_bool_;
    i8: ubasic_access_int8_ ubasic_take_int8_ ubasic_give_int8_;
    u8: ubasic_access_uint8_ ubasic_take_uint8_ ubasic_give_uint8_;
    i16: ubasic_access_int16_ ubasic_take_int16_ ubasic_give_int16_;
    u16: ubasic_access_uint16_ ubasic_take_uint16_ ubasic_give_uint16_;
    i32: ubasic_access_int32_ ubasic_take_int32_ ubasic_give_int32_;
    u32: ubasic_access_uint32_ ubasic_take_uint32_ ubasic_give_uint32_;
    i64: ubasic_access_int64_ ubasic_take_int64_ ubasic_give_int64_;
    u64: ubasic_access_uint64_ ubasic_take_uint64_ ubasic_give_uint64_;
}

#[cfg(feature = "float")]
numbers! {
    f32: ubasic_access_float32_ ubasic_take_float32_ ubasic_give_float32_;
    f64: ubasic_access_float64_ ubasic_take_float64_ ubasic_give_float64_;
}

/// A pointer to a string. Scripts cannot write one, as nothing would own what it points to.
#[cfg(feature = "strings")]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ubasic_access_string_(caller: &mut Caller<'_, '_>, element: *const c_void, _: bool) {
    if !is_written(caller, false) {
        // SAFETY: the macros have given the variable's type, and the header asks for a C string or null.
        unsafe { super::strings::ubasic_give_string_(caller, undivided(|| read(element.cast_mut().cast()))) };
    }
}

/// An array of `count` characters, in which a zero ends the string unless it fills them all.
#[cfg(feature = "strings")]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ubasic_access_chars_(
    caller: &mut Caller<'_, '_>,
    first: *const c_void,
    count: usize,
    is_writable: bool,
) {
    if is_written(caller, is_writable) {
        caller.take(|caller, index| {
            let text = Some(super::strings::without_zero(caller.call, index)?).filter(|text| text.len() < count);
            let bytes = text.ok_or(ErrorKind::StringTooLong)?.iter().chain(&[0]);
            // SAFETY: the macros have given the array's length, and it is not `const`.
            let room = unsafe { core::slice::from_raw_parts_mut(first.cast::<u8>().cast_mut(), count) };
            room.iter_mut().zip(bytes).for_each(|(slot, &byte)| *slot = byte);
            Ok(())
        });
    } else {
        // SAFETY: the macros have given the array's length.
        let all = unsafe { core::slice::from_raw_parts(first.cast::<u8>(), count) };
        super::strings::give(caller, all.split(|&byte| byte == 0).next().unwrap_or_default());
    }
}
