//! Writes the changes of pins for a waveform viewer.

use std::{
    fs::File,
    io::{self, BufWriter},
    path::{Path, PathBuf},
};

use anyhow::{Context, Result};
use ubasic_avr::{Pin, SimulatedBoard};

use super::clock::Clock;

pub struct Trace {
    path: PathBuf,
    writer: vcd::Writer<BufWriter<File>>,
    wires: Vec<(Pin, vcd::IdCode)>,
    /// The time of the last change, in microseconds.
    last: u64,
    written: io::Result<()>,
}

impl Trace {
    pub fn new(path: &Path, board: &SimulatedBoard) -> io::Result<Self> {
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
    pub fn record(&mut self, clock: Clock, change: Option<(Pin, bool)>) {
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

    /// Brings the file up to date, and gives the first failure since the last call.
    pub fn flush(&mut self) -> Result<()> {
        let written = std::mem::replace(&mut self.written, Ok(())).and_then(|()| self.writer.flush());
        written.with_context(|| format!("cannot write {}", self.path.display()))
    }
}
