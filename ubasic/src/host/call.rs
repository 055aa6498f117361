//! What a registered word is given. The registry is shared by every number type, so none of this is generic.

use core::{any::Any, cell::Cell};

use super::ArrayAccess;
use crate::{
    error::{Detail, ErrorKind},
    feature::{DETAILS, Gated, gated},
    memory::{long_text_of, text_of},
    number::{Cells, Scalar},
};

core::cfg_select! {
    feature = "wide-numbers" => {
        /// Holds any whole number of a script.
        pub(crate) type Whole = i64;
        pub(crate) type Float = f64;
    }
    _ => {
        pub(crate) type Whole = i32;
        pub(crate) type Float = f32;
    }
}

/// One call of a word.
// The attributes' code borrows the fields separately.
pub struct Call<'a> {
    #[doc(hidden)]
    pub arguments: Arguments<'a>,
    #[doc(hidden)]
    pub reply: Reply<'a>,
    #[doc(hidden)]
    pub state: StateAccess<'a>,
    #[doc(hidden)]
    pub arrays: ArrayAccess<'a>,
    /// The registers before the arguments, in code without frames.
    #[cfg_attr(not(feature = "external-words"), allow(dead_code))]
    pub(crate) variables: gated!(Option<Cells<'a>>, "external-words"),
}

/// The registers from the first argument on. The first also takes the result.
#[derive(Clone, Copy)]
pub struct Arguments<'a> {
    pub(crate) registers: Cells<'a>,
    pub(crate) count: u8,
    /// The text stack, and the register of the first argument.
    pub(crate) texts: gated!((&'a [u8], u8), "string-arguments" | "events" | "formulas"),
    /// Whether that stack is a list of long texts.
    pub(crate) are_texts_long: gated!(bool, "procedures"),
}

/// What a call gives back besides a number.
pub struct Reply<'a> {
    pub(crate) outcome: gated!(Outcome, "suspend"),
    pub(crate) detail: Gated<&'a mut Detail, { DETAILS as usize }>,
    /// Takes the whole of a message that is too long for the detail.
    #[cfg(feature = "alloc")]
    pub(crate) long_message: Option<&'a mut alloc::string::String>,
    /// Room for a string, and the length of the one that was put there.
    pub(crate) text: gated!((&'a mut [u8], Option<usize>), "strings"),
    #[cfg(engine)]
    pub(crate) supervisor: Option<&'a mut super::Supervisor>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Outcome {
    Done,
    Pending,
    Sleep(u32),
}

pub struct StateAccess<'a>(pub(crate) gated!(&'a mut dyn Any, "state"));

impl<'a> Call<'a> {
    /// That of a word which takes `count` numbers, and gives no string.
    #[inline]
    pub(crate) fn of_numbers<N: Scalar>(
        registers: &'a mut [N],
        count: u8,
        reply: Reply<'a>,
        state: &'a mut dyn Any,
    ) -> Self {
        let (registers, texts) = (N::cells(registers), Gated::new(([].as_slice(), 0)));
        let arguments = Arguments { registers, count, texts, are_texts_long: Gated::new(true) };
        Self {
            arguments,
            reply,
            state: StateAccess(Gated::of(state)),
            arrays: ArrayAccess(Gated::of(Default::default())),
            variables: Gated::new(None),
        }
    }
}

impl StateAccess<'_> {
    #[inline(always)]
    pub fn get<S: 'static>(&mut self) -> Result<&mut S, ErrorKind> {
        self.downcast().ok_or(ErrorKind::WrongState)
    }

    #[cfg_attr(target_arch = "avr", inline(never))]
    #[cfg_attr(not(target_arch = "avr"), inline)]
    fn downcast<S: 'static>(&mut self) -> Option<&mut S> {
        self.0.as_mut()?.downcast_mut()
    }
}

impl<'a> Reply<'a> {
    #[inline]
    pub(crate) fn new(detail: &'a mut Detail) -> Self {
        Self {
            outcome: Gated::new(Outcome::Done),
            detail: Gated::of(detail),
            #[cfg(feature = "alloc")]
            long_message: None,
            text: Gated::of((&mut [], None)),
            #[cfg(engine)]
            supervisor: None,
        }
    }

