//! The firmware's side of `ubasic upload`. docs/upload.md specifies the protocol.
//!
//! Each request is a line of text with a checksum, so it passes through a [`Terminal`](crate::shell::Terminal), and noise
//! never makes one. Offer each received line to [`Request::parse`]. A shell serves a request with
//! [`Shell::serve`](crate::shell::Shell::serve), and other firmware with [`Request::serve`], as `examples/firmware/loader` does.

use embedded_io::Write;

use crate::{
    checksum::Checksum,
    error::{Error, ErrorKind, Line},
    flash::rom,
    output,
    store::Store,
};

const HELLO: u8 = b'H';
const WRITE: u8 = b'W';
const SAVE: u8 = b'S';
const VERIFY: u8 = b'V';
const START: u8 = b'R';

/// Firmware that takes uploads.
pub trait Target {
    /// Where programs go.
    type Store: Store + ?Sized;

    /// Whether it runs images. Scripts are offered to any firmware.
    const TAKES_IMAGES: bool;

    /// Whether it has a use for programs with a name. The one without starts at power-up.
    const TAKES_NAMES: bool = false;

    /// The buffer that gathers a program, and the store. Nothing else may change the buffer between requests.
    fn parts(&mut self) -> Result<(&mut [u8], &mut Self::Store), ErrorKind>;

    /// See [`Builder::write_manifest`](crate::Builder::write_manifest).
    fn write_manifest(&mut self, output: &mut impl Write) -> Result<(), Error>;

    /// Whether the first `len` bytes of the buffer would start. Only then are they stored.
    fn check(&mut self, len: usize) -> Result<(), Error>;
}

/// A line from `ubasic upload`, of at most 64 bytes.
#[derive(Clone, Copy, Debug)]
pub struct Request<'a> {
    letter: u8,
    arguments: &'a [u8],
    checksum: &'a [u8; 8],
}

/// The checksum of the line has shown that these are lower-case hex digits.
fn byte_of([high, low]: [u8; 2]) -> u8 {
    let value = |digit: u8| if digit > b'9' { digit.wrapping_sub(b'a' - 10) } else { digit & 15 };
    value(high) << 4 | value(low)
}

fn has_checksum(bytes: &[u8], digits: &[u8; 8]) -> bool {
    let digit = |value: u8| value + if value > 9 { b'a' - 10 } else { b'0' };
    let sum = Checksum::START.with_all(bytes).bytes();
    sum.iter().zip(digits.as_chunks().0).all(|(byte, &[high, low])| high == digit(byte >> 4) && low == digit(byte & 15))
}

impl<'a> Request<'a> {
    /// The request that `line` is, unless it is none or is damaged.
    pub fn parse(line: &'a [u8]) -> Option<Self> {
        let (covered @ &[b'#', letter, ref arguments @ ..], checksum) = line.split_last_chunk()? else { return None };
        has_checksum(covered, checksum).then_some(Self { letter, arguments, checksum })
    }

    pub(crate) fn changes_buffer(self) -> bool {
        matches!(self.letter, WRITE | SAVE | VERIFY)
    }

    /// How many bytes of the buffer it asks to store, if it does.
    pub(crate) fn stored_len(self) -> Option<usize> {
        (self.letter == SAVE).then(|| self.split_number().0)
    }

    /// Whether a name follows the length and the checksum.
    pub(crate) fn has_name(self) -> bool {
        self.arguments.len() > 12
    }

    fn split_number(self) -> (usize, &'a [u8]) {
        match *self.arguments {
            [a, b, c, d, ref rest @ ..] => (u16::from_le_bytes([byte_of([a, b]), byte_of([c, d])]).into(), rest),
            _ => (0, self.arguments),
        }
    }

    /// Does what is asked, and answers. Gives true if the firmware is now to start as it does at power-up.
    ///
    /// No program may run from the first request on, since the buffer changes. What is stored changes only when all of
    /// a program has come and is checked.
    pub fn serve(self, target: &mut impl Target, output: &mut impl Write) -> bool {
        let mut line = 0;
        let kind = self.obey(target, &mut line, output).err().map_or(0, ErrorKind::number);
        // If the answer cannot be sent, the request comes again.
        _ = output::constant(output, rom!("#="));
        _ = output::bytes(output, self.checksum);
        write_numbers([kind.into(), line], output);
        self.letter == START
    }

    #[inline(always)]
    fn obey<T: Target>(self, target: &mut T, line: &mut Line, output: &mut impl Write) -> Result<(), ErrorKind> {
        let (buffer, store) = target.parts()?;
        let (number, rest) = self.split_number();
        // With a constant name, firmware without names links no search for one.
        let program =
            rest.split_first_chunk().map(|(checksum, name)| (checksum, if T::TAKES_NAMES { name } else { &[] }));
        match (self.letter, program) {
            (HELLO, _) => {
                _ = output::constant(output, rom!("ubasic-upload 1"));
                write_numbers(
                    [
                        buffer.len().min(u16::MAX.into()) as Line,
                        Line::from(T::TAKES_IMAGES) + 2 * Line::from(T::TAKES_NAMES),
                    ],
                    output,
                );
                target.write_manifest(output).map_err(|error| error.kind())
            }
            (WRITE, _) => {
                let room = buffer.get_mut(number..).and_then(|room| room.get_mut(..rest.len() / 2));
                let pairs = room.ok_or(ErrorKind::OutOfMemory)?.iter_mut().zip(rest.as_chunks().0);
                pairs.for_each(|(slot, &pair)| *slot = byte_of(pair));
                Ok(())
            }
            (SAVE, Some((checksum, name))) => {
                ensure_whole(buffer, number, checksum)?;
                target.check(number).inspect_err(|error| *line = error.position.line).map_err(|error| error.kind())?;
                let (buffer, store) = target.parts()?;
                if store.save(name, buffer.get(..number).unwrap_or_default())? == 0 {
                    store.set_autostart(Some(0))?;
                }
                Ok(())
            }
            (VERIFY, Some((checksum, name))) => {
                let program = if name.is_empty() { 0 } else { store.find(name)? };
                let len = store.load(program, buffer)?;
                ensure_whole(buffer, if len == number { len } else { usize::MAX }, checksum)
            }
            (START, _) => Ok(()),
            _ => Err(ErrorKind::UnknownStatement),
        }
    }
}

fn ensure_whole(buffer: &[u8], len: usize, checksum: &[u8; 8]) -> Result<(), ErrorKind> {
    if buffer.get(..len).is_some_and(|program| has_checksum(program, checksum)) {
        Ok(())
    } else {
        Err(ErrorKind::ImageDamaged)
    }
}

/// Ends a line with two numbers.
fn write_numbers(numbers: [Line; 2], output: &mut impl Write) {
    for number in numbers {
        _ = (output::byte(output, b' '), output::unsigned(output, number));
    }
    _ = output::byte(output, b'\n');
}
