//! The loader of the first release, which has no protocol. It takes raw bytes up to an image's end or a Ctrl-D, checks that
//! they start, and answers `stored` or an error. A second of silence ends a transfer, with error 31.

use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail};
use ubasic::tools::ImageFile;

use super::{
    Port,
    answers::{self, Answer, Firmware},
};

const SILENCE: Duration = Duration::from_secs(1);
const END_OF_SCRIPT: u8 = 4;

pub struct FirstLoader;

impl FirstLoader {
    pub fn firmware() -> Result<Firmware> {
        let manifest = include_str!("first-loader.manifest").parse()?;
        Ok(Firmware { manifest, room: 456, takes_images: true, takes_names: false })
    }

    /// No script has a line 0.
    pub(super) fn has_given_up(line: &str) -> bool {
        line.contains("error 31 at sourceline: 0 ")
    }

    /// If it has given up so soon, that was on an earlier greeting, and it still gathers the last.
    pub(super) fn settle(port: &mut Port, asked: Instant) -> Result<()> {
        if asked.elapsed() < SILENCE {
            let deadline = Instant::now() + 5 * SILENCE;
            while port.line(deadline)?.is_some_and(|line| !Self::has_given_up(&line)) {}
        }
        Ok(())
    }

    /// The loader checks an image's checksum itself. It cannot read a program back.
    pub fn store(port: &mut Port, program: &[u8], progress: &mut impl FnMut(usize)) -> Result<Answer> {
        let bytes =
            if ImageFile::is_recognised(program) { program.to_vec() } else { [program, &[END_OF_SCRIPT]].concat() };
        let (most, last) = bytes.split_at(bytes.len() - 1);
        for (offset, piece) in (0..).step_by(16).zip(most.chunks(16)) {
            port.send(piece).context("cut off, so what the board has stored is unchanged")?;
            port.pass_over(port.time_of(piece.len()))?;
            progress(offset + piece.len());
        }
        // The old program has stopped by now, so nothing that it has printed can pass for the answer.
        port.pass_over(SILENCE / 5)?;
        port.send(last)?;
        progress(program.len());
        let deadline = Instant::now() + 10 * SILENCE;
        while let Some(line) = port.line(deadline)? {
            if let Some(answer) = answers::of_first_loader(&line) {
                return Ok(answer);
            }
        }
        bail!("the board no longer answers, and has its old program or the new one")
    }
}
