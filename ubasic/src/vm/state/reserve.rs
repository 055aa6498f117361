//! What a run keeps at the far end of the arrays' memory, so that a script which does without it pays
//! nothing: the subprograms' places in their `data`, and below them the numbers of `push`.

use bytemuck::{Pod, bytes_of};

use crate::{
    error::ErrorKind,
    feature::{Feature, SUBPROGRAM_DATA},
    limits::Limits,
    number::Scalar,
    vm::Arrays,
};

pub(crate) const IS_USED: bool = SUBPROGRAM_DATA || Feature::PushPop.is_on();

/// The main program keeps its place elsewhere, so its number marks a record that is free.
const VACANT: u8 = 0;

/// All sizes are in elements.
#[derive(Clone, Copy)]
pub(crate) struct Reserve {
    places: usize,
    pushed: u16,
    most_pushed: u16,
    array_space: usize,
}

impl Reserve {
    pub fn new(limits: &Limits) -> Self {
        Self { places: 0, pushed: 0, most_pushed: limits.push_depth, array_space: limits.array_space }
    }

    #[cfg(engine)]
    pub fn len(self) -> usize {
        self.places + usize::from(self.pushed)
    }

    /// The pushed numbers, from the oldest on, and each subprogram's place in its data; given all elements.
    #[cfg(engine)]
    pub fn content<N: Scalar>(self, elements: &[N]) -> (impl Iterator<Item = N>, impl Iterator<Item = (u8, usize)>) {
        let (pushed, records) = elements[self.start(elements.len())..].split_at(self.pushed.into());
        let places = records.rchunks_exact(Arrays::<N>::record_len::<usize>()).filter_map(|record| {
            let (&owner, place) = bytemuck::cast_slice::<N, u8>(record).split_first()?;
            (owner != VACANT).then_some((owner, usize::from_ne_bytes(*place.first_chunk()?)))
        });
        (pushed.iter().rev().copied(), places)
    }

    /// Where it starts in a memory of `len` elements.
    fn start(self, len: usize) -> usize {
        len - self.places - usize::from(self.pushed)
    }

    /// How much of that memory the arrays may have.
    pub fn leaves(self, len: usize) -> usize {
        self.start(len).min(self.array_space)
    }
}

impl<N: Scalar> Arrays<'_, N> {
    /// The reserve, and `count` free elements with all of it after them.
    fn extended(&mut self, count: usize) -> Option<(&mut Reserve, &mut [N])> {
        let (used, reserve) = (self.used(), self.reserve.as_mut()?);
        let start = reserve.start(self.elements.len()).checked_sub(count).filter(|&start| start >= used)?;
        Some((reserve, self.elements.get_mut(start..)?))
    }

    pub fn push(&mut self, number: N) -> Result<(), ErrorKind> {
        let Some((reserve, [top, ..])) = self.extended(1) else { return Err(ErrorKind::OutOfMemory) };
        if reserve.pushed == reserve.most_pushed {
            return Err(ErrorKind::TooManyPushed);
        }
        (*top, reserve.pushed) = (number, reserve.pushed + 1);
        Ok(())
    }

    pub fn pop(&mut self) -> Option<N> {
        let (reserve, elements) = self.extended(0)?;
        reserve.pushed = reserve.pushed.checked_sub(1)?;
        elements.first().copied()
    }

    pub fn forget_pushed(&mut self) {
        if let Some(reserve) = self.reserve.as_mut() {
            reserve.pushed = 0;
        }
    }

    /// A record is a program's number and a place.
    const fn record_len<M>() -> usize {
        (1 + size_of::<M>()).div_ceil(size_of::<N>())
    }

    fn records(&mut self) -> &mut [N] {
        let start = self.elements.len() - self.reserve.get().map_or(0, |reserve| reserve.places);
        self.elements.get_mut(start..).unwrap_or_default()
    }

    fn record<M>(&mut self, program: u8) -> Option<(&mut u8, &mut [u8])> {
        let mut rest = self.records();
        loop {
            let (record, after) = rest.split_at_mut_checked(Self::record_len::<M>())?;
            match bytemuck::try_cast_slice_mut(record) {
                Ok([owner, place @ ..]) if *owner == program => return Some((owner, place)),
                _ => rest = after,
            }
        }
    }

    pub fn data_place<M: Pod>(&mut self, program: u8) -> Option<M> {
        bytemuck::try_pod_read_unaligned(self.record::<M>(program)?.1.get(..size_of::<M>())?).ok()
    }

    pub fn forget_data_place<M>(&mut self, program: u8) {
        if let Some((owner, _)) = self.record::<M>(program) {
            *owner = VACANT;
        }
    }

    pub fn forget_data_places(&mut self) {
        self.records().fill(N::ZERO);
    }

    /// Gives `None` if there is no room.
    pub fn keep_data_place<M: Pod>(&mut self, program: u8, place: M) -> Option<()> {
        self.forget_data_place::<M>(program);
        if self.record::<M>(VACANT).is_none() {
            self.add_record(Self::record_len::<M>())?;
        }
        let (owner, room) = self.record::<M>(VACANT)?;
        *owner = program;
        room.iter_mut().zip(bytes_of(&place)).for_each(|(slot, &byte)| *slot = byte);
        Some(())
    }

    /// The pushed numbers move down to make room.
    fn add_record(&mut self, len: usize) -> Option<()> {
        let (reserve, elements) = self.extended(len)?;
        let pushed = usize::from(reserve.pushed);
        for index in 0..=pushed {
            *elements.get_mut(index)? = if index < pushed { *elements.get(index + len)? } else { N::ZERO };
        }
        reserve.places += len;
        Some(())
    }
}
