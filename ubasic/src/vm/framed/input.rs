//! The answer to an `input` in code with frames.

use bytemuck::Pod;

use super::text::LONGEST_STRING;
use crate::{
    bytecode::{Instruction, Op, WIDTH, framed::FramedBuiltin as Builtin},
    error::{Detail, ErrorKind},
    feature::Feature,
    memory::recast,
    number::{Arithmetic, Scalar, Slot, Slotted, framed::Signed},
    vm::{Answer, Machine},
};

/// So much of a wrong answer is quoted, in bytes.
const MOST_QUOTED: usize = 40;

impl<A: Arithmetic, M: Pod + Send, S: 'static> Machine<'_, A, M, S> {
    /// Like `answer`. The whole line is taken even if it is too long, so that its end is not the next answer.
    pub(in crate::vm) fn answer_in_frame(
        &mut self,
        next: impl FnMut() -> Result<Option<u8>, ErrorKind>,
    ) -> Result<(), ErrorKind> {
        let Some(Some(frames)) = self.frames.as_mut() else { return Err(ErrorKind::ImageDamaged) };
        let (input, len) = (self.current, frames.take_line(next)?);
        let mut answer = Answer::Given;
        if Feature::Strings.is_on() && input.framed_builtin() == Builtin::INPUT_STRING {
            let handle = frames.heap().keep(len);
            frames.set(input.a, Slot::of(handle));
        } else {
            let (frame, room) = frames.frame_and_room();
            let (registers, line) =
                (frame.get_mut(input.a.into()..).unwrap_or_default(), room.get(..len).unwrap_or_default());
            match read_numbers::<A>(line, input, registers) {
                Err(kind) if input.b != Builtin::CHECKED => return Err(kind),
                Err(ErrorKind::InputOutOfRange) => answer = Answer::TooLarge,
                Err(_) => {
                    describe::<A::Number>(line, input.c(), &mut self.detail);
                    answer = Answer::NoNumber;
                }
                Ok(()) => {}
            }
        }
        self.answer.set(answer);
        Ok(())
    }

    /// Whether the instruction that has failed is an input whose script may catch the end of the input.
    pub(in crate::vm) fn is_at_checked_input(&self) -> bool {
        let input = self.current;
        input.op() == Op::BUILTIN
            && matches!(input.framed_builtin(), Builtin::INPUT | Builtin::INPUT_STRING)
            && input.b == Builtin::CHECKED
    }

    /// At a terminal, lets a wrong answer that no `try` has caught lead to the code that asks again.
    pub(crate) fn ask_again(&mut self, kind: ErrorKind) -> bool {
        let is_wrong_answer = matches!(kind, ErrorKind::WrongDataType | ErrorKind::InputOutOfRange)
            && matches!(self.answer.get(), Some(Answer::NoNumber | Answer::TooLarge));
        let asks = is_wrong_answer && self.environment.terminal_echoes.get() == Some(true);
        if asks {
            (self.address, self.detail) = (self.address.wrapping_add(WIDTH), Detail::NONE);
            self.answer.set(Answer::Unasked);
        }
        asks
    }
}

/// Puts the numbers of `line` in `registers`. If `input` allows further ones, the register after theirs gets their count.
fn read_numbers<A: Arithmetic>(
    mut line: &[u8],
    input: Instruction,
    registers: &mut [<A::Number as Slotted>::Slot],
) -> Result<(), ErrorKind> {
    let (is_checked, mut count) = (input.b == Builtin::CHECKED, 0);
    let mut put = |offset: usize, number: A::Number| registers.get_mut(offset).map(|slot| *slot = number.to_slot());
    loop {
        let written = Signed::at_start(line, !A::Number::IS_WHOLE);
        let (further, is_well_ended) = match written.rest.trim_ascii_start() {
            [b',', further @ ..] => (Some(further), count < input.c()),
            rest => (None, rest.is_empty()),
        };
        let number = match is_well_ended && written.numeral.len > 0 {
            true => written.value::<A>(is_checked).ok_or(ErrorKind::InputOutOfRange)?,
            false if is_checked => return Err(ErrorKind::WrongDataType),
            false => A::Number::ZERO,
        };
        put(count.into(), number);
        let Some(further) = further.filter(|_| is_well_ended) else { break };
        (line, count) = (further, count + 1);
    }
    if input.c() > 0 {
        put(usize::from(input.c()) + 1, A::Number::from_short(count.into()));
    }
    Ok(())
}

fn describe<N: Scalar>(line: &[u8], further: u8, detail: &mut Detail) {
    let quoted = core::fmt::from_fn(|formatter| {
        let start = line.get(..MOST_QUOTED).unwrap_or(line).utf8_chunks().next().map_or("", |chunk| chunk.valid());
        write!(formatter, "\"{start}{}\"", if start.len() < line.len() { "..." } else { "" })
    });
    let whole = if N::IS_WHOLE && line.contains(&b'.') { "whole " } else { "" };
    match further {
        0 => detail.set(format_args!("the answer {quoted} is no {whole}number")),
        _ => detail.set(format_args!("{quoted} is not 1 to {} {whole}numbers", u16::from(further) + 1)),
    }
}

impl<W: Slot> super::Frames<'_, W> {
    /// Puts a line at the start of the room, and gives its length.
    fn take_line(&mut self, mut next: impl FnMut() -> Result<Option<u8>, ErrorKind>) -> Result<usize, ErrorKind> {
        if super::HAS_HEAP {
            _ = self.widen_room(0);
        }
        let (room, mut len) = (self.frame_and_room().1, 0usize);
        #[cfg(engine)]
        let mut rest = alloc::vec::Vec::new();
        while let Some(byte) = next()? {
            match room.get_mut(len) {
                Some(slot) => *slot = byte,
                #[cfg(engine)]
                None if len < LONGEST_STRING => rest.push(byte),
                None => {}
            }
            len = len.saturating_add(1);
        }
        #[cfg(engine)]
        if len > room.len() && len <= LONGEST_STRING {
            let line = [room, rest.as_slice()].concat();
            self.reserve(len.div_ceil(size_of::<W>()))?;
            self.frame_and_room().1.get_mut(..len).ok_or(ErrorKind::OutOfMemory)?.copy_from_slice(&line);
            return Ok(len);
        }
        if len <= room.len().min(LONGEST_STRING) { Ok(len) } else { Err(ErrorKind::StringTooLong) }
    }

    /// The registers of the running frame, and all the memory that has no use.
    fn frame_and_room(&mut self) -> (&mut [W], &mut [u8]) {
        let (base, end) = (self.depth.base, self.next_base());
        let (stack, heap, _) = self.split();
        let (frames, gap) = stack.split_at_mut_checked(end).unwrap_or_default();
        (frames.get_mut(base..).unwrap_or_default(), if super::HAS_HEAP { heap.into_split().1 } else { recast(gap) })
    }
}
