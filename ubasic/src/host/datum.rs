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

    /// An array of the same rank and another size, with the elements whose indices both have.
    pub(crate) fn resized(self, new: Shape) -> Self {
        fn moved<T: Clone>(old: Shape, elements: Vec<T>, new: Shape, blank: T) -> Vec<T> {
            let mut moved = vec![blank; new.len()];
            for (offset, element) in elements.into_iter().enumerate() {
                if let Some(place) = old.offset_in(&new, offset).and_then(|offset| moved.get_mut(offset)) {
                    *place = element;
                }
            }
            moved
        }
        match self {
            Self::Numbers(old, numbers) => Self::Numbers(new, moved(old, numbers, new, N::ZERO)),
            Self::Texts(old, texts) => Self::Texts(new, moved(old, texts, new, Bytes::default())),
            plain => plain,
        }
    }
}
