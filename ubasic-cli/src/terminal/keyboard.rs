//! Standard input, which a script may also look at without waiting; and Ctrl-C.

use std::{
    collections::VecDeque,
    io::{self, BufRead, IsTerminal, Read},
    sync::{
        atomic::{AtomicBool, Ordering},
        mpsc::{self, Receiver, RecvTimeoutError},
    },
    thread,
    time::Duration,
};

use crossterm::{
    event::{self, Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers},
    terminal,
};

use crate::world::keypad;

/// Whether Ctrl-C breaks the script, as opposed to ending the command.
static CATCHES_BREAK: AtomicBool = AtomicBool::new(false);
static IS_BREAK_PENDING: AtomicBool = AtomicBool::new(false);

/// How long the first look at a pipe waits, so that what is already in it counts as typed.
const FIRST_LOOK: Duration = Duration::from_millis(200);
const BETWEEN_LOOKS_AT_BREAK: Duration = Duration::from_millis(20);
const CHUNK: usize = 1 << 13;

pub fn catch_break() -> Result<(), ctrlc::Error> {
    CATCHES_BREAK.store(true, Ordering::Relaxed);
    ctrlc::set_handler(request_break)
}

pub fn request_break() {
    IS_BREAK_PENDING.store(true, Ordering::Relaxed);
}

pub fn is_break_pending() -> bool {
    IS_BREAK_PENDING.load(Ordering::Relaxed)
}

pub fn take_break() -> bool {
    IS_BREAK_PENDING.swap(false, Ordering::Relaxed)
}

#[derive(Default)]
pub struct Keyboard {
    pub typed: VecDeque<u8>,
    /// What a thread reads from a pipe or a file. A terminal gets none, as the line editor needs it too.
    chunks: Option<Receiver<io::Result<Vec<u8>>>>,
    failure: Option<io::Error>,
    pub has_ended: bool,
}

impl Keyboard {
    /// Takes what has come in by now.
    pub fn look(&mut self) {
        if self.chunks.is_none() && io::stdin().is_terminal() {
            self.failure = self.look_at_terminal().err();
        } else if self.typed.is_empty() {
            self.receive(if self.chunks.is_none() { FIRST_LOOK } else { Duration::ZERO });
        }
    }

    fn look_at_terminal(&mut self) -> io::Result<()> {
        terminal::enable_raw_mode()?;
        let event = event::poll(Duration::from_millis(5)).and_then(|is_there| is_there.then(event::read).transpose());
        terminal::disable_raw_mode()?;
        match event? {
            Some(Event::Key(key)) if is_break(key) && !CATCHES_BREAK.load(Ordering::Relaxed) => std::process::exit(130),
            Some(Event::Key(key)) if is_break(key) => request_break(),
            Some(Event::Key(key)) => self.typed.extend(byte_of(key)),
            _ => {}
        }
        Ok(())
    }

    fn receive(&mut self, timeout: Duration) {
        let chunks = self.chunks.get_or_insert_with(|| {
            let (sender, receiver) = mpsc::sync_channel(1);
            thread::spawn(move || {
                let mut chunk = [0; CHUNK];
                let reads = std::iter::repeat_with(|| io::stdin().read(&mut chunk).map(|len| chunk[..len].to_vec()));
                reads.take_while(|read| !read.as_ref().is_ok_and(Vec::is_empty)).try_for_each(|read| sender.send(read))
            });
            receiver
        });
        match chunks.recv_timeout(timeout) {
            Ok(Ok(chunk)) => self.typed.extend(chunk),
            Ok(Err(failure)) => (self.failure, self.has_ended) = (Some(failure), true),
            Err(RecvTimeoutError::Disconnected) => self.has_ended = true,
            Err(RecvTimeoutError::Timeout) => {}
        }
    }

    pub fn has_line(&self) -> bool {
        self.typed.iter().any(|byte| matches!(byte, b'\n' | b'\r'))
    }

    /// Waits until reading a line can start. Gives false if Ctrl-C comes first.
    pub fn wait_for_line(&mut self) -> bool {
        while self.typed.is_empty() && !self.has_ended && !io::stdin().is_terminal() {
            if is_break_pending() {
                return false;
            }
            self.receive(BETWEEN_LOOKS_AT_BREAK);
        }
        true
    }
}

impl BufRead for Keyboard {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        while self.typed.is_empty() && !self.has_ended {
            if self.chunks.is_none() && io::stdin().is_terminal() {
                let mut line = Vec::new();
                self.has_ended = io::stdin().lock().read_until(b'\n', &mut line)? == 0;
                self.typed.extend(line);
            } else {
                self.receive(Duration::MAX);
            }
        }
        self.failure.take().map_or_else(|| self.typed.fill_buf(), Err)
    }

    fn consume(&mut self, amount: usize) {
        self.typed.consume(amount);
    }
}

impl Read for Keyboard {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.fill_buf()?;
        self.typed.read(buffer)
    }
}

pub fn is_break(key: KeyEvent) -> bool {
    key.code == KeyCode::Char('c') && key.modifiers.contains(KeyModifiers::CONTROL)
}

/// What a serial terminal would send for a key.
pub fn byte_of(key: KeyEvent) -> Option<u8> {
    match key.code {
        _ if key.kind == KeyEventKind::Release => None,
        KeyCode::Char(character) => character.try_into().ok(),
        KeyCode::Enter => Some(keypad::RETURN),
        KeyCode::Backspace | KeyCode::Delete => Some(keypad::DELETE),
        KeyCode::Esc => Some(keypad::ESCAPE),
        _ => None,
    }
}
