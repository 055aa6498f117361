//! Looks into an image without running it.

use core::fmt::Write;
use std::{format, string::String, vec::Vec};

use super::{Manifest, NumberKind, listing::Listed};
use crate::{
    bytecode::{Instruction, WIDTH},
    compiler::Dialect,
    error::{Detail, Error, ErrorKind, Position},
    image::{Image, MAGIC, field},
    interpreter::Builder,
    limits::Limits,
    memory::Arena,
    source::text::Scanner,
};

/// An image whose checksum is right.
#[derive(Clone, Debug)]
pub struct ImageFile<'a> {
    bytes: &'a [u8],
    code: &'a [u8],
    dialect: Dialect,
    number: NumberKind,
    imports: Vec<String>,
}

impl<'a> ImageFile<'a> {
    /// Whether `bytes` start like an image, or are all that is left of one. No script does.
    pub fn is_recognised(bytes: &[u8]) -> bool {
        !bytes.is_empty() && bytes.iter().zip(MAGIC).all(|(&byte, magic)| byte == magic)
    }

    /// Checks the image and reads its header.
    pub fn new(bytes: &'a [u8]) -> Result<Self, Error> {
        let (mut source, mut detail) = (bytes, Detail::NONE);
        let mut image = Scanner::new(&mut source);
        image.check_integrity(&mut detail).map_err(|kind| Error::new(kind.into(), detail))?;
        let (dialect, number) = (Dialect::from_code(image.seek(field::DIALECT)), NumberKind::from_code(image.bump()));
        let (dialect, number) = dialect.zip(number).ok_or(ErrorKind::ImageMismatch)?;
        image.follow(field::IMPORTS);
        let code = bytes.get(field::CODE..image.offset).ok_or(ErrorKind::ImageDamaged)?;
        let imports = (0..image.take()).map(|_| text(&mut image)).collect();
        Ok(Self { bytes, code, dialect, number, imports })
    }

    /// The dialect that it was written in.
    pub fn dialect(&self) -> Dialect {
        self.dialect
    }

    /// The number type that it needs.
    pub fn number(&self) -> NumberKind {
        self.number
    }

    /// Whether the host that wrote `manifest` would load it, as far as that does not depend on its limits.
    pub fn check_for(&self, manifest: &Manifest) -> Result<(), Error> {
        let mut settings = Builder::<i32>::new().limits(Limits::PC).host(manifest).settings()?;
        let mut imports = [0; 2 * 256];
        Image::load(self.bytes, manifest.number(), &mut settings, &mut Arena { free: &mut imports }).map(drop)
    }

    /// The size of its code, without the header and the tables.
    pub fn code_len(&self) -> usize {
        self.code.len()
    }

    /// A listing of the code. `source_line` gives a line of a named program, if the text is at hand.
    pub fn disassemble(&self, mut source_line: impl FnMut(&str, u32) -> Option<String>) -> String {
        let mut listing = format!("; {}, {}, {} bytes of code\n", self.dialect, self.number, self.code.len());
        for (index, descriptor) in self.imports.iter().enumerate() {
            _ = writeln!(listing, "; word {index} is {}", descriptor.escape_debug());
        }
        let mut lines = self.lines().into_iter().peekable();
        let mut address = 0;
        while let Some(instruction) = Instruction::at(self.code, address) {
            while let Some((_, program, line)) = lines.next_if(|&(start, ..)| start <= address) {
                let text = source_line(&program, line).unwrap_or_default();
                _ = writeln!(listing, "{}", format!("{program}:{line}: {}", text.trim()).trim_end());
            }
            let end = instruction.following(address);
            let payload = self.code.get(address + WIDTH..end).unwrap_or_default();
            let listed = Listed { instruction, payload, number: self.number, imports: &self.imports };
            _ = writeln!(listing, "{}", format!("{address:8}  {listed}").trim_end());
            address = end;
        }
        listing
    }

    /// The address, program and number of each source line that has code.
    fn lines(&self) -> Vec<(usize, String, u32)> {
        let mut source = self.bytes;
        let mut image = Scanner::new(&mut source);
        let end = image.offset_at(field::CHECKSUM);
        image.follow(field::LINES);
        let (mut lines, mut program, mut position) = (Vec::new(), String::from("main"), Position::default());
        while image.offset < end {
            let address = image.entry_address();
            image.entry_position(&mut position);
            match position.line {
                0 => program = text(&mut image).chars().take(100).collect(),
                line => lines.push((address, program.clone(), line)),
            }
        }
        lines.dedup_by(|later, earlier| (&later.1, later.2) == (&earlier.1, earlier.2));
        lines
    }
}

/// Takes a text that ends in a zero.
fn text(image: &mut Scanner<'_, &[u8]>) -> String {
    let bytes: Vec<u8> = core::iter::from_fn(|| Some(image.take()).filter(|&byte| byte != 0)).collect();
    String::from_utf8_lossy(&bytes).into_owned()
}
