//! Runs a handle's script, and answers it.

use core::ffi::{c_char, c_int, c_ulong};

use ubasic::Status;

use super::{Handle, Script, check_pointer, with_handle};
use crate::{
    session::Line,
    status::{Outcome, Progress, Refusal, bytes_of},
};

impl Handle {
    fn advance(&mut self, fuel: Option<usize>) -> Outcome {
        let (mut output, input) = (self.options.output(), self.options.input());
        let status = self.session()?.advance(&mut output, fuel);
        self.sleep = None;
        Ok(match (self.noting(status)?, input) {
            (Status::Finished, _) => Progress::Finished,
            (Status::NeedsInput, None) => Progress::NeedsInput,
            (Status::NeedsInput, Some(input)) => {
                self.session()?.answer(Line::From(input));
                Progress::Running
            }
            (Status::Sleeping { millis }, _) => {
                self.sleep = Some(millis);
                Progress::Sleeping
            }
            _ => Progress::Running,
        })
    }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ubasic_resume(script: *mut Script, fuel: usize) -> c_int {
    // SAFETY: the header's contract.
    unsafe { with_handle(script, |handle| handle.advance(Some(fuel))) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ubasic_step(script: *mut Script) -> c_int {
    // SAFETY: the header's contract.
    unsafe { with_handle(script, |handle| handle.advance(None)) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ubasic_input(script: *mut Script, line: *const c_char) -> c_int {
    // SAFETY: the header's contract.
    unsafe {
        with_handle(script, |handle| {
            let line = Line::Given(bytes_of(line)?);
            if handle.session()?.answer(line) { Ok(Progress::Ok) } else { Err(Refusal::WrongState) }
        })
    }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ubasic_get_sleep(script: *mut Script, millis: *mut c_ulong) -> c_int {
    // SAFETY: the header's contract.
    unsafe {
        with_handle(script, |handle| {
            check_pointer(millis)?.write(handle.sleep.ok_or(Refusal::WrongState)? as c_ulong);
            Ok(Progress::Ok)
        })
    }
}
