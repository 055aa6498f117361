//! Output that a Windows console takes.

use std::{
    io::{self, IsTerminal, Write},
    string::String,
    vec::Vec,
};

/// Standard output or standard error, for bytes that may not be UTF-8.
///
/// A script can print any byte, and a Windows console fails on those that are no text. There this writes U+FFFD in their
/// place. Any other terminal, a pipe and a file get the bytes as they are.
///
/// ```
/// let mut output = ubasic::FromStd(ubasic::Console::new(std::io::stdout()));
/// ```
#[derive(Debug)]
pub struct Console<W: Write> {
    stream: W,
    takes_only_text: bool,
    /// The start of a character, which the next write may finish.
    unfinished: Vec<u8>,
}

impl<W: Write + IsTerminal> Console<W> {
    /// One that writes to `stream`.
    pub fn new(stream: W) -> Self {
        Self { takes_only_text: cfg!(windows) && stream.is_terminal(), stream, unfinished: Vec::new() }
    }
}

impl<W: Write> Write for Console<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if !self.takes_only_text {
            return self.stream.write(bytes);
        }
        let mut whole = [&self.unfinished, bytes].concat();
        let end = whole.utf8_chunks().last().map_or(&[][..], |last| last.invalid());
        let may_go_on = str::from_utf8(end).is_err_and(|error| error.error_len().is_none());
        self.unfinished = whole.split_off(whole.len() - if may_go_on { end.len() } else { 0 });
        self.stream.write_all(String::from_utf8_lossy(&whole).as_bytes()).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.stream.flush()
    }
}

impl<W: Write> Drop for Console<W> {
    fn drop(&mut self) {
        if !self.unfinished.is_empty() {
            _ = self.stream.write_all("\u{fffd}".as_bytes());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_console_gets_the_same_text_however_the_bytes_are_cut() {
        let bytes = b"\xff\xe4a\xc3\xa4\xf0\x9f\x98\x80\xf0\x9f\n\x80\xe2\x82";
        for len in 1..=bytes.len() {
            let mut shown = Vec::new();
            let mut console = Console { stream: &mut shown, takes_only_text: true, unfinished: Vec::new() };
            bytes.chunks(len).try_for_each(|chunk| console.write_all(chunk).and_then(|()| console.flush())).unwrap();
            drop(console);
            assert_eq!(str::from_utf8(&shown), Ok("\u{fffd}\u{fffd}aä😀\u{fffd}\n\u{fffd}\u{fffd}"));
        }
    }
}
