//! Numbers, letters and arrays as the arguments and results of words in C.

use core::ffi::c_void;

use super::Caller;

macro_rules! numbers {
    ($($type:ty: $take:ident $give:ident;)*) => {$(
        #[unsafe(no_mangle)]
        pub extern "C" fn $take(caller: &mut Caller<'_, '_>) -> $type {
            caller.take(|caller, index| caller.call.argument(index)).unwrap_or_default()
        }

        #[unsafe(no_mangle)]
        pub extern "C" fn $give(caller: &mut Caller<'_, '_>, value: $type) {
            caller.attempt(|caller| caller.call.give(value));
        }
    )*};
}

numbers! {
    bool: ubasic_take_bool_ ubasic_give_bool_;
    i8: ubasic_take_int8_ ubasic_give_int8_;
    u8: ubasic_take_uint8_ ubasic_give_uint8_;
    i16: ubasic_take_int16_ ubasic_give_int16_;
    u16: ubasic_take_uint16_ ubasic_give_uint16_;
    i32: ubasic_take_int32_ ubasic_give_int32_;
    u32: ubasic_take_uint32_ ubasic_give_uint32_;
    i64: ubasic_take_int64_ ubasic_give_int64_;
    u64: ubasic_take_uint64_ ubasic_give_uint64_;
}

#[cfg(feature = "float")]
numbers! {
    f32: ubasic_take_float32_ ubasic_give_float32_;
    f64: ubasic_take_float64_ ubasic_give_float64_;
}

#[cfg(any(feature = "statement-syntax", feature = "special-arguments"))]
#[unsafe(no_mangle)]
pub extern "C" fn ubasic_take_letter_code_(caller: &mut Caller<'_, '_>) -> u8 {
    ubasic_take_uint8_(caller)
}

macro_rules! arrays {
    ($($(#[$condition:meta])? $type:ty: $take:ident;)*) => {$(
        #[cfg(feature = "special-arguments")]
        $(#[$condition])?
        #[unsafe(no_mangle)]
        pub unsafe extern "C" fn $take(caller: &mut Caller<'_, '_>, count: *mut usize) -> *mut c_void {
            let elements = caller.take(|caller, index| caller.call.array::<$type>(index).map(core::ptr::from_mut));
            // SAFETY: the macros pass a place for it.
            unsafe { count.write(elements.map_or(0, <*mut [_]>::len)) };
            elements.map_or(core::ptr::null_mut(), <*mut [_]>::cast)
        }
    )*};
}

arrays! {
    i16: ubasic_take_int16_elements_;
    i32: ubasic_take_int32_elements_;
    #[cfg(feature = "i64")]
    i64: ubasic_take_int64_elements_;
    #[cfg(feature = "float")]
    f32: ubasic_take_float32_elements_;
    #[cfg(feature = "f64")]
    f64: ubasic_take_float64_elements_;
}
