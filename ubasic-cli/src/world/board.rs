//! The simulated board, with its EEPROM in a file and its pins traced.

use std::{
    fs::File,
    io::{self, BufWriter},
    path::{Path, PathBuf, absolute},
};

use anyhow::{Context, Result, ensure};
use ubasic_avr::{Board, Pin, SimulatedBoard};

use crate::{
    arguments::WorldOptions,
    clock::Clock,
    files,
    kinds::{Kind, ensure_replaceable},
};

#[derive(Default)]
pub struct DesktopBoard {
    board: SimulatedBoard,
    pub clock: Clock,
    eeprom_file: Option<PathBuf>,
    is_eeprom_saved: bool,
    trace: Option<Trace>,
}

struct Trace {
    path: PathBuf,
    writer: vcd::Writer<BufWriter<File>>,
    wires: Vec<(Pin, vcd::IdCode)>,
    /// The time of the last change, in microseconds.
    last: u64,
    written: io::Result<()>,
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
        Ok(Self { board, clock, eeprom_file: options.eeprom.clone(), is_eeprom_saved: true, trace: trace.transpose()? })
    }

    /// Brings the files up to date.
    pub fn save(&mut self) -> Result<()> {
        if let Some(path) = self.eeprom_file.as_ref().filter(|_| !self.is_eeprom_saved) {
            files::replace(path, &self.board.eeprom)?;
            self.is_eeprom_saved = true;
        }
        let Some(trace) = &mut self.trace else { return Ok(()) };
        let written = std::mem::replace(&mut trace.written, Ok(())).and_then(|()| trace.writer.flush());
        written.with_context(|| format!("cannot write {}", trace.path.display()))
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

impl Trace {
    fn new(path: &Path, board: &SimulatedBoard) -> io::Result<Self> {
        let mut writer = vcd::Writer::new(BufWriter::new(File::create(path)?));
        writer.timescale(1, vcd::TimescaleUnit::US)?;
        writer.add_module("board")?;
        let pins = ('a'..='d').flat_map(|port| (0..8).filter_map(move |bit| Pin::new(port, bit)));
        let wires = pins.map(|pin| Ok((pin, writer.add_wire(1, &pin.to_string())?))).collect::<io::Result<Vec<_>>>()?;
        writer.upscope()?;
        writer.enddefinitions()?;
        writer.timestamp(0)?;
        writer.begin(vcd::SimulationCommand::Dumpvars)?;
        wires.iter().try_for_each(|&(pin, wire)| writer.change_scalar(wire, board.level(pin)))?;
        writer.end()?;
        Ok(Self { path: path.to_owned(), writer, wires, last: 0, written: Ok(()) })
    }

    /// Changes are at least a microsecond apart, or a pulse without a `wait` would have no width.
    fn record(&mut self, clock: Clock, change: Option<(Pin, bool)>) {
        self.last = u64::try_from(clock.now().as_micros()).unwrap_or(u64::MAX).max(self.last.saturating_add(1));
        let change =
            change.and_then(|(pin, level)| self.wires.iter().find(|wire| wire.0 == pin).map(|wire| (wire.1, level)));
        if self.written.is_ok() {
            self.written = self
                .writer
                .timestamp(self.last)
                .and_then(|()| change.map_or(Ok(()), |(wire, level)| self.writer.change_scalar(wire, level)));
        }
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
}
