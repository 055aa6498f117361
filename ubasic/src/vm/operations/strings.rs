//! The builtins on strings.

use bytemuck::Pod;
use embedded_io::Write;

use super::print::printing;
use crate::{
    bytecode::{Builtin, Instruction, VARIABLES},
    error::ErrorKind,
    memory::text_of,
    number::{Arithmetic, Parser, Scalar},
    output,
    program::Instructions,
    vm::{Machine, reading::take_payload},
};

/// What a builtin leaves in its register.
enum Outcome<N> {
    Number(N),
    /// A text of this length, in the room.
    Text(usize),
    Nothing,
}

fn whole<N: Scalar>(value: isize) -> Outcome<N> {
    Outcome::Number(N::from_short(value as i16))
}

/// A count, a position or a byte. Past the end of every string, all are alike.
fn count<N: Scalar>(value: N) -> Result<usize, ErrorKind> {
    if value < N::ZERO { Err(ErrorKind::BadValue) } else { Ok(value.to_index().min(1000)) }
}

fn byte<N: Scalar>(value: N) -> Result<u8, ErrorKind> {
    count(value)?.try_into().map_err(|_| ErrorKind::BadValue)
}

fn fill<N>(room: &mut [u8], first: &[u8], second: &[u8]) -> Result<Outcome<N>, ErrorKind> {
    let room = room.get_mut(..first.len() + second.len()).ok_or(ErrorKind::StringTooLong)?;
    room.iter_mut().zip(first).for_each(|(slot, &byte)| *slot = byte);
    room.iter_mut().skip(first.len()).zip(second).for_each(|(slot, &byte)| *slot = byte);
    Ok(Outcome::Text(room.len()))
}

/// At most `len` bytes from `start` on.
fn part(text: &[u8], start: usize, len: usize) -> &[u8] {
    let rest = text.get(start..).unwrap_or_default();
    rest.get(..len).unwrap_or(rest)
}

#[cfg_attr(target_arch = "avr", inline(never))]
fn find(text: &[u8], wanted: &[u8]) -> isize {
    (0..=text.len()).find(|&start| part(text, start, wanted.len()).iter().eq(wanted)).map_or(-1, usize::cast_signed)
}

fn spell<N: Scalar>(value: N, radix: u8, room: &mut [u8]) -> Result<Outcome<N>, ErrorKind> {
    let (size, mut rest) = (room.len(), room);
    let spelt = if radix == 10 {
        value.print(&mut rest)
    } else {
        let (word, bits, mark) = if radix == 16 { (value.to_word(), 4, b'&') } else { (value.to_word(), 1, b'%') };
        let digit = |place: u32| match (word >> (place * bits)) as u8 & ((1 << bits) - 1) {
            digit @ ..10 => b'0' + digit,
            digit => b'A' - 10 + digit,
        };
        let digits = (0..=word.checked_ilog2().unwrap_or(0) / bits).rev().map(digit);
        [mark].into_iter().chain(digits).try_for_each(|byte| output::byte(&mut rest, byte))
    };
    spelt.map(|()| Outcome::Text(size - rest.len())).map_err(|_| ErrorKind::StringTooLong)
}

