//! What the records of the current bank add up to, and how a change joins them.

use embedded_storage::nor_flash::NorFlash;

use super::{
    bank::{AUTOSTART, Bank, DATA, Found, Head, PROGRAM, REMOVAL, Record},
    region::{ERASED, Region},
};
use crate::{error::ErrorKind, store::DATA_AREA};

pub const PROGRAMS: u8 = 32;
/// How much of a record's content is copied at once.
const PIECE: usize = 256;

/// A record that is to be written. Its content is the two parts, one after the other.
pub struct Change<'a> {
    pub head: Head,
    pub parts: [&'a [u8]; 2],
}

impl<'a> Change<'a> {
    pub fn new(kind: u8, number: u8, detail: usize, parts: [&'a [u8]; 2]) -> Self {
        let len = u32::try_from(parts[0].len().saturating_add(parts[1].len())).unwrap_or(u32::MAX);
        Self { head: Head { kind, number, detail: detail as u16, len }, parts }
    }

    fn write<F: NorFlash>(&self, region: &mut Region<F>, bank: Bank, address: u32) -> Result<(), ErrorKind> {
        bank.write(region, Record { address, head: self.head }, |region, writer| {
            self.parts.iter().try_for_each(|part| writer.push(region, part))
        })
    }
}

#[derive(Clone, Copy, Debug, Default)]
struct Entry {
    /// The address of the program's record, or 0.
    address: u32,
    name_len: u8,
    len: u32,
    /// The address of the first record of its data, and how far the data reaches.
    data_from: u32,
    data_len: u16,
}

impl Entry {
    fn program(self, number: u8) -> Option<Record> {
        let head = Head { kind: PROGRAM, number, detail: self.name_len.into(), len: self.len };
        (self.address != 0).then_some(Record { address: self.address, head })
    }

