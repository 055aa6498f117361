//! What a registered word is given. The registry is shared by every number type, so none of this is generic.

use core::{any::Any, cell::Cell};

use super::ArrayAccess;
use crate::{
    error::{Detail, ErrorKind},
    feature::{Gated, gated},
    memory::text_of,
    number::{Cells, Scalar},
};

/// One call. The generated code borrows the fields separately.
pub struct Call<'a> {
    pub arguments: Arguments<'a>,
    pub reply: Reply<'a>,
    pub state: StateAccess<'a>,
    pub arrays: ArrayAccess<'a>,
}

/// The registers from the first argument on. The first also takes the result.
#[derive(Clone, Copy)]
pub struct Arguments<'a> {
    pub(crate) registers: Cells<'a>,
    pub(crate) count: u8,
    /// The text stack, and the register of the first argument.
    pub(crate) texts: gated!((&'a [u8], u8), "string-arguments" | "events" | "formulas"),
}

/// What a call gives back besides a number.
pub struct Reply<'a> {
    pub(crate) outcome: gated!(Outcome, "suspend"),
    pub(crate) detail: gated!(&'a mut Detail, "error-details"),
    /// Room for a string, and the length of the one that was put there.
    pub(crate) text: gated!((&'a mut [u8], Option<usize>), "strings"),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Outcome {
    Done,
    Pending,
    Sleep(u32),
}

pub struct StateAccess<'a>(pub(crate) gated!(&'a mut dyn Any, "state"));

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
    pub(crate) fn new(detail: &'a mut Detail) -> Self {
        Self { outcome: Gated::new(Outcome::Done), detail: Gated::of(detail), text: Gated::of((&mut [], None)) }
    }

    pub(crate) fn fail(&mut self, kind: ErrorKind, text: impl core::fmt::Display) -> ErrorKind {
        if let Some(detail) = self.detail.as_mut() {
            detail.set(text);
        }
        kind
    }
}

impl<'a> Arguments<'a> {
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

    pub(crate) fn is_true(&self, index: u8) -> bool {
        self.whole(index) != 0 || !self.is_whole(index)
    }

    /// Only a forged image names a register that does not exist. It reads as 0.
    #[inline]
    pub(crate) fn whole(&self, index: u8) -> i32 {
        match self.registers {
            Cells::I16(cells) => cells.get(usize::from(index)).map_or(0, Cell::get).into(),
            Cells::I32(cells) => cells.get(usize::from(index)).map_or(0, Cell::get),
            #[cfg(feature = "float")]
            Cells::F32(_) => self.float(index) as i32,
        }
    }

    /// Whether [`whole`](Self::whole) loses nothing.
    #[inline]
    pub(crate) fn is_whole(&self, index: u8) -> bool {
        !cfg!(feature = "float")
            || self.whole(index) as f32 == self.float(index) && self.float(index) != 2_147_483_648.0
            || matches!(self.registers, Cells::I32(_))
    }

    #[inline]
    pub(crate) fn float(&self, index: u8) -> f32 {
        match self.registers {
            #[cfg(feature = "float")]
            Cells::F32(cells) => cells.get(usize::from(index)).map_or(0.0, Cell::get),
            _ => self.whole(index) as f32,
        }
    }

    /// A script with integers takes only whole values, and one with floats only finite ones.
    #[cfg(feature = "float")]
    pub(crate) fn set_float(&self, index: u8, value: f32) -> Result<(), ErrorKind> {
        match self.registers {
            Cells::F32(cells) => cells
                .get(usize::from(index))
                .filter(|_| value.is_finite())
                .map(|cell| cell.set(value))
                .ok_or(ErrorKind::BadValue),
            _ => self.set_whole(index, Scalar::to_whole(value).ok_or(ErrorKind::BadValue)?),
        }
    }

    #[inline]
    pub(crate) fn set_whole(&self, index: u8, value: i32) -> Result<(), ErrorKind> {
        let stored = match self.registers {
            Cells::I16(cells) => {
                cells.get(usize::from(index)).zip(value.try_into().ok()).map(|(cell, value)| cell.set(value))
            }
            Cells::I32(cells) => cells.get(usize::from(index)).map(|cell| cell.set(value)),
            #[cfg(feature = "float")]
            Cells::F32(cells) => cells.get(usize::from(index)).map(|cell| cell.set(value as f32)),
        };
        stored.ok_or(ErrorKind::BadValue)
    }

    /// The size of one of the script's numbers.
    pub(crate) fn number_size(&self) -> usize {
        if matches!(self.registers, Cells::I16(_)) { 2 } else { 4 }
    }

    /// The text of argument `index`.
    pub(crate) fn text(&self, index: u8) -> Result<&'a [u8], ErrorKind> {
        self.texts
            .get()
            .and_then(|(stack, first)| text_of(stack, first.checked_add(index)?))
            .ok_or(ErrorKind::WrongArguments)
    }
}
