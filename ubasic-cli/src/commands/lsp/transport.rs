//! Reads the editor's messages. The fuzz target `messages` includes this file, so it uses no other of the command's.

use std::io::{self, BufRead, ErrorKind, Read};

use lsp_server::Message;

/// Each message up to the end of `input`, or why it cannot be read.
///
/// A broken file reaches the server as broken JSON: Neovim passes on bytes that are no UTF-8, and VS Code half a surrogate
/// pair. Such a message is mended and read again.
pub fn messages(input: impl BufRead) -> impl Iterator<Item = io::Result<Message>> {
    let mut input = Recorder { input, read: Vec::new() };
    std::iter::from_fn(move || {
        input.read = Vec::new();
        match Message::read(&mut input) {
            Err(error) if error.kind() == ErrorKind::InvalidData && !input.read.is_empty() => {
                Some(Message::read(&mut mended(&input.read).as_slice()).ok().flatten().ok_or(error))
            }
            read => read.ok().flatten().map(Ok),
        }
    })
}

/// Of the same length, and with each character at the same position.
fn mended(message: &[u8]) -> Vec<u8> {
    let chunks = message.utf8_chunks();
    let mut bytes: Vec<u8> =
        chunks.flat_map(|chunk| chunk.valid().bytes().chain(chunk.invalid().iter().map(|_| b'?'))).collect();
    let mut at = 0;
    while at < bytes.len() {
        at += match (escaped_unit(&bytes[at..]), bytes.get(at + 6..).and_then(escaped_unit)) {
            (Some(0xd800..0xdc00), Some(0xdc00..0xe000)) => 12,
            (Some(0xd800..0xe000), _) => {
                bytes[at..at + 6].copy_from_slice(br"\ufffd");
                6
            }
            _ => 1 + usize::from(bytes[at] == b'\\'),
        };
    }
    bytes
}

fn escaped_unit(bytes: &[u8]) -> Option<u16> {
    u16::from_str_radix(str::from_utf8(bytes.strip_prefix(br"\u")?.get(..4)?).ok()?, 16).ok()
}

struct Recorder<R> {
    input: R,
    read: Vec<u8>,
}

impl<R: BufRead> Read for Recorder<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.input.read(buffer).inspect(|&len| self.read.extend(&buffer[..len]))
    }
}

impl<R: BufRead> BufRead for Recorder<R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        self.input.fill_buf()
    }

    fn consume(&mut self, amount: usize) {
        // With nothing to take, there may be nothing in the buffer, and a look would wait for more.
        if amount > 0
            && let Ok(buffer) = self.input.fill_buf()
        {
            self.read.extend(&buffer[..amount]);
        }
        self.input.consume(amount);
    }
}
