//! `ubasic monitor`.

use std::{
    collections::VecDeque,
    io::{self, IsTerminal, Read, Write},
    sync::mpsc::{self, Receiver, TryRecvError},
    thread,
    time::{Duration, Instant},
};

use anyhow::{Result, ensure};
use crossterm::terminal;

use crate::{
    arguments::PortOptions,
    reporting::{Outcome, note, warn},
    serial::{Port, XOFF, XON},
    terminal::Console,
};

const CTRL_C: u8 = 3;
/// Ctrl-], as in telnet.
const LEAVE: u8 = 0x1d;
/// After piped input, the board is silent for so long before the command ends.
const QUIET: Duration = Duration::from_secs(2);

/// A board that is silent for so long after an XOFF has stopped reading. Filling an EEPROM of 4 KiB takes 14 seconds.
const LONGEST_HOLD: Duration = Duration::from_secs(15);

/// Keys come one by one and unchanged, until this is dropped.
struct RawKeys;

impl Drop for RawKeys {
    fn drop(&mut self) {
        _ = terminal::disable_raw_mode();
    }
}

pub fn monitor(options: &PortOptions) -> Result<Outcome> {
    let mut port = Port::open(options)?;
    let is_typed = io::stdin().is_terminal();
    if is_typed {
        note(format_args!("connected to {} at {} baud; Ctrl-] leaves", port.name, port.baud));
    }
    let raw = is_typed.then(|| terminal::enable_raw_mode().map(|()| RawKeys)).transpose()?;
    let ended = relay(&mut port, is_typed);
    drop(raw);
    if port.is_garbled() {
        warn(format_args!("that was garbage at {} baud: give the firmware's rate with --baud", port.baud));
    }
    ended.map(|()| Outcome::Success)
}

fn keys() -> Receiver<u8> {
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || io::stdin().lock().bytes().map_while(Result::ok).try_for_each(|byte| sender.send(byte)));
    receiver
}

/// Bytes are sent no faster than the line takes them. So the adapter has none queued, and XOFF holds at once.
fn relay(port: &mut Port, is_typed: bool) -> Result<()> {
    let (keys, mut unsent, mut screen) = (keys(), VecDeque::new(), Console::new(io::stdout().lock()));
    let (mut is_held, mut last_shown, mut next_send, mut last_activity) = (false, 0, Instant::now(), Instant::now());
    loop {
        if !port.is_ready() {
            // An XOFF from before the reset has no XON to follow it.
            (is_held, last_activity) = (false, Instant::now());
        }
        let has_ended = loop {
            match keys.try_recv() {
                Ok(LEAVE) if is_typed => return Ok(()),
                // A program that reads no input never sends XON, and must still be broken.
                Ok(CTRL_C) if is_typed => (unsent, is_held) = ([CTRL_C].into(), false),
                Ok(byte) => unsent.push_back(byte),
                Err(error) => break error == TryRecvError::Disconnected,
            }
        };
        if let Some(byte) = unsent.pop_front_if(|_| port.is_ready() && !is_held && Instant::now() >= next_send) {
            port.send(&[byte])?;
            (next_send, last_activity) = (Instant::now() + port.time_of(1), Instant::now());
        }
        if has_ended && unsent.is_empty() && last_activity.elapsed() > QUIET {
            return Ok(());
        }
        ensure!(
            is_typed || !is_held || unsent.is_empty() || last_activity.elapsed() < LONGEST_HOLD,
            "the board has sent XOFF and takes no more, so {} bytes of the input were not sent. Is a program still running?",
            unsent.len()
        );
        let patience = if unsent.is_empty() || is_held { Duration::from_millis(10) } else { port.time_of(1) };
        for byte in port.receive(patience)? {
            last_activity = Instant::now();
            match byte {
                XON | XOFF => is_held = byte == XOFF,
                // A raw terminal does not go back by itself.
                b'\n' if is_typed && last_shown != b'\r' => screen.write_all(b"\r\n")?,
                _ => screen.write_all(&[byte])?,
            }
            last_shown = byte;
        }
        screen.flush()?;
    }
}
