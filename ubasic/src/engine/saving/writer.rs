//! Writes the parts that a state is made of.

use alloc::{collections::BTreeMap, sync::Arc, vec::Vec};

use crate::{
    host::datum::{Bytes, Datum},
    number::Scalar,
};

#[derive(Default)]
pub(super) struct Writer {
    pub bytes: Vec<u8>,
    /// The number of each text that is written, by its address. Holding it keeps that from being another's.
    texts: BTreeMap<*const u8, (usize, Bytes)>,
}

impl Writer {
    pub fn count(&mut self, count: impl Into<u64>) {
        let mut rest = count.into();
        while rest >= 0x80 {
            self.bytes.push(rest as u8 | 0x80);
            rest >>= 7;
        }
        self.bytes.push(rest as u8);
    }

    pub fn size(&mut self, size: usize) {
        self.count(size as u64);
    }

    pub fn optional(&mut self, size: Option<usize>) {
        self.size(size.map_or(0, |size| size.saturating_add(1)));
    }

    pub fn string(&mut self, bytes: &[u8]) {
        self.size(bytes.len());
        self.bytes.extend_from_slice(bytes);
    }

    pub fn number<N: Scalar>(&mut self, number: N) {
        self.bytes.extend_from_slice(&number.to_long_pattern().to_le_bytes()[..size_of::<N>()]);
    }

    pub fn list<T>(&mut self, items: &[T], mut write: impl FnMut(&mut Self, &T)) {
        self.size(items.len());
        items.iter().for_each(|item| write(self, item));
    }

    fn text(&mut self, text: &Bytes) {
        let next = self.texts.len();
        let (number, _) = *self.texts.entry(Arc::as_ptr(text).cast()).or_insert_with(|| (next, text.clone()));
        self.optional((number != next).then_some(number));
        if number == next {
            self.string(text);
        }
    }

    pub fn datum<N: Scalar>(&mut self, datum: &Datum<N>) {
        self.count(datum.kind() as u8);
        if datum.kind().is_array() {
            self.list(datum.shape().counts(), |writer, &count| writer.size(count));
        }
        match datum {
            Datum::Number(number) => self.number(*number),
            Datum::Text(text) => self.text(text),
            Datum::Numbers(_, numbers) => numbers.iter().for_each(|&number| self.number(number)),
            Datum::Texts(_, texts) => texts.iter().for_each(|text| self.text(text)),
        }
    }
}