    pub(crate) fn fail(&mut self, kind: ErrorKind, text: impl core::fmt::Display) -> ErrorKind {
        if let Some(detail) = self.detail.as_mut() {
            core::cfg_select! {
                feature = "alloc" => {
                    detail.set(&text);
                    if let Some(message) = self.long_message.as_mut().filter(|_| detail.is_cut()) {
                        **message = alloc::format!("{text}");
                    }
                }
                _ => detail.set(text),
            }
        }
        kind
    }
}

impl<'a> Arguments<'a> {
    /// One value, outside any call. `texts` is a list of long texts.
    #[cfg(engine)]
    #[inline]
    pub(crate) fn of_one<N: Scalar>(number: &'a mut N, texts: &'a [u8]) -> Self {
        let registers = N::cells(core::slice::from_mut(number));
        Self { registers, count: 1, texts: Gated::new((texts, 0)), are_texts_long: Gated::new(true) }
    }

    /// Whether argument `index` is given.
    pub fn has(&self, index: u8) -> bool {
        index < self.count
    }

    /// Refuses an access to a variable that only a forged image can ask for.
    pub fn check_access(&self, is_indexed: bool, is_readable: bool, is_writable: bool) -> Result<(), ErrorKind> {
        let is_allowed = if self.has(is_indexed.into()) { is_writable } else { is_readable };
        if is_allowed { Ok(()) } else { Err(ErrorKind::AccessDenied) }
    }

    /// Whether the optional part of a statement's syntax whose flag is argument `index` is given.
    #[inline]
    pub fn has_group(&self, index: u8) -> bool {
        self.is_true(index)
    }

    #[cfg_attr(not(target_arch = "avr"), inline)]
    pub(crate) fn is_true(&self, index: u8) -> bool {
        if self.has_floats() { self.float(index) != 0.0 } else { self.whole(index) != 0 }
    }

    /// Only a forged image names a register that does not exist. It reads as 0.
    #[cfg_attr(all(target_arch = "avr", feature = "external-words"), inline(never))]
    #[cfg_attr(not(all(target_arch = "avr", feature = "external-words")), inline)]
    #[allow(clippy::useless_conversion, reason = "`Whole` depends on the features")]
    pub(crate) fn whole(&self, index: u8) -> Whole {
        match self.registers {
            Cells::I16(cells) => get(cells, index).into(),
            Cells::I32(cells) => get(cells, index).into(),
            #[cfg(feature = "wide-numbers")]
            Cells::I64(cells) => get(cells, index),
            #[cfg(feature = "float")]
            _ => self.float(index) as Whole,
        }
    }

    /// Whether [`whole`](Self::whole) loses nothing.
    #[inline]
    pub(crate) fn is_whole(&self, index: u8) -> bool {
        !self.has_floats() || is_whole(self.float(index))
    }

    #[inline]
    fn has_floats(&self) -> bool {
        match self.registers {
            #[cfg(feature = "float")]
            Cells::F32(_) => true,
            #[cfg(all(feature = "float", feature = "wide-numbers"))]
            Cells::F64(_) => true,
            _ => false,
        }
    }

    #[cfg_attr(quick_calls, inline(always))]
    #[cfg_attr(not(quick_calls), inline)]
    #[allow(clippy::useless_conversion, reason = "`Float` depends on the features")]
    pub(crate) fn float(&self, index: u8) -> Float {
        match self.registers {
            #[cfg(feature = "float")]
            Cells::F32(cells) => get(cells, index).into(),
            #[cfg(all(feature = "float", feature = "wide-numbers"))]
            Cells::F64(cells) => get(cells, index),
            _ => self.whole(index) as Float,
        }
    }

    /// An argument, as the script would write it.
    pub(crate) fn shown(self, index: u8) -> impl core::fmt::Display {
        core::fmt::from_fn(move |formatter| match self.registers {
            #[cfg(feature = "float")]
            Cells::F32(cells) => write!(formatter, "{}", get(cells, index)),
            _ => write!(formatter, "{}", self.float(index)),
        })
    }

