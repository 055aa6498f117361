//! A script in the handle's own memory.

use ubasic::{Error, ErrorKind, Interpreter, Program, Status};

use super::{Line, Session};
use crate::{
    Context,
    console::Output,
    number::{Amount, Number},
};

/// The letter of a variable, if it is a string just when that is `wanted`.
fn letter(name: &[u8], wants_string: bool) -> Result<char, ErrorKind> {
    let (letter, is_string) = match *name {
        [letter] => (letter, false),
        [letter, b'$'] => (letter, true),
        // The pahl dialect numbers its strings.
        [b'$', digit @ b'0'..=b'9'] if cfg!(feature = "pahl") => (digit - b'0' + b'a', true),
        _ => return Err(ErrorKind::UnknownVariable),
    };
    if is_string == wants_string { Ok(letter.into()) } else { Err(ErrorKind::WrongDataType) }
}

impl<N: Number, P: Program> Session for Interpreter<'_, N, P, Context> {
    fn advance(&mut self, output: &mut Output, fuel: Option<usize>) -> Result<Status, Error> {
        let status = match fuel {
            Some(fuel) => self.run(output, fuel),
            None => self.step(output),
        };
        // C has no way to give a suspended word its result.
        if cfg!(feature = "suspend") && matches!(status, Ok(Status::Waiting)) {
            return Err(self.abort(ErrorKind::HostFailed));
        }
        status
    }

    fn answer(&mut self, line: Line<'_>) -> bool {
        match line {
            _ if !cfg!(feature = "input") => false,
            Line::Given(line) => self.input(line),
            Line::From(mut input) => self.read_input(&mut input),
        }
    }

    fn number(&mut self, name: &[u8]) -> Result<Amount, Error> {
        Ok(self.variable(letter(name, false)?).ok_or(ErrorKind::UnknownVariable)?.amount()?)
    }

    fn set_number(&mut self, name: &[u8], amount: Amount) -> Result<(), Error> {
        let variable = self.variable_mut(letter(name, false)?).ok_or(ErrorKind::UnknownVariable)?;
        *variable = N::of(amount)?;
        Ok(())
    }

    #[cfg(feature = "strings")]
    fn string(&mut self, name: &[u8]) -> Result<&[u8], Error> {
        Ok(Interpreter::string(self, letter(name, true)?).ok_or(ErrorKind::UnknownVariable)?)
    }

    #[cfg(feature = "strings")]
    fn set_string(&mut self, name: &[u8], text: &[u8]) -> Result<(), Error> {
        Ok(Interpreter::set_string(self, letter(name, true)?, text)?)
    }

    #[cfg(feature = "arrays")]
    fn array(&mut self, name: &[u8]) -> Result<(*mut (), usize), Error> {
        let elements = self.array_mut(letter(name, false)?).ok_or(ErrorKind::UnknownVariable)?;
        Ok((elements.as_mut_ptr().cast(), elements.len()))
    }
}
