//! The serial port, raw at 8N1 and without the system's flow control.

use std::{
    io::{self, ErrorKind},
    path::Path,
    time::{Duration, Instant},
};

use anyhow::{Context, Result, anyhow};
use serial2::{IntoSettings, KeepSettings, SerialPort};

use crate::arguments::PortOptions;

pub const XON: u8 = 0x11;
pub const XOFF: u8 = 0x13;

/// Opening the port resets an Uno, whose bootloader then listens for up to a second.
const RESET: Duration = Duration::from_millis(1600);
/// What comes so soon was sent before that reset, and has waited in the adapter.
const STALE: Duration = Duration::from_millis(400);

pub struct Port {
    serial: SerialPort,
    opened: Instant,
    /// Whether the board has spoken since its reset, and so has left its bootloader.
    has_spoken: bool,
    pub name: String,
    pub baud: u32,
    /// What has come after the last whole line.
    pending: Vec<u8>,
    /// How many bytes have come, and how many of them were no ASCII text.
    pub heard: usize,
    garbled: usize,
}

impl Port {
    pub fn open(PortOptions { port, baud }: &PortOptions) -> Result<Self> {
        let name = port.display().to_string();
        let serial = open_alone(port, *baud).map_err(|error| anyhow!("cannot open {name}: {}", explained(&error)))?;
        let (opened, pending) = (Instant::now(), Vec::new());
        Ok(Self { serial, opened, has_spoken: false, name, baud: *baud, pending, heard: 0, garbled: 0 })
    }

    /// Whether the firmware has the line. What is sent to a bootloader is lost.
    pub fn is_ready(&self) -> bool {
        self.has_spoken || self.opened.elapsed() >= RESET
    }

    /// How long this many bytes take on the line.
    pub fn time_of(&self, bytes: usize) -> Duration {
        Duration::from_secs_f64(bytes as f64 * 10.0 / f64::from(self.baud))
    }

    /// Whether what has come looks like another baud rate.
    pub fn is_garbled(&self) -> bool {
        self.garbled * 3 > self.heard
    }

    pub fn send(&mut self, bytes: &[u8]) -> Result<()> {
        self.serial.write_all(bytes).with_context(|| format!("{} is gone", self.name))
    }

    /// What comes first within `patience`, which is nothing if the board is silent.
    pub fn receive(&mut self, patience: Duration) -> Result<Vec<u8>> {
        let mut buffer = [0; 256];
        self.serial.set_read_timeout(patience.max(Duration::from_millis(1)))?;
        let bytes = match self.serial.read(&mut buffer) {
            Err(error) if matches!(error.kind(), ErrorKind::TimedOut | ErrorKind::Interrupted) => &[],
            Ok(len @ 1..) => &buffer[..len],
            Ok(0) | Err(_) => return Err(anyhow!("{} is gone", self.name)),
        };
        self.has_spoken |= !bytes.is_empty() && self.opened.elapsed() >= STALE;
        self.heard += bytes.len();
        self.garbled += bytes.iter().filter(|byte| !matches!(byte, 8..=13 | 17 | 19 | b' '..=b'~')).count();
        Ok(bytes.to_vec())
    }

    /// The next line, without its end, unless the deadline comes first.
    pub fn line(&mut self, deadline: Instant) -> Result<Option<String>> {
        loop {
            if let Some(end) = self.pending.iter().position(|&byte| byte == b'\n') {
                let line: Vec<u8> =
                    self.pending.drain(..=end).filter(|byte| ![b'\r', b'\n', XON, XOFF].contains(byte)).collect();
                return Ok(Some(String::from_utf8_lossy(&line).into_owned()));
            }
            let Some(patience) = deadline.checked_duration_since(Instant::now()) else { return Ok(None) };
            let bytes = self.receive(patience)?;
            self.pending.extend(bytes);
        }
    }
}

/// Two programs on one port would each get a part of what the board sends.
fn open_alone(path: &Path, baud: u32) -> io::Result<SerialPort> {
    let mut serial = SerialPort::open(path, KeepSettings)?;
    // Windows opens a port for one program only. The lock lasts while any copy of the descriptor is open.
    #[cfg(unix)]
    std::fs::File::from(std::os::fd::AsFd::as_fd(&serial).try_clone_to_owned()?).try_lock()?;
    let mut settings = serial.get_configuration()?;
    baud.apply_to_settings(&mut settings)?;
    serial.set_configuration(&settings)?;
    serial.set_write_timeout(Duration::from_secs(10))?;
    // Unix raises these by itself, and Windows does not. DTR resets an Uno. A virtual port may have neither.
    _ = (serial.set_dtr(true), serial.set_rts(true));
    serial.discard_input_buffer().map(|()| serial)
}

fn explained(error: &io::Error) -> String {
    let ports = SerialPort::available_ports().unwrap_or_default();
    let ports: Vec<_> = ports.iter().map(|port| port.to_string_lossy()).collect();
    match error.kind() {
        ErrorKind::PermissionDenied if cfg!(unix) => format!("{error}. Join the group that owns it, often `dialout`"),
        ErrorKind::WouldBlock | ErrorKind::PermissionDenied | ErrorKind::ResourceBusy => {
            "another program has it open, such as `ubasic monitor`. Close that first".to_owned()
        }
        ErrorKind::NotFound if ports.is_empty() => {
            format!("{error}. No serial port is there: is the board plugged in?")
        }
        ErrorKind::NotFound => format!("{error}. These ports are there: {}", ports.join(", ")),
        _ => format!("{error}. Is it a serial port, and does it have this baud rate?"),
    }
}