impl<A: Arithmetic, M: Pod + Send, S: 'static> Machine<'_, A, M, S> {
    pub(super) fn string_builtin(&mut self, output: &mut impl Write) -> Result<(), ErrorKind> {
        let Instruction { a, b, .. } = self.current;
        let (Some(texts), Some(arrays)) = (self.texts.as_mut(), self.arrays.as_mut()) else {
            return Err(ErrorKind::ImageDamaged);
        };
        let (stack, room) = texts.split();
        let number = |register: u8| self.registers.get(register);
        let (value, next, third) = (number(a), number(a.wrapping_add(1)), number(self.current.c()));
        // Only a host function can fail to leave the text that the compiler expects.
        let (text, other) =
            (text_of(stack, a).ok_or(ErrorKind::WrongDataType), text_of(stack, a.wrapping_add(1)).unwrap_or_default());
        let position = |value| count(value)?.checked_sub(1).ok_or(ErrorKind::IndexOutOfRange);
        let mut work = 0;
        let outcome = match self.current.builtin() {
            Builtin::LOAD_TEXT => fill(room, arrays.string(b, if b < VARIABLES { value.to_index() } else { 0 })?, &[])?,
            Builtin::STORE_TEXT => arrays
                .set_string(b, if b < VARIABLES { third.to_index() } else { 0 }, text?)
                .map(|()| Outcome::Nothing)?,
            Builtin::DIM_TEXT => {
                work = count(value).and_then(|_| arrays.resize_strings(b, value.to_index()))?;
                Outcome::Nothing
            }
            Builtin::PRINT_STRING => {
                printing!(self.environment, output, |sink| output::bytes(sink, text?)).map(|()| Outcome::Nothing)?
            }
            Builtin::JOIN => fill(room, text?, other)?,
            Builtin::COMPARE => whole(text?.iter().cmp(other) as isize),
            Builtin::FIND => {
                let (text, wanted) = if b == 0 { (text?, other) } else { (other, text?) };
                work = text.len().saturating_sub(wanted.len()) * wanted.len();
                whole(find(text, wanted) + isize::from(b != 0))
            }
            Builtin::LENGTH => whole(text?.len().cast_signed()),
            Builtin::BYTE => whole(text?.get(if b == 0 { 0 } else { position(next)? }).copied().unwrap_or(0).into()),
            Builtin::VALUE => Outcome::Number(
                Parser::parse(text?, if b == 0 { 10 } else { b }, A::EXCESS).ok_or(ErrorKind::NumberTooLarge)?,
            ),
            Builtin::LEFT => fill(room, part(text?, 0, count(next)?), &[])?,
            Builtin::RIGHT => fill(room, part(text?, text?.len().saturating_sub(count(next)?), usize::MAX), &[])?,
            Builtin::MIDDLE => {
                let start = count(next)?.checked_sub(b.into()).ok_or(ErrorKind::BadValue)?;
                fill(room, part(text?, start, count(number(a.wrapping_add(2)))?), &[])?
            }
            Builtin::CHARACTER => fill(room, &[byte(value)?], &[])?,
            Builtin::SPELL => spell(value, b, room)?,
            Builtin::CASE => {
                let copy = fill(room, text?, &[])?;
                room.iter_mut().take(text?.len()).for_each(if b == 0 {
                    u8::make_ascii_uppercase
                } else {
                    u8::make_ascii_lowercase
                });
                copy
            }
            Builtin::SET_BYTE => {
                // A string grows to reach the byte, and ends at one that is 0.
                let (text, index, byte) = (text?, position(number(b))?, byte(third)?);
                let len = if byte == 0 { index.min(text.len()) } else { text.len().max(index + 1) };
                for (at, slot) in room.get_mut(..len).ok_or(ErrorKind::StringTooLong)?.iter_mut().enumerate() {
                    *slot = if at == index { byte } else { text.get(at).copied().unwrap_or(b' ') };
                }
                Outcome::Text(len)
            }
            _ => return Err(ErrorKind::ImageDamaged),
        };
        match outcome {
            Outcome::Text(len) => return texts.keep(a, len).map(drop),
            Outcome::Number(number) => self.registers.set(a, number),
            Outcome::Nothing => {}
        }
        texts.release_from(a);
        self.charge_memory(work);
        Ok(())
    }

    pub(super) fn push_literal(
        &mut self,
        program: &mut impl Instructions,
        instruction: Instruction,
    ) -> Result<(), ErrorKind> {
        let mut address = self.address;
        take_payload(program, &mut address, self.push_text(instruction.a, instruction.cd.into())?)?;
        self.address = address;
        Ok(())
    }

    /// Pushes a text for `register`, and gives its bytes to fill in.
    pub(super) fn push_text(&mut self, register: u8, len: usize) -> Result<&mut [u8], ErrorKind> {
        self.texts.as_mut().ok_or(ErrorKind::ImageDamaged)?.push(register, len)
    }
}
