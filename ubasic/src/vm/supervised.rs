//! What differs while an [`Engine`](crate::Engine) runs the machine: added words, panics, deadlines, and arrays that
//! can get more memory.

use bytemuck::Pod;

use super::{Machine, Stop};
use crate::{
    bytecode::{Builtin, Op, WIDTH},
    error::{Ascii, ErrorKind},
    flash::Rom,
    host::{Call, Handler, supervisor::without_unwinding},
    number::{Arithmetic, Scalar},
    program::{Instructions, Seal},
    registry::{self, added::Additions},
};

pub(super) fn descriptor(index: u16, additions: Option<&Additions>) -> Option<Rom<'_>> {
    let added = additions.and_then(|additions| additions.word(index));
    added.map(|added| Rom(&added.descriptor)).or_else(|| registry::descriptor(index))
}

pub(crate) fn call_supervised(index: u16, additions: Option<&Additions>, call: &mut Call<'_>) -> Result<(), ErrorKind> {
    if let Some(supervisor) = &mut call.reply.supervisor {
        supervisor.source = None;
    }
    let called = without_unwinding(|| match additions.and_then(|additions| additions.word(index)) {
        Some(added) => (added.invoke)(call),
        None => registry::function(index).ok_or(ErrorKind::ImageDamaged)?(call),
    });
    let name = core::fmt::from_fn(|formatter| {
        write!(formatter, "`{}`", Ascii(descriptor(index, additions).unwrap_or(Rom(&[])).until(b':')))
    });
    call.reply.conclude(name, called)
}

impl<'m, A: Arithmetic, M: Pod + Send, S: 'static> Machine<'m, A, M, S> {
    /// What makes the current call.
    #[inline]
    pub(super) fn current_word<P: Instructions>(
        &self,
        program: &P,
    ) -> Result<impl FnOnce(&mut Call<'_>) -> Result<(), ErrorKind> + use<'m, A, M, S, P>, ErrorKind> {
        let (index, additions) =
            (program.import(self.current.cd).ok_or(ErrorKind::ImageDamaged)?, self.environment.additions);
        Ok(move |call: &mut Call<'_>| match additions {
            None => registry::function(index).ok_or(ErrorKind::ImageDamaged)?(call),
            Some(_) => call_supervised(index, additions, call),
        })
    }

    /// One that names its sub or its line by `key`, and so outlasts a reload. `seal` is the program's own.
    pub(super) fn lasting_handler(&self, seal: Seal, key: u32) -> Handler {
        let lineage = self.environment.supervisor.as_ref().and_then(|supervisor| supervisor.lineage);
        Handler::lasting(lineage.unwrap_or(seal.0), key)
    }

    /// The same for a line of an engine's main program. The host cannot name those of a subprogram.
    pub(super) fn handler_of_line<P: Instructions<Mark = M>>(
        &self,
        program: &mut P,
        target: M,
        line: A::Number,
    ) -> Option<Handler> {
        self.environment.supervisor.as_ref().filter(|supervisor| program.resume(target) <= supervisor.end_of_main)?;
        Some(self.lasting_handler(program.seal(target)?, line.to_label()?))
    }

    /// Whether an error is none that a script may catch.
    pub(super) fn is_stopped_by_supervisor(&self, kind: ErrorKind) -> bool {
        kind == ErrorKind::TimeLimit
            || self.environment.supervisor.as_ref().is_some_and(|supervisor| supervisor.has_panicked)
    }

    /// If flat code has stopped for memory that it may have, this tells the supervisor, and goes back to that instruction.
    pub(super) fn asks_for_room(&mut self, stop: Stop, program: &mut impl Instructions) -> bool {
        let (Stop::Failed(ErrorKind::OutOfMemory), Some(supervisor), Some(arrays)) =
            (stop, &mut self.environment.supervisor, self.arrays.as_mut())
        else {
            return false;
        };
        // A `READ` has an operand.
        let mut passed = (1..=2).map(|steps| self.address.wrapping_sub(steps * WIDTH));
        let Some((address, failed)) = passed
            .find_map(|address| Some((address, program.fetch(address).filter(|found| found.op() != Op::OPERAND)?)))
        else {
            return false;
        };
        let count = self.registers.get(failed.a).to_index();
        // None of these has changed anything.
        let elements = match failed.builtin() {
            _ if failed.op() != Op::BUILTIN => return false,
            Builtin::DIM => arrays.growth(failed.b, count),
            Builtin::DIM_TEXT => arrays.growth_of_strings(failed.b, count),
            Builtin::STORE_TEXT => arrays.growth_of_strings(failed.b, 1),
            Builtin::PUSH_NUMBER => 1,
            Builtin::READ | Builtin::READ_TEXT => (1 + size_of::<M>()).div_ceil(size_of::<A::Number>()),
            _ => return false,
        };
        let wanted = arrays.held().saturating_add(elements).saturating_mul(size_of::<A::Number>());
        let may_grow = wanted > size_of_val(arrays.elements) && wanted <= supervisor.most_bytes;
        if may_grow {
            (supervisor.wanted_bytes, self.address) = (wanted, address);
        }
        may_grow
    }
}
