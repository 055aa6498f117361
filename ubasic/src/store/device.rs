//! A store on an `embedded-storage` device.
//!
//! Each program has a slot with two extents and a byte that says which one counts. A save writes to
//! free space and to the other extent, and only then changes that byte.

use embedded_storage::Storage;

use super::{DATA_AREA, LONGEST_NAME, Store, check_data_range};
use crate::error::ErrorKind;

const MAGIC: u8 = 0xb5;
const VERSION: u8 = 1;

const MAGIC_AT: u16 = 0;
const VERSION_AT: u16 = 1;
const AUTOSTART_AT: u16 = 2;
const SLOTS_AT: u16 = 3;
const SLOTS: u8 = 8;
const SLOT_SIZE: u8 = 9;
const RECORDS_AT: u16 = SLOTS_AT + (SLOTS * SLOT_SIZE) as u16;
/// Programs take up to 64 KiB, and the data areas follow.
const DATA_AT: u32 = 1 << 16;
const NO_AUTOSTART: u8 = 0xff;

/// Up to eight programs on a device that can write single bytes, such as an EEPROM.
///
/// Flash cannot: an adapter such as `RmwNorFlashStorage` erases a whole sector for each byte, and a power cut then loses
/// every program. Use [`NorStore`](super::NorStore) there.
///
/// Replacing a program needs room for the old and the new one at once. There are data areas only on
/// a device of 128 KiB or more.
#[derive(Debug)]
pub struct DeviceStore<D> {
    device: D,
    start: u16,
    /// Whether it has 128 KiB or more, whatever its capacity says.
    is_large: bool,
    /// The first failure of the device in this operation.
    failure: Option<ErrorKind>,
}

/// Where a record is: the length of the name, the name, and the program. An empty slot has `len` 0.
#[derive(Clone, Copy)]
struct Extent {
    start: u16,
    len: u16,
}

impl<D: Storage> DeviceStore<D> {
    /// Uses the device from address `start` on, which leaves the bytes before to others. An erased
    /// device is an empty store, and one that holds anything else is refused until it is formatted.
    pub fn new(device: D, start: u16) -> Self {
        Self { device, start, is_large: false, failure: None }
    }

    /// Takes the device to have room for the data areas. Where `usize` has 16 bits, its capacity cannot say so.
    pub fn with_data_areas(self) -> Self {
        Self { is_large: true, ..self }
    }

    /// Gives the device back.
    pub fn into_inner(self) -> D {
        self.device
    }

    /// Makes an empty store of whatever the device holds.
    pub fn format(&mut self) -> Result<(), ErrorKind> {
        self.put(MAGIC_AT, 0);
        (VERSION_AT..RECORDS_AT).for_each(|address| self.put(address, 0));
        self.put(VERSION_AT, VERSION);
        self.put(AUTOSTART_AT, NO_AUTOSTART);
        self.put(MAGIC_AT, MAGIC);
        self.status()
    }

    fn get(&mut self, address: u16) -> u8 {
        let mut byte = [0];
        self.read(address, &mut byte);
        byte[0]
    }

    fn read(&mut self, address: u16, bytes: &mut [u8]) {
        if self.device.read(u32::from(self.start) + u32::from(address), bytes).is_err() {
            self.failure.get_or_insert(ErrorKind::ReadFailed);
        }
    }

    fn put(&mut self, address: u16, byte: u8) {
        self.write(address, &[byte]);
    }

    /// Nothing is written after a failure, so the last step of a save never commits a broken record.
    fn write(&mut self, address: u16, bytes: &[u8]) {
        if self.failure.is_none() && self.device.write(u32::from(self.start) + u32::from(address), bytes).is_err() {
            self.failure = Some(ErrorKind::OutputFailed);
        }
    }

    fn status(&mut self) -> Result<(), ErrorKind> {
        self.failure.take().map_or(Ok(()), Err)
    }

