//! One call of a word in C.

use core::ffi::{c_char, c_int};

use ubasic::{ErrorKind, external::Call};

use super::list::Function;
use crate::{
    source::text_of,
    status::{Progress, Refusal, bytes_of, code},
};

/// `ubasic_caller`.
pub struct Caller<'c, 'a> {
    pub(super) call: &'c mut Call<'a>,
    /// The index of the next argument.
    next: u8,
    /// The first failure.
    outcome: Result<(), ErrorKind>,
    #[cfg(feature = "string-arguments")]
    pub(super) strings: super::strings::Copies,
}

impl<'a> Caller<'_, 'a> {
    pub(super) fn run(function: Function, call: &mut Call<'a>) -> Result<(), ErrorKind> {
        let mut caller = Caller {
            call,
            next: 0,
            outcome: Ok(()),
            #[cfg(feature = "string-arguments")]
            strings: Default::default(),
        };
        let pointer = &raw mut caller;
        // SAFETY: the macros have made this function for such a pointer.
        running::during(pointer.cast(), || unsafe { function(pointer) });
        caller.outcome
    }

    pub(super) fn has_more(&self) -> bool {
        self.call.has(self.next)
    }

    /// Takes the next argument. After a failure, what this gives is never used.
    #[inline]
    pub(super) fn take<T>(&mut self, take: impl FnOnce(&mut Self, u8) -> Result<T, ErrorKind>) -> Option<T> {
        let index = self.next;
        self.next = index.wrapping_add(1);
        self.attempt(|caller| take(caller, index))
    }

    /// Does `work` unless something has failed, so that the first error keeps its text.
    #[inline]
    pub(super) fn attempt<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T, ErrorKind>) -> Option<T> {
        self.outcome.ok()?;
        work(self).map_err(|kind| self.outcome = Err(kind)).ok()
    }
}

#[cfg(feature = "call")]
#[unsafe(no_mangle)]
pub extern "C" fn ubasic_may_call_(caller: &mut Caller<'_, '_>) -> bool {
    caller.outcome.is_ok()
}

#[cfg(feature = "statement-syntax")]
#[unsafe(no_mangle)]
pub extern "C" fn ubasic_may_run_syntax_(caller: &mut Caller<'_, '_>) -> bool {
    caller.outcome.is_ok()
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ubasic_fail(caller: Option<&mut Caller<'_, '_>>, number: c_int, text: *const c_char) -> c_int {
    let kind = number.try_into().ok().and_then(ErrorKind::from_number).unwrap_or(ErrorKind::HostFailed);
    // SAFETY: the header's contract.
    let text =
        core::fmt::from_fn(|formatter| formatter.write_str(text_of(unsafe { bytes_of(text) }.unwrap_or_default())));
    let noted = caller.map(|caller| caller.attempt::<()>(|caller| Err(caller.call.fail(kind, text))));
    code(noted.map(|_| Progress::Ok).ok_or(Refusal::NullPointer))
}

#[cfg(feature = "state")]
#[unsafe(no_mangle)]
pub extern "C" fn ubasic_context(caller: Option<&mut Caller<'_, '_>>) -> *mut core::ffi::c_void {
    let context = caller.and_then(|caller| caller.call.state::<crate::Context>().ok());
    context.map_or(core::ptr::null_mut(), |context| context.pointer())
}

#[cfg(feature = "suspend")]
#[unsafe(no_mangle)]
#[allow(clippy::useless_conversion, reason = "`c_ulong` depends on the target")]
pub extern "C" fn ubasic_sleep(caller: Option<&mut Caller<'_, '_>>, millis: core::ffi::c_ulong) -> c_int {
    let sleep = ubasic::Sleep(millis.try_into().unwrap_or(u32::MAX));
    let noted = caller.map(|caller| caller.attempt(|caller| caller.call.give(sleep)));
    code(noted.map(|_| Progress::Ok).ok_or(Refusal::NullPointer))
}

/// Has `work` done on the call of the word in C that this thread is in, if there is one.
pub fn with_running_word<T>(work: impl FnOnce(&mut Call<'_>) -> Option<T>) -> Option<T> {
    // SAFETY: the pointer is there only while its `Caller` lives, and while C runs, no reference to that is in use.
    work(unsafe { running::get().cast::<Caller<'_, '_>>().as_mut() }?.call)
}

core::cfg_select! {
    target_os = "none" => {
        mod running {
            static mut CALLER: *mut () = core::ptr::null_mut();

            /// It ends in null and not in what was there, which with tasks that take turns may be gone.
            #[inline]
            pub fn during(caller: *mut (), work: impl FnOnce()) {
                // SAFETY: no reference to it is made, and it is only read by the original's interface, which has one task.
                unsafe {
                    CALLER = caller;
                    work();
                    CALLER = core::ptr::null_mut();
                }
            }

            pub fn get() -> *mut () {
                // SAFETY: as above.
                unsafe { CALLER }
            }
        }
    }
    _ => {
        mod running {
            use core::cell::Cell;

            std::thread_local!(static CALLER: Cell<*mut ()> = const { Cell::new(core::ptr::null_mut()) });

            #[inline]
            pub fn during(caller: *mut (), work: impl FnOnce()) {
                let outer = CALLER.replace(caller);
                work();
                CALLER.set(outer);
            }

            pub fn get() -> *mut () {
                CALLER.get()
            }
        }
    }
}
