//! The headers of the two banks, and their records. docs/store-format.md specifies them.

use core::ops::Range;

use embedded_storage::nor_flash::NorFlash;

use super::region::{ERASED, Region, WRITE_BLOCK, Writer};
use crate::{checksum::Checksum, error::ErrorKind};

const MAGIC: [u8; 4] = *b"\x89uBN";
const VERSION: u8 = 1;
const FIELDS: usize = 16;
const CHECKSUM: u32 = 4;
const HEADER: u32 = FIELDS as u32 + CHECKSUM;
const HEAD: u32 = 8;

/// What a record does.
pub const PROGRAM: u8 = 1;
pub const DATA: u8 = 2;
pub const REMOVAL: u8 = 3;
pub const AUTOSTART: u8 = 4;

/// The start of a record.
#[derive(Clone, Copy, Debug)]
pub struct Head {
    pub kind: u8,
    pub number: u8,
    /// For a program the length of its name, and for data its offset.
    pub detail: u16,
    pub len: u32,
}

impl Head {
    /// The bytes that the whole record takes.
    pub fn size(self, unit: u32) -> u32 {
        self.len.saturating_add(HEAD + CHECKSUM).checked_next_multiple_of(unit).unwrap_or(u32::MAX)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Record {
    pub address: u32,
    pub head: Head,
}

impl Record {
    pub fn content(self) -> Range<u32> {
        self.address + HEAD..self.address + HEAD + self.head.len
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Bank {
    start: u32,
    pub end: u32,
    generation: u32,
    pub unit: u32,
}

/// What a region holds.
pub enum Found {
    Bank(Bank),
    /// Nothing, or a first header that was cut off.
    NoBank {
        is_erased: bool,
    },
}

impl Bank {
    pub fn first<F: NorFlash>(region: &Region<F>) -> Self {
        Self { start: 0, end: region.bank_size, generation: 0, unit: Region::<F>::UNIT }
    }

    pub fn successor<F: NorFlash>(self, region: &Region<F>) -> Self {
        let start = region.bank_size - self.start;
        Self {
            start,
            end: start + region.bank_size,
            generation: self.generation.wrapping_add(1),
            ..Self::first(region)
        }
    }

    pub fn range(self) -> Range<u32> {
        self.start..self.end
    }

    pub fn first_record(self) -> u32 {
        self.start + HEADER.next_multiple_of(self.unit)
    }

    /// Finds the newer of the banks that have a whole header.
    pub fn find<F: NorFlash>(region: &mut Region<F>) -> Result<Found, ErrorKind> {
        match [Self::at(region, 0)?, Self::at(region, region.bank_size)?] {
            [Some(first), Some(second)] => {
                let is_second_newer = second.generation.wrapping_sub(first.generation).cast_signed() > 0;
                Ok(Found::Bank(if is_second_newer { second } else { first }))
            }
            [Some(bank), None] | [None, Some(bank)] => Ok(Found::Bank(bank)),
            [None, None] => Self::find_none(region),
        }
    }

    /// Once a first header has been begun, the other bank is ours too, and may hold what a cut has left of it.
    fn find_none<F: NorFlash>(region: &mut Region<F>) -> Result<Found, ErrorKind> {
        let (fields, mut found) = (Self::first(region).fields(), [0; HEADER as usize]);
        if !region.read_unless_torn(0, &mut found)? {
            let is_begun = region.is_erased(Self::first(region).first_record()..region.bank_size)?;
            return if is_begun { Ok(Found::NoBank { is_erased: false }) } else { Err(ErrorKind::NotAStore) };
        }
        let wanted = fields.into_iter().chain(Checksum::START.with_all(&fields).bytes());
        let is_begun = wanted.zip(found).all(|(wanted, found)| wanted & !found == 0);
        let is_erased = found == [ERASED; _];
        let rest = HEADER..region.bank_size * if is_erased { 2 } else { 1 };
        if is_begun && region.is_erased(rest)? { Ok(Found::NoBank { is_erased }) } else { Err(ErrorKind::NotAStore) }
    }

    fn at<F: NorFlash>(region: &mut Region<F>, start: u32) -> Result<Option<Self>, ErrorKind> {
        let mut header = [0; HEADER as usize];
        let is_readable = region.read_unless_torn(start, &mut header)?;
        if !is_readable || !header.starts_with(&MAGIC) || Checksum::START.with_all(&header) != Checksum::WHOLE {
            return Ok(None);
        }
        let [_, _, _, _, _, _, low, high, _, _, _, _, a, b, c, d, ..] = header;
        let (unit, generation) = (u16::from_le_bytes([low, high]).into(), u32::from_le_bytes([a, b, c, d]));
        let bank = Self { start, end: start + region.bank_size, generation, unit };
        let is_known = header.starts_with(&bank.fields()) && unit.is_power_of_two() && unit <= WRITE_BLOCK as u32;
        if is_known { Ok(Some(bank)) } else { Err(ErrorKind::NotAStore) }
    }

    fn fields(self) -> [u8; FIELDS] {
        let kind = [VERSION, 0, self.unit as u8, (self.unit >> 8) as u8];
        bytemuck::cast([MAGIC, kind, (self.end - self.start).to_le_bytes(), self.generation.to_le_bytes()])
    }

    /// Makes this the bank that counts.
    pub fn write_header<F: NorFlash>(self, region: &mut Region<F>) -> Result<(), ErrorKind> {
        let mut writer = Writer::new(self.start, Checksum::START);
        writer.push(region, &self.fields())?;
        writer.finish(region)
    }

    /// A record's checksum covers its place, so that what a program happens to hold never passes for a record.
    fn seed(self, address: u32) -> Checksum {
        Checksum::START.with_all(&self.generation.to_le_bytes()).with_all(&address.to_le_bytes())
    }

    /// Writes a record, whose content `fill` pushes.
    pub fn write<F: NorFlash>(
        self,
        region: &mut Region<F>,
        Record { address, head }: Record,
        fill: impl FnOnce(&mut Region<F>, &mut Writer) -> Result<(), ErrorKind>,
    ) -> Result<(), ErrorKind> {
        let (mut writer, [low, high]) = (Writer::new(address, self.seed(address)), head.detail.to_le_bytes());
        writer.push(region, [[head.kind, head.number, low, high], head.len.to_le_bytes()].as_flattened())?;
        fill(region, &mut writer)?;
        writer.finish(region)
    }

    /// The record that seems to start at `address`.
    pub fn record_at<F: NorFlash>(self, region: &mut Region<F>, address: u32) -> Result<Option<Record>, ErrorKind> {
        let (room, mut bytes) = (self.end.saturating_sub(address), [ERASED; HEAD as usize]);
        if room < HEAD || !region.read_unless_torn(address, &mut bytes)? {
            return Ok(None);
        }
        let [kind, number, low, high, len @ ..] = bytes;
        let head = Head { kind, number, detail: u16::from_le_bytes([low, high]), len: u32::from_le_bytes(len) };
        Ok(((PROGRAM..=AUTOSTART).contains(&kind) && head.size(self.unit) <= room).then_some(Record { address, head }))
    }

    pub fn is_whole<F: NorFlash>(self, region: &mut Region<F>, record: Record) -> Result<bool, ErrorKind> {
        let mut sum = self.seed(record.address);
        let is_readable =
            region.visit(record.address..record.content().end + CHECKSUM, |piece| sum = sum.with_all(piece))?;
        Ok(is_readable && sum == Checksum::WHOLE)
    }

    /// The first whole record that starts in `range`.
    pub fn next_whole<F: NorFlash>(
        self,
        region: &mut Region<F>,
        range: Range<u32>,
    ) -> Result<Option<Record>, ErrorKind> {
        for address in range.step_by(self.unit as usize) {
            if let Some(record) = self.record_at(region, address)?
                && self.is_whole(region, record)?
            {
                return Ok(Some(record));
            }
        }
        Ok(None)
    }
}