    /// Whether the device holds a store, as opposed to being erased.
    fn is_formatted(&mut self) -> Result<bool, ErrorKind> {
        let (magic, version) = (self.get(MAGIC_AT), self.get(VERSION_AT));
        self.status()?;
        match (magic, version) {
            (MAGIC, VERSION) => Ok(true),
            (0 | 0xff, 0 | 0xff | VERSION) => Ok(false),
            _ => Err(ErrorKind::NotAStore),
        }
    }

    fn slot(number: u8) -> u16 {
        SLOTS_AT + u16::from(number % SLOTS * SLOT_SIZE)
    }

    fn extent(&mut self, number: u8) -> Extent {
        let (slot, mut bytes) = (Self::slot(number), [0; 4]);
        let chosen = self.get(slot) & 1;
        self.read(slot + 1 + u16::from(chosen * 4), &mut bytes);
        let [a, b, c, d] = bytes;
        Extent { start: u16::from_le_bytes([a, b]), len: u16::from_le_bytes([c, d]) }
    }

    /// Makes `extent` the slot's. Whatever a torn write leaves in the last byte chooses one of the two.
    fn commit(&mut self, number: u8, extent: Extent) -> Result<(), ErrorKind> {
        let slot = Self::slot(number);
        let (other, [a, b], [c, d]) = (!self.get(slot) & 1, extent.start.to_le_bytes(), extent.len.to_le_bytes());
        self.write(slot + 1 + u16::from(other * 4), &[a, b, c, d]);
        self.put(slot, other);
        self.status()
    }

    /// The extent of a program's name, and that of the program, which follows it.
    fn parts(&mut self, number: u8) -> Result<[Extent; 2], ErrorKind> {
        if number >= SLOTS || !self.is_formatted()? {
            return Err(ErrorKind::UnknownProgram);
        }
        let Extent { start, len } = self.extent(number);
        let name = Extent { start: start.wrapping_add(1), len: if len == 0 { 0 } else { self.get(start).into() } };
        self.status()?;
        let len =
            len.checked_sub(1).ok_or(ErrorKind::UnknownProgram)?.checked_sub(name.len).ok_or(ErrorKind::NotAStore)?;
        Ok([name, Extent { start: name.start.wrapping_add(name.len), len }])
    }

    fn copy<'b>(&mut self, extent: Extent, buffer: &'b mut [u8]) -> Result<&'b [u8], ErrorKind> {
        let room = buffer.get_mut(..extent.len.into()).ok_or(ErrorKind::OutOfMemory)?;
        self.read(extent.start, room);
        self.status().map(|()| &*room)
    }

    /// The first gap of `len` bytes. In the last gap a record goes to the far end, so that the old and the
    /// new version of a lone program never leave a gap that neither can use.
    fn find_room(&mut self, len: u16) -> Option<u16> {
        let size = u16::try_from(self.device.capacity().saturating_sub(self.start.into())).unwrap_or(u16::MAX);
        let (mut start, mut number) = (RECORDS_AT, 0);
        while number < SLOTS {
            let (end, used) = (start.checked_add(len).filter(|&end| end <= size)?, self.extent(number));
            let used_end = used.start.saturating_add(used.len);
            number += 1;
            if used.len > 0 && used.start < end && start < used_end {
                (start, number) = (used_end, 0);
            }
        }
        let is_last_gap = (0..SLOTS).all(|number| self.extent(number).start < start);
        Some(if is_last_gap && start != RECORDS_AT { size - len } else { start })
    }

    fn data_address(&self, number: u8, offset: usize, len: usize) -> Result<u32, ErrorKind> {
        let area = u32::from(self.start) + DATA_AT + u32::from(number) * DATA_AREA as u32;
        if number >= SLOTS || !self.is_large && (self.device.capacity() as u32) < area + DATA_AREA as u32 {
            return Err(ErrorKind::NoDataArea);
        }
        check_data_range(offset, len).map(|()| area + offset as u32)
    }

    fn erase_data(&mut self, number: u8) -> Result<(), ErrorKind> {
        (0..DATA_AREA)
            .step_by(32)
            .try_for_each(|offset| self.write_data(number, offset, &[0xff; 32]))
            .or_else(|kind| if kind == ErrorKind::NoDataArea { Ok(()) } else { Err(kind) })
    }
}

