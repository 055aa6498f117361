//! Calls of a modern script's procedures.

use core::ffi::{c_char, c_double, c_int, c_long};
use std::vec::Vec;

use super::{Script, check_pointer, with_handle};
use crate::{
    number::Amount,
    status::{Progress, Refusal, bytes_of},
};

/// `ubasic_value`.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub struct Value {
    pub r#type: c_int,
    pub integer: c_long,
    pub real: c_double,
    pub string: *const c_char,
}

impl Value {
    pub const NOTHING: c_int = 0;
    pub const INTEGER: c_int = 1;
    pub const REAL: c_int = 2;
    pub const STRING: c_int = 3;

    /// A string is copied, since it may be the last result, which goes away in this call.
    ///
    /// # Safety
    ///
    /// A string must be null, or a C string.
    unsafe fn to_argument(self) -> Result<ubasic::Value<Amount, Vec<u8>>, Refusal> {
        match self.r#type {
            Self::INTEGER => Ok(ubasic::Value::Number(Amount::Whole(self.integer))),
            Self::REAL => Ok(ubasic::Value::Number(Amount::Real(self.real))),
            // SAFETY: the caller's.
            Self::STRING => unsafe { bytes_of(self.string) }.map(|text| ubasic::Value::Text(text.to_vec())),
            _ => Err(Refusal::BadArgument),
        }
    }

    fn of_result(result: Option<ubasic::Value<Amount, &[u8]>>) -> Self {
        let nothing = Self { r#type: Self::NOTHING, ..Self::default() };
        match result {
            None => nothing,
            Some(ubasic::Value::Text(text)) => Self { r#type: Self::STRING, string: text.as_ptr().cast(), ..nothing },
            Some(ubasic::Value::Number(amount)) => {
                let r#type = if matches!(amount, Amount::Whole(_)) { Self::INTEGER } else { Self::REAL };
                Self { r#type, integer: amount.whole().unwrap_or(0), real: amount.real(), ..nothing }
            }
        }
    }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ubasic_call(
    script: *mut Script,
    name: *const c_char,
    arguments: *const Value,
    count: usize,
    fuel: usize,
    result: *mut Value,
) -> c_int {
    // SAFETY: the header's contract.
    unsafe {
        with_handle(script, |handle| {
            let (name, place) = (bytes_of(name)?, (!result.is_null()).then(|| check_pointer(result)).transpose()?);
            let copy = |index| check_pointer(arguments.cast_mut())?.add(index).read().to_argument();
            let arguments = (0..count).map(copy).collect::<Result<Vec<_>, Refusal>>()?;
            let called = handle
                .session()?
                .procedures()
                .ok_or(Refusal::WrongState)?
                .call(name, arguments, fuel)
                .map(Value::of_result);
            let value = handle.noting(called)?;
            place.into_iter().for_each(|place| place.write(value));
            Ok(Progress::Ok)
        })
    }
}
