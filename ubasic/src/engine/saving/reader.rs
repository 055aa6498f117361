//! Reads the parts that a state is made of. Each gives `None` if the bytes end, or are not such a part.

use alloc::vec::Vec;

use crate::{
    bytecode::shape::Shape,
    host::datum::{Bytes, Datum, Kind},
    number::Scalar,
};

pub(super) struct Reader<'r> {
    pub rest: &'r [u8],
    texts: Vec<Bytes>,
}

impl<'r> Reader<'r> {
    pub fn new(rest: &'r [u8]) -> Self {
        Self { rest, texts: Vec::new() }
    }

    /// It must fit a `T`.
    pub fn count<T: TryFrom<u64>>(&mut self) -> Option<T> {
        let mut count = 0u64;
        for shift in (0..u64::BITS).step_by(7) {
            let byte = *self.rest.split_off_first()?;
            count |= Some(u64::from(byte & 0x7f) << shift).filter(|bits| bits >> shift == u64::from(byte & 0x7f))?;
            if byte < 0x80 {
                return count.try_into().ok();
            }
        }
        None
    }

    /// An address, a slot or a length. None is beyond 32 bits, so sums of a few cannot overflow where memory is that large.
    pub fn size(&mut self) -> Option<usize> {
        usize::try_from(self.count::<i32>()?).ok()
    }

    pub fn flag(&mut self) -> Option<bool> {
        [false, true].get(self.size()?).copied()
    }

    pub fn optional(&mut self) -> Option<Option<usize>> {
        Some(self.size()?.checked_sub(1))
    }

    pub fn string(&mut self) -> Option<&'r [u8]> {
        let len = self.size()?;
        self.rest.split_off(..len)
    }

    pub fn name(&mut self) -> Option<&'r str> {
        str::from_utf8(self.string()?).ok()
    }

    pub fn number<N: Scalar>(&mut self) -> Option<N> {
        let bytes = self.rest.split_off(..size_of::<N>())?;
        Some(N::from_long_pattern(bytes.iter().rfold(0, |bits, &byte| bits << 8 | u64::from(byte))))
    }

    /// Each item takes at least a byte, so a false length allocates little.
    fn items<T>(&mut self, len: usize, mut read: impl FnMut(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        (0..len).map(|_| read(self)).collect()
    }

    pub fn list<T>(&mut self, read: impl FnMut(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        let len = self.size()?;
        self.items(len, read)
    }

    fn text(&mut self) -> Option<Bytes> {
        if let Some(earlier) = self.optional()? {
            return self.texts.get(earlier).cloned();
        }
        let text = Bytes::from(self.string()?);
        self.texts.push(text.clone());
        Some(text)
    }

    fn shape(&mut self) -> Option<Shape> {
        let (counts, mut shape) = (self.list(Self::size)?, Shape::list(0));
        if let [len] = counts[..] {
            return Some(Shape::given_list(len));
        }
        shape.0.get_mut(..counts.len())?.copy_from_slice(&counts);
        (!counts.contains(&0)).then_some(shape)
    }

    pub fn datum<N: Scalar>(&mut self) -> Option<Datum<N>> {
        let kind = *Kind::ALL.get(self.size()?)?;
        let shape = if kind.is_array() { self.shape()? } else { Shape::list(0) };
        Some(match kind {
            Kind::Number => Datum::Number(self.number()?),
            Kind::Text => Datum::Text(self.text()?),
            Kind::Numbers => Datum::Numbers(shape, self.items(shape.len(), Self::number)?),
            Kind::Texts => Datum::Texts(shape, self.items(shape.len(), Self::text)?),
        })
    }
}
