//! The builtins on strings.

use core::ops::Range;

use super::execute::{Core, SlotOf, Window};
use crate::{
    bytecode::{Instruction, framed::FramedBuiltin as Builtin},
    error::ErrorKind,
    feature::SMALL_CHIP,
    number::{Arithmetic, Scalar, Slot, Slotted, framed::Signed, shown},
    source::Source,
    vm::Stop,
};

/// At most `len` bytes of `text`, after the first `skipped`.
#[inline]
fn part(text: Range<usize>, skipped: usize, len: usize) -> Range<usize> {
    let start = text.start.saturating_add(skipped).min(text.end);
    start..start.saturating_add(len).min(text.end)
}

/// With a heap, long strings are searched in linear time.
fn find(text: &[u8], wanted: &[u8]) -> Option<usize> {
    #[cfg(feature = "alloc")]
    if text.len() > 64 {
        return memchr::memmem::find(text, wanted);
    }
    (0..text.len()).find(|&start| text.iter().skip(start).take(wanted.len()).eq(wanted))
}

impl<'c, A: Arithmetic, C: Source> Core<'c, A, C> {
    /// `STRING`.
    #[inline]
    pub fn literal(&mut self, len: usize) -> Result<usize, Stop> {
        let handle = self.heap.add_literal(&mut self.code, self.address, len)?;
        self.address = self.address.wrapping_add(len);
        Ok(handle)
    }

    /// `number` less `least`, which it must reach: 0 for a count, and 1 for a position.
    #[inline]
    fn at_least(&mut self, number: A::Number, least: u8) -> Result<usize, ErrorKind> {
        let above = number.to_nearest_index().checked_sub(least.into()).filter(|_| number >= A::Number::ZERO);
        above.ok_or_else(|| {
            self.refuse(if least == 0 { "a count cannot be below 0" } else { "positions count from 1" }, number)
        })
    }

    #[cold]
    fn refuse(&mut self, rule: &str, number: A::Number) -> ErrorKind {
        self.detail.set(format_args!("{rule}, and this is {}", shown(number)));
        ErrorKind::BadValue
    }

    /// Gives what goes into `A`. The builtins that loops are full of come first, and the others stay out of their way.
    #[inline]
    pub fn string_builtin(
        &mut self,
        window: Window<'c, A::Number>,
        instruction: Instruction,
    ) -> Result<SlotOf<A>, Stop> {
        let (a, b, c) = (instruction.a, window.handle(instruction.b), instruction.c());
        Ok(match instruction.framed_builtin() {
            Builtin::JOIN => Slot::of(self.heap.join(self.heap.span(b), self.heap.span(window.handle(c)))?),
            Builtin::APPEND => Slot::of(self.heap.append(window.handle(a), self.heap.span(b))?),
            Builtin::SHARE => {
                self.heap.freeze(b);
                Slot::of(b)
            }
            Builtin::COMPARE => A::Number::from_short(self.compare(b, window.handle(c))).to_slot(),
            Builtin::LENGTH => Self::count(self.heap.span(b).len())?,
            Builtin::MIDDLE => {
                let kept =
                    part(self.heap.span(b), self.at_least(window.number(c), 1)?, self.at_least(window.number(a), 0)?);
                Slot::of(self.heap.part(kept)?)
            }
            _ => return self.rare_string_builtin(instruction),
        })
    }

    #[inline]
    fn compare(&mut self, first: usize, second: usize) -> i16 {
        let (first, second) = (self.heap.string(first), self.heap.string(second));
        let shorter = first.len().min(second.len());
        // For a few bytes, a call would take longer than the loop.
        let order = if SMALL_CHIP || shorter < 4 { first.iter().cmp(second) } else { first.cmp(second) };
        self.heap.note_work(shorter);
        order as i16
    }

    #[inline(never)]
    fn rare_string_builtin(&mut self, instruction: Instruction) -> Result<SlotOf<A>, Stop> {
        let (window, Instruction { a, b, .. }, c) = (self.window(), instruction, instruction.c());
        let (handle, text, number) = (window.handle(b), self.heap.span(window.handle(b)), window.number(b));
        let kept = match instruction.framed_builtin() {
            Builtin::SPELL => return Ok(Slot::of(self.heap.spell(number, c)?)),
            Builtin::CHARACTER => {
                let byte = u8::try_from(number.to_nearest_index())
                    .map_err(|_| self.refuse("a byte is from 0 to 255", number))?;
                return Ok(Slot::of(self.heap.add_string(1, |_| Some(byte))?));
            }
            Builtin::CASE => {
                let copy = self.heap.join(text, 0..0)?;
                let span = self.heap.span(copy);
                let bytes = self.heap.bytes().get_mut(span).unwrap_or_default();
                if c == 0 {
                    bytes.make_ascii_uppercase()
                } else {
                    bytes.make_ascii_lowercase()
                }
                return Ok(Slot::of(copy));
            }
            Builtin::FIRST_BYTE => {
                let byte = self.heap.string(handle).first().copied();
                return Ok(Self::count(
                    byte.ok_or_else(|| self.refuse("`asc` needs a length of 1 or more", A::Number::ZERO))?.into(),
                )?);
            }
            Builtin::VALUE => {
                self.heap.note_work(text.len());
                let written = Signed::at_start(self.heap.string(handle), !A::Number::IS_WHOLE);
                return Ok(written.value::<A>(c == Builtin::AS_BITS).ok_or(ErrorKind::NumberTooLarge)?.to_slot());
            }
            Builtin::FIND => {
                let skipped = self.at_least(window.number(a), 1)?;
                let (rest, wanted) =
                    (self.heap.string(handle).get(skipped..).unwrap_or_default(), self.heap.string(window.handle(c)));
                let found = find(rest, wanted);
                let passes = if cfg!(feature = "alloc") { 1 } else { wanted.len() };
                self.heap.note_work(found.unwrap_or(rest.len()).saturating_mul(passes).saturating_add(wanted.len()));
                return Ok(Self::count(found.map_or(0, |found| skipped + found + 1))?);
            }
            Builtin::LEFT => part(text, 0, self.at_least(window.number(c), 0)?),
            Builtin::RIGHT => {
                part(text.clone(), text.len().saturating_sub(self.at_least(window.number(c), 0)?), usize::MAX)
            }
            Builtin::REST => part(text, self.at_least(window.number(c), 1)?, usize::MAX),
            Builtin::TRIM => {
                self.heap.note_work(text.len());
                let bytes = self.heap.string(handle);
                part(text, bytes.len() - bytes.trim_ascii_start().len(), bytes.trim_ascii().len())
            }
            _ => return Err(ErrorKind::ImageDamaged.into()),
        };
        Ok(Slot::of(self.heap.part(kept)?))
    }
}
