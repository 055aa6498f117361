//! The simulated board, with its EEPROM in a file and its pins traced.

use std::{
    path::{PathBuf, absolute},
    time::Duration,
};

use anyhow::{Context, Result, ensure};
use ubasic_avr::{Board, Pin, SimulatedBoard};

use super::{clock::Clock, trace::Trace};
use crate::{
    arguments::WorldOptions,
    files::{self, Kind, ensure_replaceable},
};

/// In virtual time, a loop that only watches the clock would otherwise never end.
const READINGS_PER_MILLISECOND: u32 = 100;

#[derive(Default)]
pub struct DesktopBoard {
    board: SimulatedBoard,
    pub clock: Clock,
    /// The last time that `millis` gave, and how often.
    readings: (u32, u32),
    eeprom_file: Option<PathBuf>,
    is_eeprom_saved: bool,
    trace: Option<Trace>,
}

impl DesktopBoard {
    pub fn new(options: &WorldOptions, clock: Clock) -> Result<Self> {
        let mut board = SimulatedBoard::new();
        options.pin.iter().for_each(|&(pin, level)| _ = board.drive(pin, Some(level)));
        options.adc.iter().for_each(|&(channel, value)| board.adc[usize::from(channel)] = value);
        if let Some(path) = options.eeprom.as_ref().filter(|path| path.exists()) {
            let (bytes, size) = (files::read(path)?, board.eeprom.len());
            ensure!(bytes.len() <= size, "{} has {} bytes, and the EEPROM only {size}", path.display(), bytes.len());
            ensure_replaceable(path, Kind::Eeprom(size))?;
            board.eeprom[..bytes.len()].copy_from_slice(&bytes);
        }
        if let Some(path) = &options.trace {
            ensure_replaceable(path, Kind::Trace)?;
            let is_shared = options.eeprom.as_deref().map(absolute).transpose()? == Some(absolute(path)?);
            ensure!(
                !is_shared || path.exists() && !path.is_file(),
                "--trace and --eeprom both name {}",
                path.display()
            );
        }
        let trace = options
            .trace
            .as_deref()
            .map(|path| Trace::new(path, &board).with_context(|| format!("cannot write {}", path.display())));
        Ok(Self {
            board,
            clock,
            readings: (0, 0),
            eeprom_file: options.eeprom.clone(),
            is_eeprom_saved: true,
            trace: trace.transpose()?,
        })
    }

    /// Brings the files up to date.
    pub fn save(&mut self) -> Result<()> {
        if let Some(path) = self.eeprom_file.as_ref().filter(|_| !self.is_eeprom_saved) {
            files::replace(path, &self.board.eeprom)?;
            self.is_eeprom_saved = true;
        }
        self.trace.as_mut().map_or(Ok(()), Trace::flush)
    }

    /// Ends the trace at the present time, so that a viewer shows the last level's length.
    pub fn finish(&mut self) -> Result<()> {
        if let Some(trace) = &mut self.trace {
            trace.record(self.clock, None);
        }
        self.save()
    }

    fn change(&mut self, pin: Pin, act: impl FnOnce(&mut SimulatedBoard) -> Option<()>) -> Option<()> {
        let before = self.board.level(pin);
        act(&mut self.board)?;
        if let Some(trace) = self.trace.as_mut().filter(|_| self.board.level(pin) != before) {
            trace.record(self.clock, Some((pin, !before)));
        }
        Some(())
    }
}

impl Board for DesktopBoard {
    fn set_direction(&mut self, pin: Pin, is_output: bool) -> Option<()> {
        self.change(pin, |board| board.set_direction(pin, is_output))
    }

    fn write_pin(&mut self, pin: Pin, is_high: bool) -> Option<()> {
        self.change(pin, |board| board.write_pin(pin, is_high))
    }

    fn read_pin(&mut self, pin: Pin) -> Option<bool> {
        self.board.read_pin(pin)
    }

    fn read_adc(&mut self, channel: u8) -> Option<u16> {
        self.board.read_adc(channel)
    }

    fn read_eeprom(&mut self, address: u16) -> Option<u8> {
        self.board.read_eeprom(address)
    }

    fn write_eeprom(&mut self, address: u16, value: u8) -> Option<()> {
        self.is_eeprom_saved = false;
        self.board.write_eeprom(address, value)
    }

    fn millis(&mut self) -> Option<u32> {
        let now = self.clock.now().as_millis() as u32;
        self.readings = (now, if self.readings.0 == now { self.readings.1.saturating_add(1) } else { 1 });
        if matches!(self.clock, Clock::Virtual(_)) && self.readings.1 == READINGS_PER_MILLISECOND {
            self.clock.sleep(Duration::from_millis(1));
        }
        Some(now)
    }
}