    /// The head of a record with all of the data.
    fn data(self, number: u8) -> Option<Head> {
        (self.data_len > 0).then_some(Head { kind: DATA, number, detail: 0, len: self.data_len.into() })
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
enum Tail {
    /// The bank has no header yet.
    Unclaimed,
    Open,
    /// A write was cut off, or the flash writes other units than the bank has.
    Closed,
}

#[derive(Debug)]
pub struct Log {
    bank: Bank,
    /// Where the last whole record ends.
    end: u32,
    tail: Tail,
    /// Whether there is damage between the records.
    has_gaps: bool,
    entries: [Entry; PROGRAMS as usize],
    pub autostart: Option<u8>,
}

impl Log {
    pub fn open<F: NorFlash>(region: &mut Region<F>) -> Result<Self, ErrorKind> {
        let (bank, tail) = match Bank::find(region)? {
            Found::Bank(bank) => (bank, if bank.unit == Region::<F>::UNIT { Tail::Open } else { Tail::Closed }),
            Found::NoBank { is_erased } => {
                (Bank::first(region), if is_erased { Tail::Unclaimed } else { Tail::Closed })
            }
        };
        let (end, entries) = (bank.first_record(), [Entry::default(); _]);
        let mut log = Self { bank, end, tail, has_gaps: false, entries, autostart: None };
        while !region.is_erased(log.end..bank.end.min(log.end + 4))? {
            let Some(record) = bank.next_whole(region, log.end..bank.end)? else {
                log.tail = Tail::Closed;
                break;
            };
            log.has_gaps |= record.address != log.end;
            log.end = record.address + record.head.size(bank.unit);
            log.note(record);
        }
        Ok(log)
    }

    fn note(&mut self, Record { address, head }: Record) {
        let entry = self.entries.get_mut(usize::from(head.number));
        let reach = head.len.saturating_add(head.detail.into());
        match (head.kind, entry) {
            (PROGRAM, Some(entry)) if u32::from(head.detail) <= head.len.min(u8::MAX.into()) => {
                *entry = Entry { address, name_len: head.detail as u8, len: head.len, ..*entry };
            }
            (DATA, Some(entry)) if reach <= DATA_AREA as u32 && (entry.address != 0 || head.number == 0) => {
                entry.data_from = if entry.data_len == 0 { address } else { entry.data_from };
                entry.data_len = entry.data_len.max(reach as u16);
            }
            (REMOVAL, Some(entry)) => {
                *entry = Entry::default();
                self.autostart.take_if(|&mut number| number == head.number);
            }
            (AUTOSTART, entry) => self.autostart = entry.filter(|entry| entry.address != 0).map(|_| head.number),
            _ => {}
        }
    }

    pub fn program(&self, number: u8) -> Result<Record, ErrorKind> {
        self.entries.get(usize::from(number)).and_then(|entry| entry.program(number)).ok_or(ErrorKind::UnknownProgram)
    }

    pub fn ensure_whole<F: NorFlash>(&self, region: &mut Region<F>, record: Record) -> Result<(), ErrorKind> {
        if self.bank.is_whole(region, record)? { Ok(()) } else { Err(ErrorKind::ReadFailed) }
    }

    /// Lays each record of the program's data over `buffer`, from the oldest on.
    pub fn read_data<F: NorFlash>(
        &self,
        region: &mut Region<F>,
        (number, offset): (u8, usize),
        buffer: &mut [u8],
    ) -> Result<(), ErrorKind> {
        buffer.fill(ERASED);
        let entry = self.entries.get(usize::from(number)).filter(|entry| usize::from(entry.data_len) > offset);
        let mut address = entry.map_or(self.end, |entry| entry.data_from);
        while address < self.end {
            let next = match self.has_gaps {
                true => self.bank.next_whole(region, address..self.end)?,
                false => self.bank.record_at(region, address)?,
            };
            let record @ Record { head, .. } = next.ok_or(ErrorKind::ReadFailed)?;
            if let (DATA, true, Some((room, skipped))) =
                (head.kind, head.number == number, overlap(head, offset, buffer))
            {
                self.ensure_whole(region, record)?;
                region.read(record.content().start + skipped as u32, room)?;
            }
            address = record.address + head.size(self.bank.unit);
        }
        Ok(())
    }

    /// Appends `change`, or moves to the other bank with it. Unless it gives true, the log must be opened anew.
    pub fn apply<F: NorFlash>(&mut self, region: &mut Region<F>, change: &Change<'_>) -> Result<bool, ErrorKind> {
        let (address, head) = (self.end, change.head);
        self.note(Record { address, head });
        // So the next move always has room, and a full store wears nothing out.
        let next = self.bank.successor(region);
        if self.live_size(next.unit) > next.end - next.first_record() {
            return Err(ErrorKind::StoreFull);
        }
        if self.tail == Tail::Unclaimed {
            self.tail = if self.bank.write_header(region).is_ok() { Tail::Open } else { Tail::Closed };
        }
        let end = address.saturating_add(head.size(self.bank.unit));
        let has_room =
            self.tail == Tail::Open && !self.has_gaps && end <= self.bank.end && region.is_erased(address..end)?;
        // A torn word can read as erased and still refuse each write, until its bank is erased.
        if has_room && change.write(region, self.bank, address).is_ok() {
            self.end = end;
            return Ok(true);
        }
        self.move_to(next, region, change).map(|()| false)
    }

    /// The bytes that a move would write. The record for autostart always has its room.
    fn live_size(&self, unit: u32) -> u32 {
        let heads = self.entries.iter().flat_map(|entry| [entry.program(0).map(|record| record.head), entry.data(0)]);
        let autostart = Change::new(AUTOSTART, 0, 0, [&[]; 2]).head;
        heads.flatten().chain([autostart]).fold(0, |sum, head| sum.saturating_add(head.size(unit)))
    }

    /// Copies what counts. `change` has been noted, as if it stood at the end. The old bank counts until the last write.
    fn move_to<F: NorFlash>(&self, next: Bank, region: &mut Region<F>, change: &Change<'_>) -> Result<(), ErrorKind> {
        region.erase(next.range())?;
        let mut end = next.first_record();
        let mut place = |head: Head| {
            end += head.size(next.unit);
            Record { address: end - head.size(next.unit), head }
        };
        for (number, entry) in (0..).zip(&self.entries) {
            match entry.program(number) {
                Some(record) if record.address == self.end => change.write(region, next, place(record.head).address)?,
                Some(record) => {
                    self.ensure_whole(region, record)?;
                    copy(region, next, place(record.head), |region, offset, piece| {
                        region.read(record.content().start + offset, piece)
                    })?;
                }
                None => {}
            }
            if let Some(head) = entry.data(number) {
                copy(region, next, place(head), |region, offset, piece| {
                    self.read_data(region, (number, offset as usize), piece)?;
                    let is_changed = change.head.kind == DATA && change.head.number == number;
                    if let Some((room, skipped)) = overlap(change.head, offset as usize, piece).filter(|_| is_changed) {
                        room.iter_mut()
                            .zip(change.parts[0].iter().skip(skipped))
                            .for_each(|(slot, &byte)| *slot = byte);
                    }
                    Ok(())
                })?;
            }
        }
        if let Some(number) = self.autostart {
            let autostart = Change::new(AUTOSTART, number, 0, [&[]; 2]);
            autostart.write(region, next, place(autostart.head).address)?;
        }
        next.write_header(region)
    }
}

/// Writes a record whose content `read` gives, piece by piece.
fn copy<F: NorFlash>(
    region: &mut Region<F>,
    bank: Bank,
    record: Record,
    mut read: impl FnMut(&mut Region<F>, u32, &mut [u8]) -> Result<(), ErrorKind>,
) -> Result<(), ErrorKind> {
    bank.write(region, record, |region, writer| {
        let mut buffer = [0; PIECE];
        (0..record.head.len).step_by(PIECE).try_for_each(|offset| {
            let piece = buffer.get_mut(..(record.head.len - offset).min(PIECE as u32) as usize).unwrap_or_default();
            read(region, offset, piece)?;
            writer.push(region, piece)
        })
    })
}

/// The part of `buffer`, which holds data from `offset` on, that a record of data covers; and where in its content that starts.
fn overlap(head: Head, offset: usize, buffer: &mut [u8]) -> Option<(&mut [u8], usize)> {
    let start = usize::from(head.detail);
    let end = start.checked_add(head.len as usize).filter(|&end| end <= DATA_AREA)?.min(offset + buffer.len());
    let room = buffer.get_mut(start.saturating_sub(offset)..end.checked_sub(offset)?)?;
    (!room.is_empty()).then_some((room, offset.saturating_sub(start)))
}
