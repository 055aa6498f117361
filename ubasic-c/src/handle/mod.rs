//! The interface with handles: opening and closing one, and the checks that every call goes through.

#[cfg(feature = "modern")]
mod calling;
mod reporting;
mod running;
mod starting;
mod variables;

use core::{
    ffi::{c_int, c_void},
    mem::MaybeUninit,
    ptr::{self, NonNull},
};

use ubasic::Error;
#[cfg(all(test, unix))]
pub use {calling::*, reporting::*, running::*, starting::*, variables::*};

use crate::{
    options::Options,
    session::Session,
    status::{Outcome, Progress, Refusal, code, without_unwinding},
};

/// `UBASIC_MEMORY` gives this much.
const _: () = assert!(align_of::<Script>() <= 8);

/// `ubasic_script`, which stands at the start of the host's memory.
#[repr(C)]
pub struct Script {
    /// Its own address while it is open and idle, so that a copy of the memory is no handle. No reference to `handle` covers it.
    seal: *mut Script,
    handle: Handle,
}

/// The seal after a panic.
const POISONED: *mut Script = ptr::dangling_mut();

pub struct Handle {
    options: Options,
    /// The rest of the host's memory. It holds the session, and what that borrows.
    memory: *mut [MaybeUninit<u8>],
    session: Option<NonNull<dyn Session>>,
    error: Option<Error>,
    sleep: Option<u32>,
}

impl Handle {
    fn session(&mut self) -> Result<&mut dyn Session, Refusal> {
        // SAFETY: it lives until `forget_script`, and only this handle reaches it.
        self.session.map(|mut session| unsafe { session.as_mut() }).ok_or(Refusal::WrongState)
    }

    fn forget_script(&mut self) {
        if let Some(session) = self.session.take() {
            // SAFETY: as above.
            unsafe { session.drop_in_place() };
        }
        (self.error, self.sleep) = (None, None);
    }

    /// Keeps the error for C to ask about.
    fn noting<T>(&mut self, result: Result<T, Error>) -> Result<T, Refusal> {
        result.map_err(|error| {
            self.error = Some(error);
            Refusal::Failed
        })
    }
}

/// Does `work` on the handle, if that is open and idle.
///
/// # Safety
///
/// `script` must be null, or have come from `ubasic_open`, in memory that is still there.
#[inline]
unsafe fn with_handle(script: *mut Script, work: impl FnOnce(&mut Handle) -> Outcome) -> c_int {
    // SAFETY: the caller's. While the seal is broken, no second reference to the handle is made.
    unsafe {
        if let Err(refusal) = enter(script) {
            return refusal as c_int;
        }
        let outcome = without_unwinding(|| work(&mut (*script).handle));
        (*script).seal = if outcome.is_some() { script } else { POISONED };
        code(outcome.unwrap_or(Err(Refusal::Panicked)))
    }
}

/// Breaks the seal, if it is whole.
///
/// # Safety
///
/// That of [`with_handle`].
unsafe fn enter(script: *mut Script) -> Result<(), Refusal> {
    check_pointer(script)?;
    // SAFETY: the caller's.
    let seal = unsafe { &mut (*script).seal };
    match *seal {
        whole if whole == script => *seal = ptr::null_mut(),
        POISONED if cfg!(not(target_os = "none")) => return Err(Refusal::Panicked),
        _ => return Err(Refusal::WrongState),
    }
    Ok(())
}

/// All pointers that the library writes through go through this.
fn check_pointer<T>(pointer: *mut T) -> Result<NonNull<T>, Refusal> {
    Some(NonNull::new(pointer).ok_or(Refusal::NullPointer)?)
        .filter(|pointer| pointer.is_aligned())
        .ok_or(Refusal::Misaligned)
}

/// # Safety
///
/// `options` must be null, or as the header says.
unsafe fn options_or_default(options: *const Options) -> Result<Options, Refusal> {
    match check_pointer(options.cast_mut()) {
        Err(Refusal::NullPointer) => Ok(Options::DEFAULT),
        // SAFETY: the caller's.
        pointer => Ok(unsafe { pointer?.read() }),
    }
}

fn memory_needed(options: &Options) -> Result<usize, Refusal> {
    Ok(starting::memory_needed(options)?.saturating_add(size_of::<Script>()))
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ubasic_memory_needed(options: *const Options) -> usize {
    // SAFETY: the header's contract.
    unsafe { options_or_default(options) }.and_then(|options| memory_needed(&options)).unwrap_or(0)
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ubasic_open(
    script: *mut *mut Script,
    memory: *mut c_void,
    size: usize,
    options: *const Options,
) -> c_int {
    let open = || {
        let opened = check_pointer(script)?;
        // SAFETY: the header's contract.
        let options = unsafe {
            opened.write(ptr::null_mut());
            options_or_default(options)?
        };
        let script = check_pointer(memory.cast::<Script>())?;
        if options.window.is_null() && options.window_size != 0 {
            return Err(Refusal::NullPointer);
        } else if size < memory_needed(&options)? {
            return Err(Refusal::TooSmall);
        }
        // No slice may be longer.
        let rest = size.min(isize::MAX.cast_unsigned()) - size_of::<Script>();
        let memory = ptr::slice_from_raw_parts_mut(script.as_ptr().wrapping_add(1).cast(), rest);
        crate::words::register();
        let handle = Handle { options, memory, session: None, error: None, sleep: None };
        // SAFETY: the memory is aligned and large enough.
        unsafe {
            script.write(Script { seal: script.as_ptr(), handle });
            opened.write(script.as_ptr());
        }
        Ok(Progress::Ok)
    };
    code(open())
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ubasic_close(script: *mut Script) -> c_int {
    // SAFETY: the header's contract. After a panic the session is still whole enough to be dropped.
    unsafe {
        match enter(script) {
            Ok(()) | Err(Refusal::Panicked) => (*script).seal = ptr::null_mut(),
            Err(refusal) => return refusal as c_int,
        }
        code(without_unwinding(|| (*script).handle.forget_script()).map(|()| Progress::Ok).ok_or(Refusal::Panicked))
    }
}
