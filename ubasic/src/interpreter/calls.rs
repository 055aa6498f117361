//! Adds to an error what the frames know of it.

use alloc::{string::String, vec::Vec};

use crate::{
    error::{CallSite, Error, ErrorKind},
    number::Slot,
    program::Instructions,
    vm::framed::Frames,
};

/// Each takes a pass over the line table, and nobody reads more.
const MOST_CALLS: usize = 12;
/// As much of a script's own message as an error shows, in bytes.
const LONGEST_MESSAGE: usize = 1000;

/// The error is at `address`.
pub(super) fn describe(
    frames: &mut Frames<'_, impl Slot>,
    code: &mut impl Instructions,
    mut address: usize,
    error: &mut Error,
) {
    if error.kind() == ErrorKind::Raised {
        let message = frames.message();
        error.set_long_detail(&String::from_utf8_lossy(message.get(..LONGEST_MESSAGE).unwrap_or(message)));
    }
    let mut callers = core::iter::successors(frames.caller(frames.depth.base), |&(_, base)| frames.caller(base))
        .map(|(back, _)| back.wrapping_sub(1))
        .peekable();
    let mut calls = Vec::new();
    while let Some(caller) = callers.next() {
        let mut site = Error::from(error.kind());
        code.locate(caller, &mut site);
        let (procedure, program, line) = (code.procedure_at(address), site.program().into(), site.line().unwrap_or(0));
        let mut call = CallSite { procedure, program, line, count: 1 };
        if call.procedure.is_empty() {
            break;
        } else if calls.len() == MOST_CALLS {
            (call.procedure, call.count) = (String::new(), 1 + callers.by_ref().count() as u32);
        } else if callers.peek() == Some(&caller) && code.procedure_at(caller) == call.procedure {
            call.count += core::iter::from_fn(|| callers.next_if_eq(&caller)).count() as u32;
        }
        calls.push(call);
        address = caller;
    }
    if !calls.is_empty() {
        error.report().calls = calls;
    }
}