impl<D: Storage> Store for DeviceStore<D> {
    fn highest(&mut self) -> Result<u8, ErrorKind> {
        Ok(SLOTS - 1)
    }

    fn name<'b>(&mut self, number: u8, buffer: &'b mut [u8; LONGEST_NAME]) -> Result<&'b [u8], ErrorKind> {
        let [name, _] = self.parts(number)?;
        self.copy(Extent { len: name.len.min(LONGEST_NAME as u16), ..name }, buffer)
    }

    fn size(&mut self, number: u8) -> Result<usize, ErrorKind> {
        self.parts(number).map(|[_, program]| program.len.into())
    }

    fn load(&mut self, number: u8, buffer: &mut [u8]) -> Result<usize, ErrorKind> {
        let [_, program] = self.parts(number)?;
        self.copy(program, buffer).map(<[u8]>::len)
    }

    fn save(&mut self, name: &[u8], program: &[u8]) -> Result<u8, ErrorKind> {
        if name.len() > LONGEST_NAME {
            return Err(ErrorKind::StringTooLong);
        }
        if !self.is_formatted()? {
            self.format()?;
        }
        let number = match if name.is_empty() { Ok(0) } else { self.find(name) } {
            Err(ErrorKind::UnknownProgram) => {
                let vacant = (1..SLOTS).find(|&number| self.extent(number).len == 0).ok_or(ErrorKind::StoreFull)?;
                self.erase_data(vacant).map(|()| vacant)?
            }
            found => found?,
        };
        let name_len = name.len() as u16;
        let len = u16::try_from(program.len())
            .ok()
            .and_then(|len| len.checked_add(1 + name_len))
            .ok_or(ErrorKind::StoreFull)?;
        let start = self.find_room(len);
        self.status()?;
        let start = start.ok_or(ErrorKind::StoreFull)?;
        self.put(start, name_len as u8);
        self.write(start + 1, name);
        self.write(start + 1 + name_len, program);
        self.commit(number, Extent { start, len }).map(|()| number)
    }

    fn remove(&mut self, number: u8) -> Result<(), ErrorKind> {
        self.size(number)?;
        if self.autostart()? == Some(number) {
            self.set_autostart(None)?;
        }
        self.commit(number, Extent { start: 0, len: 0 })
    }

    fn autostart(&mut self) -> Result<Option<u8>, ErrorKind> {
        let number = if self.is_formatted()? { self.get(AUTOSTART_AT) } else { NO_AUTOSTART };
        self.status().map(|()| (number < SLOTS).then_some(number))
    }

    fn set_autostart(&mut self, number: Option<u8>) -> Result<(), ErrorKind> {
        number.map_or(Ok(0), |number| self.size(number))?;
        if self.is_formatted()? {
            self.put(AUTOSTART_AT, number.unwrap_or(NO_AUTOSTART));
        }
        self.status()
    }

    fn read_data(&mut self, number: u8, offset: usize, buffer: &mut [u8]) -> Result<(), ErrorKind> {
        let address = self.data_address(number, offset, buffer.len())?;
        self.device.read(address, buffer).map_err(|_| ErrorKind::ReadFailed)
    }

    fn write_data(&mut self, number: u8, offset: usize, bytes: &[u8]) -> Result<(), ErrorKind> {
        let address = self.data_address(number, offset, bytes.len())?;
        self.device.write(address, bytes).map_err(|_| ErrorKind::OutputFailed)
    }
}
