//! What an [`Engine`](crate::Engine)'s script with flat code keeps between its calls.

use alloc::{boxed::Box, vec, vec::Vec};

use super::{Arrays, Machine, Trap, arrays::BOUNDS, reserve::Reserve};
use crate::{
    bytecode::{VARIABLES, shape::Shape},
    error::{ErrorKind, Line},
    feature::Gated,
    host::datum::{Bytes, Datum, Kind},
    limits::Limits,
    memory::Growable,
    number::{Arithmetic, Scalar},
};

/// What is kept besides variables and arrays. The addresses are those of one image.
#[derive(Clone, Copy, Default)]
pub(crate) struct Bookmarks {
    /// Where the main program's search for its next `data` starts.
    pub data: Option<usize>,
    /// The subroutine for errors, and the last error's number and line.
    pub handler: Option<usize>,
    pub last_error: u8,
    pub error_line: Line,
    /// How far the output is past the last tenth column.
    pub column: u8,
}

pub(crate) struct Flat<N> {
    variables: [N; VARIABLES as usize],
    /// Each array that has elements, and where it ends. All bounds would be most of an idle script.
    ends: Vec<(u8, usize)>,
    elements: Growable,
    reserve: Reserve,
    string_length: u8,
    pub bookmarks: Bookmarks,
    /// What `peek` and `poke` reach.
    pub window: Box<[u8]>,
}

/// The number of the array that holds what has this letter and kind, in the order of [`Arrays::bounds`].
fn array_of(letter: u8, kind: Kind) -> u8 {
    letter + VARIABLES * [0, 2, 0, 1][kind as usize]
}

impl<N: Scalar> Flat<N> {
    pub fn new(limits: &Limits, window: usize) -> Self {
        Self {
            variables: [N::ZERO; _],
            ends: Vec::new(),
            elements: Growable::default(),
            reserve: Reserve::new(limits),
            string_length: limits.string_length,
            bookmarks: Bookmarks::default(),
            window: vec![0; window].into(),
        }
    }

    fn span(&self, array: u8) -> core::ops::Range<usize> {
        let end_before = |array| self.ends.iter().rfind(|&&(other, _)| other < array).map_or(0, |&(_, end)| end);
        end_before(array)..end_before(array + 1)
    }

    fn held(&self) -> usize {
        self.ends.last().map_or(0, |&(_, end)| end) + self.reserve.len()
    }

    fn cell_len(&self) -> usize {
        (usize::from(self.string_length) + 1).div_ceil(size_of::<N>())
    }

    pub fn len(&self, letter: u8, kind: Kind) -> usize {
        self.span(array_of(letter, kind)).len() / if kind.is_text() { self.cell_len() } else { 1 }
    }

    pub fn numbers_mut(&mut self, letter: u8) -> &mut [N] {
        let span = self.span(letter);
        &mut self.elements.items_mut()[span]
    }

    pub fn get(&self, letter: u8, kind: Kind) -> Datum<N> {
        let elements = &self.elements.items::<N>()[self.span(array_of(letter, kind))];
        let mut texts = elements.chunks_exact(self.cell_len()).map(|cell| match bytemuck::cast_slice::<N, u8>(cell) {
            [len, text @ ..] => Bytes::from(text.get(..(*len).into()).unwrap_or_default()),
            [] => Bytes::default(),
        });
        match kind {
            Kind::Number => Datum::Number(self.variables[usize::from(letter)]),
            Kind::Text => Datum::Text(texts.next().unwrap_or_default()),
            Kind::Numbers => Datum::Numbers(Shape::list(elements.len()), elements.into()),
            Kind::Texts => Datum::Texts(Shape::list(texts.len()), texts.collect()),
        }
    }

    /// An array takes the length of `datum`. If it fails, nothing has changed.
    pub fn set(&mut self, letter: u8, datum: &Datum<N>, most_bytes: usize) -> Result<(), ErrorKind> {
        let (texts, len) = match datum {
            Datum::Number(number) => {
                self.variables[usize::from(letter)] = *number;
                return Ok(());
            }
            Datum::Numbers(_, numbers) => (&[][..], numbers.len()),
            Datum::Text(text) => (core::slice::from_ref(text), self.cell_len()),
            Datum::Texts(_, texts) => (&texts[..], texts.len().saturating_mul(self.cell_len())),
        };
        if texts.iter().any(|text| text.len() > self.string_length.into()) {
            return Err(ErrorKind::StringTooLong);
        }
        let array = array_of(letter, datum.kind());
        self.grow(
            (self.held() - self.span(array).len()).saturating_add(len).saturating_mul(size_of::<N>()),
            most_bytes,
        )?;
        self.with_arrays(|arrays| {
            arrays.resize(array, len).ok_or(ErrorKind::OutOfMemory)?;
            if let (Datum::Numbers(_, numbers), Some(elements)) = (datum, arrays.slice(letter)) {
                elements.copy_from_slice(numbers);
            }
            texts.iter().enumerate().try_for_each(|(index, text)| arrays.set_string(array - VARIABLES, index, text))
        })
    }

