//! Dunkels' `peek` and `poke`, which call the host. As words they replace the keywords, which reach only a window.

use core::ffi::{c_char, c_int};

use ubasic::{ErrorKind, basic_statement};

pub type Peek = Option<unsafe extern "C" fn(c_int) -> c_int>;
pub type Poke = Option<unsafe extern "C" fn(c_int, c_int)>;

/// Only the original's interface uses it, and the header allows that one thread.
static mut FUNCTIONS: Option<(Peek, Poke)> = None;

fn functions() -> Option<(Peek, Poke)> {
    // SAFETY: see there.
    unsafe { FUNCTIONS }
}

pub(super) fn forget() {
    // SAFETY: as above.
    unsafe { FUNCTIONS = None };
}

pub(super) fn groups() -> &'static [&'static str] {
    if functions().is_some() { &["ubasic_init_peek_poke"] } else { &[] }
}

#[basic_statement(group = "ubasic_init_peek_poke")]
fn peek(address: c_int, variable: &mut i32) -> Result<(), ErrorKind> {
    let peek = functions().and_then(|(peek, _)| peek).ok_or(ErrorKind::AccessDenied)?;
    // SAFETY: the host has given it for this.
    *variable = unsafe { peek(address) } as _;
    Ok(())
}

#[basic_statement(group = "ubasic_init_peek_poke")]
fn poke(address: c_int, value: c_int) -> Result<(), ErrorKind> {
    let poke = functions().and_then(|(_, poke)| poke).ok_or(ErrorKind::AccessDenied)?;
    // SAFETY: as above.
    unsafe { poke(address, value) };
    Ok(())
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ubasic_init_peek_poke(program: *const c_char, peek: Peek, poke: Poke) {
    // SAFETY: the header's contract, and as above.
    unsafe {
        super::ubasic_init(program);
        FUNCTIONS = Some((peek, poke));
    }
}
