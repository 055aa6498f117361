//! Looks into an image without running it.

use core::fmt::Write;
use std::{format, string::String, vec::Vec};

use super::{Manifest, NumberKind, listing::Listed};
use crate::{
    bytecode::{Instruction, WIDTH, framed::FIRST_ADDRESS},
    compiler::Dialect,
    error::{Ascii, Detail, Error, ErrorKind, Position},
    feature::Feature,
    image::{FRAMED, Image, MAGIC, field},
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
        let has_frames = dialect.grammar().has_frames;
        if has_frames != (image.seek(field::VERSION) == FRAMED) {
            return Err(ErrorKind::ImageMismatch.into());
        }
        let code = bytes.get(field::CODE..image.offset_at(field::IMPORTS)).ok_or(ErrorKind::ImageDamaged)?;
        let imports = (0..image.count_imports(has_frames)).map(|_| text(&mut image)).collect();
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
        Image::load(self.bytes, (manifest.number(), [0; 2]), &mut settings, &mut Arena { free: &mut imports }).map(drop)
    }

    /// The size of its code, without the header and the tables.
    pub fn code_len(&self) -> usize {
        self.code.len()
    }

    /// What a host must lend a modern image, besides the [overhead](Limits::overhead) of its limits, and which features
    /// it must have; as the end of a sentence. Strings, recursion and the arrays of procedures take further memory.
    pub fn needs(&self) -> Option<impl core::fmt::Display + use<>> {
        let mut source = self.dialect.grammar().has_frames.then_some(self.bytes)?;
        let mut image = Scanner::new(&mut source);
        let number = match self.number {
            NumberKind::I16 => 2,
            NumberKind::I32 | NumberKind::F32 => 4,
            NumberKind::I64 | NumberKind::F64 => 8,
        };
        let [avr, arm, pc] = [2, 4, 8].map(|address: usize| {
            let slot = address.max(number);
            image.memory_needed([slot, number]).saturating_add(slot + 2 * self.imports.len())
        });
        let bits = u32::from_le_bytes([image.seek(field::FEATURES), image.bump(), image.bump(), 0]);
        let needed = Feature::ALL.iter().filter(|feature| feature.bit() & bits != 0);
        let features = needed.map(|feature| format!("{}", Ascii(feature.name()))).collect::<Vec<_>>().join(", ");
        Some(format!(
            "needs {avr} bytes of memory on an AVR, {arm} on a 32-bit chip and {pc} on a PC, with the features {features}"
        ))
    }

    /// A listing of the code. `source_line` gives a line of a named program, if the text is at hand.
    pub fn disassemble(&self, mut source_line: impl FnMut(&str, u32) -> Option<String>) -> String {
        let mut listing = format!("; {}, {}, {} bytes of code\n", self.dialect, self.number, self.code.len());
        for (index, descriptor) in self.imports.iter().enumerate() {
            _ = writeln!(listing, "; word {index} is {}", descriptor.escape_debug());
        }
        self.needs().into_iter().for_each(|needs| _ = writeln!(listing, "; it {needs}"));
        let (mut lines, has_frames) = (self.lines().into_iter().peekable(), self.dialect.grammar().has_frames);
        let mut address = if has_frames { FIRST_ADDRESS } else { 0 };
        while let Some(instruction) = Instruction::at(self.code, address) {
            while let Some((_, program, line)) = lines.next_if(|&(start, ..)| start <= address) {
                if line == 0 {
                    _ = writeln!(listing, "; procedure {}", program.escape_debug());
                    continue;
                }
                let text = source_line(&program, line).unwrap_or_default();
                _ = writeln!(listing, "{}", format!("{program}:{line}: {}", text.trim()).trim_end());
            }
            let end = if has_frames { instruction.following_framed(address) } else { instruction.following(address) };
            let payload = self.code.get(address + WIDTH..end).unwrap_or_default();
            let listed = Listed { instruction, payload, number: self.number, has_frames, imports: &self.imports };
            _ = writeln!(listing, "{}", format!("{address:8}  {listed}").trim_end());
            address = end;
        }
        listing
    }

    /// The address, program and number of each source line that has code; and with line 0, each procedure's name.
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
                0 if position.starts_procedure() => {
                    lines.extend(Some((address, text(&mut image), 0)).filter(|(_, name, _)| !name.is_empty()));
                }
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
