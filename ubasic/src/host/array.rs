//! A script's arrays as slices.

use core::ops::Range;

use super::{Arguments, Reply, code};
use crate::{error::ErrorKind, feature::gated, number::Scalar};

/// The arrays: where each ends, in elements, and the bytes of all elements.
pub struct ArrayAccess<'a>(pub(crate) gated!((&'a [usize], &'a mut [u8]), "special-arguments"));

#[diagnostic::on_unimplemented(
    message = "a script has no arrays of `{Self}`",
    label = "use the script's number type: `i16`, `i32`, `i64`, `f32` or `f64`"
)]
pub trait Element: Sized {
    const CODE: u8;

    fn slice(bytes: &[u8]) -> Result<&[Self], ErrorKind>;
    fn slice_mut(bytes: &mut [u8]) -> Result<&mut [Self], ErrorKind>;
}

#[diagnostic::do_not_recommend]
impl<T: Scalar> Element for T {
    const CODE: u8 = code::array_of(T::KIND);

    fn slice(bytes: &[u8]) -> Result<&[T], ErrorKind> {
        if bytes.is_empty() { Ok(&[]) } else { bytemuck::try_cast_slice(bytes).map_err(|_| ErrorKind::WrongArguments) }
    }

    fn slice_mut(bytes: &mut [u8]) -> Result<&mut [T], ErrorKind> {
        if bytes.is_empty() {
            Ok(&mut [])
        } else {
            bytemuck::try_cast_slice_mut(bytes).map_err(|_| ErrorKind::WrongArguments)
        }
    }
}

impl ArrayAccess<'_> {
    fn range(&self, arguments: &Arguments<'_>, index: u8) -> Option<Range<usize>> {
        let array = usize::try_from(arguments.whole(index)).ok()?;
        let [start, end] = self.0.as_ref()?.0.get(array..)?.first_chunk()?;
        Some(start * arguments.number_size()..end * arguments.number_size())
    }

    /// The array that argument `index` names.
    pub fn shared(&self, arguments: &Arguments<'_>, index: u8) -> Result<&[u8], ErrorKind> {
        self.range(arguments, index).and_then(|range| self.0.as_ref()?.1.get(range)).ok_or(ErrorKind::WrongArguments)
    }

    /// The arrays that the arguments name, if they all differ.
    pub fn exclusive<const COUNT: usize>(
        &mut self,
        arguments: &Arguments<'_>,
        indices: [u8; COUNT],
        reply: &mut Reply<'_>,
    ) -> Result<[&mut [u8]; COUNT], ErrorKind> {
        let ranges = indices.map(|index| self.range(arguments, index).unwrap_or_default());
        let slices = self.0.as_mut().and_then(|(_, bytes)| bytes.get_disjoint_mut(ranges).ok());
        slices.ok_or_else(|| reply.fail(ErrorKind::WrongArguments, "an array that is written cannot be passed twice"))
    }
}
