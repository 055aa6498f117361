//! An SDHC card in SPI mode, selected by PB4, which can only be read.

use std::collections::VecDeque;

use anyhow::{Result, bail, ensure};

use crate::simulator::{Device, Micros, Pins, pin};

const SELECT: usize = pin('b', 4);
const BLOCK: usize = 512;
const IDLE: u8 = 1;
const START_OF_DATA: u8 = 0xfe;

#[derive(Default)]
pub struct SdCard {
    /// Empty while no card is in.
    image: Vec<u8>,
    /// It is pulled out after sending so many more bytes.
    pub bytes_left: Option<usize>,
    is_selected: bool,
    /// The clocks that it has had unselected, since it has power.
    clocks: u32,
    is_in_spi_mode: bool,
    knows_voltage: bool,
    is_application_command: bool,
    /// When its initialisation ends, once that has begun.
    ready_at: Option<Micros>,
    is_ready: bool,
    command: Vec<u8>,
    answer: VecDeque<u8>,
}

/// The remainder of the bits, times x to the power of `width`, by a polynomial without its highest term.
fn crc(bytes: &[u8], width: u32, polynomial: u16) -> u16 {
    let bits = bytes.iter().flat_map(|byte| (0..8).rev().map(move |bit| u16::from(byte >> bit & 1)));
    bits.fold(0, |sum: u16, bit| sum << 1 ^ ((sum >> (width - 1) & 1 ^ bit) * polynomial)) & u16::MAX >> (16 - width)
}

impl SdCard {
    /// An empty image pulls the card out.
    pub fn insert(&mut self, image: Vec<u8>) {
        *self = Self { image, is_selected: self.is_selected, ..Self::default() };
    }

    fn obey(&mut self, command: &[u8], now: Micros) -> Result<Vec<u8>> {
        let (index, argument) = (command[0] & 0x3f, u32::from_be_bytes(command[1..5].try_into()?));
        ensure!(u16::from(command[5]) == crc(&command[..5], 7, 0x09) << 1 | 1, "CMD{index} has a wrong CRC");
        ensure!(self.is_in_spi_mode || index == 0, "the card gets CMD{index} before CMD0");
        let state = u8::from(!self.is_ready);
        Ok(match (std::mem::take(&mut self.is_application_command), index) {
            (_, 0) => {
                (self.is_in_spi_mode, self.knows_voltage, self.ready_at, self.is_ready) = (true, false, None, false);
                vec![IDLE]
            }
            (_, 8) => {
                self.knows_voltage = true;
                vec![state, 0, 0, command[3], command[4]]
            }
            (_, 55) => {
                self.is_application_command = true;
                vec![state]
            }
            (true, 41) => {
                ensure!(
                    self.knows_voltage && argument >> 30 & 1 != 0,
                    "the host does not say that it knows SDHC cards"
                );
                self.is_ready = now >= *self.ready_at.get_or_insert(now + 100_000.0);
                vec![u8::from(!self.is_ready)]
            }
            (_, 58) => vec![state, if self.is_ready { 0xc0 } else { 0 }, 0xff, 0x80, 0],
            (_, 59) => vec![state],
            (_, 17) if self.is_ready => {
                let Some(block) = self.image.chunks_exact(BLOCK).nth(argument as usize) else {
                    bail!("the card has no block {argument}")
                };
                [&[0][..], &[0xff; 40], &[START_OF_DATA], block, &crc(block, 16, 0x1021).to_be_bytes()].concat()
            }
            _ => bail!("the card gets CMD{index}"),
        })
    }
}

impl Device for SdCard {
    fn update(&mut self, pins: &mut Pins, _: Micros) -> Result<Option<Micros>> {
        self.is_selected = pins.output(SELECT) == Some(false);
        ensure!(self.is_selected || self.answer.is_empty(), "the card is let go in the middle of an answer");
        Ok(None)
    }

    fn exchange(&mut self, byte: u8, hertz: f64, now: Micros) -> Result<Option<u8>> {
        if self.image.is_empty() {
            return Ok(None);
        }
        let is_slow_enough = hertz <= if self.is_ready { 25e6 } else { 400e3 };
        // It may have been put in at any moment, and is deaf until it has woken.
        if !self.is_selected || self.clocks < 74 {
            self.clocks += 8 * u32::from(!self.is_selected && is_slow_enough && byte == 0xff && now >= 1000.0);
            return Ok(None);
        }
        ensure!(is_slow_enough, "the card's clock is {hertz} Hz");
        let answer = self.answer.pop_front();
        if answer.is_none() && (byte & 0xc0 == 0x40 || !self.command.is_empty()) {
            self.command.push(byte);
        }
        if self.command.len() == 6 {
            let command = std::mem::take(&mut self.command);
            self.answer = [vec![0xff; 8], self.obey(&command, now)?].concat().into();
        }
        self.bytes_left = self.bytes_left.map(|left| left.saturating_sub(1));
        if self.bytes_left == Some(0) {
            self.insert(Vec::new());
        }
        Ok(Some(answer.unwrap_or(0xff)))
    }

    fn lose_power(&mut self, _: Micros) {
        let image = std::mem::take(&mut self.image);
        self.insert(image);
    }
}