    /// The pushed numbers, from the oldest on, and each subprogram's place in its data.
    pub fn reserved(&self) -> (Vec<N>, Vec<(u8, usize)>) {
        let (pushed, places) = self.reserve.content(self.elements.items::<N>());
        (pushed.collect(), places.collect())
    }

    pub fn add_reserved(&mut self, pushed: &[N], places: &[(u8, usize)], most_bytes: usize) -> Result<(), ErrorKind> {
        let record = (1 + size_of::<usize>()).next_multiple_of(size_of::<N>());
        self.grow((self.held() + pushed.len()) * size_of::<N>() + places.len() * record, most_bytes)?;
        self.with_arrays(|arrays| {
            places
                .iter()
                .try_for_each(|&(owner, place)| arrays.keep_data_place(owner, place).ok_or(ErrorKind::OutOfMemory))?;
            pushed.iter().try_for_each(|&number| arrays.push(number))
        })
    }

    /// Gives the arrays at least `bytes`, and takes back what is beyond the limit.
    pub fn grow(&mut self, bytes: usize, most_bytes: usize) -> Result<(), ErrorKind> {
        let (bytes, before) = (bytes.max(self.held() * size_of::<N>()), self.elements.bytes());
        let tail = self.reserve.len() * size_of::<N>();
        self.elements.most_bytes = most_bytes;
        if bytes > most_bytes - most_bytes % size_of::<u64>() {
            return Err(ErrorKind::OutOfMemory);
        } else if bytes > before {
            self.elements.grow(bytes.max(before.saturating_add(before / 2)), tail);
        } else if before > most_bytes {
            let after = bytes.next_multiple_of(size_of::<u64>());
            self.elements.items_mut::<u8>().copy_within(before - tail.., after - tail);
            self.elements.resize(after);
        }
        if self.elements.bytes() >= bytes { Ok(()) } else { Err(ErrorKind::OutOfMemory) }
    }

    fn with_arrays<T>(&mut self, change: impl FnOnce(&mut Arrays<'_, N>) -> T) -> T {
        let mut bounds = [0; BOUNDS];
        spread(&self.ends, &mut bounds);
        let (string_length, reserve) = (Gated::new(self.string_length), Gated::new(self.reserve));
        let mut arrays = Arrays { bounds: &mut bounds, elements: self.elements.items_mut(), string_length, reserve };
        let outcome = change(&mut arrays);
        self.reserve = arrays.reserve.get().unwrap_or(self.reserve);
        gather(&bounds, &mut self.ends);
        outcome
    }

    /// Has `work` done by `machine` with all of this in it. `work` gives the machine back.
    pub fn lend<'m, A: Arithmetic<Number = N>, S: 'static>(
        &'m mut self,
        mut machine: Machine<'m, A, usize, S>,
        work: impl FnOnce(Machine<'m, A, usize, S>) -> Machine<'m, A, usize, S>,
    ) {
        let Bookmarks { data, handler, last_error, error_line, column } = self.bookmarks;
        machine.registers.0[..VARIABLES.into()].copy_from_slice(&self.variables);
        machine.data.set(data);
        machine.trap.set(Trap { handler, number: last_error, line: error_line });
        machine.environment.window = Gated::of(&mut self.window[..]);
        machine.environment.devices.as_mut().into_iter().for_each(|devices| devices.column = column);
        if let Some(arrays) = machine.arrays.as_mut() {
            spread(&self.ends, arrays.bounds);
            (arrays.elements, arrays.reserve) = (self.elements.items_mut(), Gated::new(self.reserve));
        }

        let machine = work(machine);
        self.variables.copy_from_slice(&machine.registers.0[..VARIABLES.into()]);
        let Trap { handler, number: last_error, line: error_line } = machine.trap.get().unwrap_or(Trap::NONE);
        let column = machine.environment.devices.as_ref().map_or(0, |devices| devices.column);
        self.bookmarks = Bookmarks { data: machine.data.get().flatten(), handler, last_error, error_line, column };
        if let Some(arrays) = machine.arrays.as_ref() {
            gather(arrays.bounds, &mut self.ends);
            self.reserve = arrays.reserve.get().unwrap_or(self.reserve);
        }
    }
}

/// Fills in `bounds`, which are all 0.
fn spread(ends: &[(u8, usize)], bounds: &mut [usize; BOUNDS]) {
    ends.iter().for_each(|&(array, end)| bounds[usize::from(array) + 1..].fill(end));
}

fn gather(bounds: &[usize; BOUNDS], ends: &mut Vec<(u8, usize)>) {
    ends.clear();
    ends.extend(
        (0..)
            .zip(bounds.array_windows())
            .filter(|(_, [start, end])| start != end)
            .map(|(array, &[_, end])| (array, end)),
    );
}
