//! The PC's side of docs/upload.md.

use std::time::{Duration, Instant};

use anyhow::{Context, Result, anyhow, bail, ensure};
use ubasic::ErrorKind;

use super::{
    Port,
    answers::{self, Answer, Firmware},
};
use crate::reporting::note;

/// How long each greeting is given. pahlbasic's controller listens for a second and a half after a reset.
const GREETINGS_MILLIS: [u64; 6] = [1250, 1250, 1250, 1250, 1250, 5000];
const PATIENCE: Duration = Duration::from_secs(1);
const TRIES: usize = 4;
/// With that, a request has 62 characters.
const PIECE: usize = 24;
/// It drops what is left of a line, and breaks a shell's program.
const CTRL_C: &str = "\x03";

fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

fn checksum(bytes: &[u8]) -> String {
    hex(&crc32fast::hash(bytes).to_le_bytes())
}

struct Request {
    line: String,
    /// What its answer starts with.
    mark: String,
}

impl Request {
    fn new(text: &str) -> Self {
        let sum = checksum(format!("#{text}").as_bytes());
        Self { line: format!("#{text}{sum}\r"), mark: format!("#={sum} ") }
    }

    fn answer_in(&self, line: &str) -> Option<Answer> {
        answers::after(&self.mark, line)
    }

    fn ask_once(&self, port: &mut Port, patience: Duration) -> Result<Option<Answer>> {
        port.send(self.line.as_bytes())?;
        let deadline = Instant::now() + patience + port.time_of(2 * self.line.len());
        while let Some(line) = port.line(deadline)? {
            if let Some(answer) = self.answer_in(&line) {
                return Ok(Some(answer));
            }
        }
        port.send(CTRL_C.as_bytes()).map(|()| None)
    }

    /// A damaged request gets no answer, so it is sent again.
    fn ask(&self, port: &mut Port) -> Result<Answer> {
        let answer = (0..TRIES).find_map(|_| self.ask_once(port, PATIENCE).transpose());
        answer.context("the board no longer answers")?
    }
}

/// Waits out the reset, stops the board's program, and learns what the board is.
pub fn greet(port: &mut Port) -> Result<Firmware> {
    while !port.is_ready() {
        port.receive(Duration::from_millis(10))?;
    }
    let hello = Request::new("H");
    for (attempt, millis) in GREETINGS_MILLIS.into_iter().enumerate() {
        if attempt == 2 {
            note("no answer yet. If the board's program has locked the break key, press its reset button now");
        }
        port.send(format!("{CTRL_C}{}", hello.line).as_bytes())?;
        let (asked, mut description) = (Instant::now(), Vec::new());
        let mut deadline = asked + Duration::from_millis(millis) + port.time_of(80);
        while let Some(line) = port.line(deadline)? {
            if let Some(answer) = hello.answer_in(&line) {
                answer.map_err(|refusal| anyhow!("the board takes no upload: {refusal}"))?;
                match Firmware::described_by(&description)? {
                    Some(firmware) => return Ok(firmware),
                    None => break,
                }
            } else if let Some((_, rest)) = line.split_once("ubasic-upload ") {
                description = vec![rest.to_owned()];
                deadline = Instant::now() + PATIENCE + port.time_of(255);
            } else if line.starts_with("word ") || (1..5).contains(&description.len()) || line == "end" {
                deadline = deadline.max(Instant::now() + PATIENCE + port.time_of(255)).min(asked + 60 * PATIENCE);
                description.push(line);
            }
        }
    }
    let Port { name, baud, .. } = &*port;
    ensure!(!port.is_garbled(), "{name} sends garbage at {baud} baud: give the firmware's rate with --baud");
    ensure!(
        port.heard == 0,
        "the firmware on {name} sends text, but takes no upload: flash the loader or the shell again, from this release. \
         The program in its EEPROM will still start"
    );
    bail!("no board answers on {name} at {baud} baud: check --baud, and that it runs the loader or a shell")
}

impl Port {
    /// Sends, stores and verifies a program. `progress` is told how many bytes the board has.
    pub fn store(&mut self, name: &str, program: &[u8], progress: &mut impl FnMut(usize)) -> Result<Answer> {
        let described = format!("{}{}{name}", hex(&u16::try_from(program.len())?.to_le_bytes()), checksum(program));
        // An EEPROM byte takes 3.4 ms, and flash may have to be erased first.
        let saving_time = 10 * PATIENCE + Duration::from_millis(5) * program.len() as u32;
        for _ in 0..3 {
            for (offset, piece) in (0u16..).step_by(PIECE).zip(program.chunks(PIECE)) {
                let answer = Request::new(&format!("W{}{}", hex(&offset.to_le_bytes()), hex(piece))).ask(self);
                let cut = || {
                    format!(
                        "cut off after {offset} of {} bytes, so what the board has stored is unchanged",
                        program.len()
                    )
                };
                if let refused @ Err(_) = answer.with_context(cut)? {
                    return Ok(refused);
                }
                progress(usize::from(offset) + piece.len());
            }
            let cut = "cut off while storing, so the board has its old program or the new one";
            // Saving twice could need room for two, so a lost answer is made up for by verifying.
            let saved = Request::new(&format!("S{described}")).ask_once(self, saving_time).context(cut)?;
            match saved {
                // A reset has taken some of it.
                Some(Err(refusal)) if refusal.is(ErrorKind::ImageDamaged) => {}
                Some(refused @ Err(_)) => return Ok(refused),
                _ if Request::new(&format!("V{described}")).ask(self).context(cut)?.is_ok() => return Ok(Ok(())),
                _ => {}
            }
        }
        bail!("three times, the board did not have what was sent: check its supply, and whether its memory is worn out")
    }

    /// Has the board start its program again.
    pub fn end_upload(&mut self) -> Result<()> {
        Request::new("R").ask(self).map(drop)
    }
}
