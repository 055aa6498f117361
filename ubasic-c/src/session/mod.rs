//! A handle's script, whatever its number type and however it is held. Through a trait object, firmware links only the ways
//! of holding one that it uses.

mod lent;
#[cfg(feature = "modern")]
mod owned;

#[cfg(feature = "modern")]
pub use owned::{Hosted, Owned, Procedures};
use ubasic::{Error, Status};

use crate::{
    console::{Input, Output},
    number::Amount,
};

#[cfg(not(feature = "modern"))]
pub use core::marker::Sized as Hosted;

/// An answer to `input`.
pub enum Line<'l> {
    Given(&'l [u8]),
    From(Input),
}

pub trait Session {
    /// Without `fuel`, one step.
    fn advance(&mut self, output: &mut Output, fuel: Option<usize>) -> Result<Status, Error>;
    /// Whether it was waiting for one.
    fn answer(&mut self, line: Line<'_>) -> bool;

    fn number(&mut self, name: &[u8]) -> Result<Amount, Error>;
    fn set_number(&mut self, name: &[u8], amount: Amount) -> Result<(), Error>;
    #[cfg(feature = "strings")]
    fn string(&mut self, name: &[u8]) -> Result<&[u8], Error>;
    #[cfg(feature = "strings")]
    fn set_string(&mut self, name: &[u8], text: &[u8]) -> Result<(), Error>;
    /// The first element and the count.
    #[cfg(feature = "arrays")]
    fn array(&mut self, name: &[u8]) -> Result<(*mut (), usize), Error>;

    #[cfg(feature = "modern")]
    fn procedures(&mut self) -> Option<&mut dyn Procedures> {
        None
    }
}
