//! Reads the editor's messages. The fuzz target `messages` includes this file, so it uses no other of the command's.

use std::io::{BufRead, Read};

use lsp_server::Message;

/// Each message up to the end of `input`, or why it cannot be read.
///
/// A broken file reaches the server as broken JSON: Neovim passes on bytes that are no UTF-8, and VS Code half a surrogate
/// pair. Such a message is mended and read again.
pub fn messages(mut input: impl BufRead) -> impl Iterator<Item = serde_json::Result<Message>> {
    std::iter::from_fn(move || {
        let body = next_body(&mut input)?;
        Some(serde_json::from_slice(&body).or_else(|_| serde_json::from_slice(&mended(&body))))
    })
}

/// `Message::read` gives no bytes to mend, and it allocates whatever length a header claims.
fn next_body(input: &mut impl BufRead) -> Option<Vec<u8>> {
    let mut length = None;
    for line in input.by_ref().split(b'\n') {
        let line = String::from_utf8_lossy(&line.ok()?).to_ascii_lowercase();
        // What is left of a message with too short a length stands before the next header.
        if let Some((_, number)) = line.rsplit_once("content-length:") {
            length = number.trim().parse::<u64>().ok();
        } else if length.is_some() && line.trim().is_empty() {
            break;
        }
    }
    let mut body = Vec::new();
    let read = input.take(length?).read_to_end(&mut body).ok()?;
    (Some(read as u64) == length).then_some(body)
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
