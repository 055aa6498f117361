//! A call, as a word sees it that no attribute has generated.

use core::fmt::Display;

use super::{Argument, Arguments, Call, Element, Returned, Writable};
use crate::{error::ErrorKind, number::Cells};

impl<'a> Call<'a> {
    /// Whether argument `index` is given. They count from 0. A variable's are its index, if it has one, and then its new
    /// value, if it is written.
    #[inline]
    pub fn has(&self, index: u8) -> bool {
        self.arguments.has(index)
    }

    /// Argument `index`, as any number or string that [`#[basic_call]`](crate::basic_call) takes.
    #[inline]
    pub fn argument<T: Argument<'a>>(&mut self, index: u8) -> Result<T, ErrorKind> {
        T::get(&self.arguments, index, &mut self.reply)
    }

    /// The array that argument `index` names. `T` must be the script's number type.
    pub fn array<T: Element>(&mut self, index: u8) -> Result<&mut [T], ErrorKind> {
        let [bytes] = self.arrays.exclusive(&self.arguments, [index], &mut self.reply)?;
        T::slice_mut(bytes)
    }

    /// The interpreter's state, if it is an `S`.
    pub fn state<S: 'static>(&mut self) -> Result<&mut S, ErrorKind> {
        self.state.get()
    }

    /// Gives the result, which takes the place of the first argument. A `Value::Text` may hold any bytes.
    #[inline]
    pub fn give(&mut self, result: impl Returned) -> Result<(), ErrorKind> {
        result.deliver_as_it_is(&self.arguments, &mut self.reply)
    }

    /// Notes what to say of the error `kind`, and gives that back for the word to return.
    #[inline]
    pub fn fail(&mut self, kind: ErrorKind, detail: impl Display) -> ErrorKind {
        self.reply.fail(kind, detail)
    }

    /// The script's variable with this letter. A modern script has none.
    pub fn variable<T: Writable>(&mut self, letter: char) -> Result<T, ErrorKind> {
        let (variables, index) = self.variables_with(letter)?;
        T::get(&variables, index, &mut self.reply)
    }

    /// Writes that variable.
    pub fn set_variable(&mut self, letter: char, value: impl Writable) -> Result<(), ErrorKind> {
        let (variables, index) = self.variables_with(letter)?;
        value.put(&variables, index, &mut self.reply)
    }

    fn variables_with(&self, letter: char) -> Result<(Arguments<'a>, u8), ErrorKind> {
        let registers: Cells<'a> = self.variables.get().flatten().ok_or(ErrorKind::UnknownVariable)?;
        match letter.to_ascii_lowercase() {
            letter @ 'a'..='z' => Ok((Arguments { registers, ..self.arguments }, letter as u8 - b'a')),
            _ => Err(ErrorKind::UnknownVariable),
        }
    }
}