    /// A script with integers takes only whole values, and one with floats only finite ones.
    #[cfg(feature = "float")]
    #[allow(clippy::unnecessary_cast, reason = "`Float` depends on the features")]
    pub(crate) fn set_float(&self, index: u8, value: Float) -> Result<(), ErrorKind> {
        match self.registers {
            Cells::F32(cells) => set(cells, index, Some(value as f32).filter(|value| value.is_finite())),
            #[cfg(feature = "wide-numbers")]
            Cells::F64(cells) => set(cells, index, Some(value).filter(|value| value.is_finite())),
            _ if is_whole(value) => self.set_whole(index, value as Whole),
            _ => Err(ErrorKind::BadValue),
        }
    }

    /// In the old dialects an `f32` takes any `i32`, if only roughly.
    #[inline]
    #[allow(clippy::useless_conversion, reason = "`Whole` depends on the features")]
    pub(crate) fn set_whole(&self, index: u8, value: Whole) -> Result<(), ErrorKind> {
        match self.registers {
            Cells::I16(cells) => set(cells, index, value.try_into().ok()),
            Cells::I32(cells) => set(cells, index, value.try_into().ok()),
            #[cfg(feature = "float")]
            Cells::F32(cells) if self.are_texts_long.get() == Some(true) => {
                let is_exact = |&float: &f32| is_whole(float.into()) && float as Whole == value;
                set(cells, index, Some(value as f32).filter(is_exact))
            }
            #[cfg(feature = "float")]
            Cells::F32(cells) => set(cells, index, i32::try_from(value).ok().map(|value| value as f32)),
            #[cfg(feature = "wide-numbers")]
            Cells::I64(cells) => set(cells, index, Some(value)),
            #[cfg(all(feature = "float", feature = "wide-numbers"))]
            Cells::F64(cells) => {
                set(cells, index, Some(value as f64).filter(|&float| is_whole(float) && float as i64 == value))
            }
        }
    }

    /// A narrower integer takes the low bits.
    pub(crate) fn set_wrapping(&self, index: u8, count: u32) -> Result<(), ErrorKind> {
        match self.registers {
            Cells::I16(cells) => set(cells, index, Some(count as i16)),
            Cells::I32(cells) => set(cells, index, Some(count.cast_signed())),
            #[cfg(feature = "float")]
            Cells::F32(cells) => set(cells, index, Some(count as f32)),
            #[cfg(feature = "wide-numbers")]
            _ => self.set_whole(index, count.into()),
        }
    }

    /// Like `set_wrapping`, and an `f32` takes only the bits that it holds exactly.
    pub(crate) fn set_ticks(&self, index: u8, count: u32) -> Result<(), ErrorKind> {
        let is_narrow = self.has_floats() && self.number_size() == size_of::<f32>();
        self.set_wrapping(index, if is_narrow { count % (1 << f32::MANTISSA_DIGITS) } else { count })
    }

    /// The size of one of the script's numbers.
    pub(crate) fn number_size(&self) -> usize {
        match self.registers {
            Cells::I16(_) => 2,
            #[cfg(feature = "wide-numbers")]
            Cells::I64(_) => 8,
            #[cfg(all(feature = "float", feature = "wide-numbers"))]
            Cells::F64(_) => 8,
            _ => 4,
        }
    }

    /// The text of argument `index`.
    pub(crate) fn text(&self, index: u8) -> Result<&'a [u8], ErrorKind> {
        if self.are_texts_long.get() == Some(true) {
            return self.texts.get().and_then(|(list, _)| long_text_of(list, index)).ok_or(ErrorKind::WrongArguments);
        }
        self.texts
            .get()
            .and_then(|(stack, first)| text_of(stack, first.checked_add(index)?))
            .ok_or(ErrorKind::WrongArguments)
    }
}

#[inline]
fn get<N: Scalar>(cells: &[Cell<N>], index: u8) -> N {
    cells.get(usize::from(index)).map_or(N::ZERO, Cell::get)
}

#[inline]
fn set<N>(cells: &[Cell<N>], index: u8, value: Option<N>) -> Result<(), ErrorKind> {
    cells.get(usize::from(index)).zip(value).map(|(cell, value)| cell.set(value)).ok_or(ErrorKind::BadValue)
}

/// The conversion gives the largest `Whole` for the power of two above it, and that converts back.
#[inline]
fn is_whole(value: Float) -> bool {
    value as Whole as Float == value && value != Whole::MAX as Float
}
