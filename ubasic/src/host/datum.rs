//! A value that has left a script, or is on its way into one. It has no tie to any memory of the VM.

use alloc::{sync::Arc, vec, vec::Vec};

use crate::{bytecode::shape::Shape, number::Scalar};

/// Many places may hold one long string, and their copies share it too.
pub type Bytes = Arc<[u8]>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Number,
    Text,
    Numbers,
    Texts,
}

#[derive(Clone, PartialEq)]
pub enum Datum<N> {
    Number(N),
    Text(Bytes),
    Numbers(Shape, Vec<N>),
    Texts(Shape, Vec<Bytes>),
}

impl Kind {
    pub(crate) const ALL: [Self; 4] = [Self::Number, Self::Text, Self::Numbers, Self::Texts];

    pub(crate) const fn of(is_text: bool, is_array: bool) -> Self {
        Self::ALL[is_text as usize + 2 * is_array as usize]
    }

    pub(crate) const fn is_text(self) -> bool {
        matches!(self, Self::Text | Self::Texts)
    }

    pub(crate) const fn is_array(self) -> bool {
        matches!(self, Self::Numbers | Self::Texts)
    }
}

impl core::fmt::Display for Kind {
    fn fmt(&self, formatter: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        formatter.write_str(["a number", "a string", "an array of numbers", "an array of strings"][*self as usize])
    }
}

impl<N: Scalar> Datum<N> {
    #[inline]
    pub(crate) fn kind(&self) -> Kind {
        match self {
            Self::Number(_) => Kind::Number,
            Self::Text(_) => Kind::Text,
            Self::Numbers(..) => Kind::Numbers,
            Self::Texts(..) => Kind::Texts,
        }
    }

    pub(crate) fn shape(&self) -> Shape {
        if let Self::Numbers(shape, _) | Self::Texts(shape, _) = self { *shape } else { Shape::list(0) }
    }

    /// 0, the empty string, or an array of those.
    pub(crate) fn blank(kind: Kind, shape: Shape) -> Self {
        match kind {
            Kind::Number => Self::Number(N::ZERO),
            Kind::Text => Self::Text(Bytes::default()),
            Kind::Numbers => Self::Numbers(shape, vec![N::ZERO; shape.len()]),
            Kind::Texts => Self::Texts(shape, vec![Bytes::default(); shape.len()]),
        }
    }

    /// Whether it is what a variable starts as.
    pub(crate) fn is_blank(&self) -> bool {
        match self {
            Self::Number(number) => number.to_long_pattern() == 0,
            Self::Text(text) => text.is_empty(),
            array => array.shape().counts().is_empty(),
        }
    }

    /// This array, with each element of `other` whose indices it has too.
    pub(crate) fn with_elements_of(mut self, other: Self) -> Self {
        fn take<T>(shape: &Shape, elements: &mut [T], old: Shape, others: Vec<T>) {
            for (offset, element) in others.into_iter().enumerate() {
                if let Some(place) = old.offset_in(shape, offset).and_then(|offset| elements.get_mut(offset)) {
                    *place = element;
                }
            }
        }
        match (&mut self, other) {
            (own, other) if own.shape() == other.shape() => return other,
            (Self::Numbers(shape, own), Self::Numbers(old, others)) => take(shape, own, old, others),
            (Self::Texts(shape, own), Self::Texts(old, others)) => take(shape, own, old, others),
            _ => {}
        }
        self
    }
}
