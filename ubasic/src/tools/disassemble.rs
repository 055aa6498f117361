//! Looks into an image without running it.

use core::fmt::Write;
use std::{format, string::String, vec::Vec};

use super::{Manifest, NumberKind};
use crate::{
    bytecode::{ANY_VARIABLE, Builtin, Instruction, Op, VARIABLES, WIDTH},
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
            _ = writeln!(listing, "{}", format!("{address:8}  {}", self.describe(instruction, payload)).trim_end());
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

    fn describe(&self, instruction: Instruction, payload: &[u8]) -> String {
        let (op, a, b) = (instruction.op().operation(), register(instruction.a), register(instruction.b));
        let is_constant = instruction.op().0 & Op::WITH_CONSTANT != 0;
        let y = if is_constant { format!("{}", instruction.cd.cast_signed()) } else { register(instruction.c()) };
        let offset = if is_constant || instruction.offset() == 0 {
            String::new()
        } else {
            format!("{:+}", instruction.offset())
        };
        let operands = match op {
            Op::MOVE => format!("{a}, {y}"),
            Op::LOAD => format!("{a}, {b}({y}{offset})"),
            Op::STORE => format!("{b}({a}{offset}), {y}"),
            Op::FOR => format!("{a} to {b} step {y}"),
            _ if op.is_comparison() => format!("{b}, {y}"),
            _ if op.0 < Op::NEXT.0 => format!("{a}, {b}, {y}"),
            Op::NEXT if instruction.a == ANY_VARIABLE => String::new(),
            Op::NEXT | Op::CONSTANT => a,
            Op::RETURN | Op::END_OF_PROGRAM => String::new(),
            Op::PRINT_TEXT | Op::DATA_TEXT => format!("{:?}", String::from_utf8_lossy(payload)),
            Op::TEXT => format!("{a}, {:?}", String::from_utf8_lossy(payload)),
            Op::CALL => {
                let name = self.imports.get(usize::from(instruction.cd)).and_then(|import| import.split(':').next());
                format!("{}, {} from {a}", name.unwrap_or("?").escape_debug(), instruction.b)
            }
            Op::BUILTIN => match instruction.builtin() {
                Builtin::END | Builtin::RESTORE | Builtin::SRAND => String::new(),
                Builtin::DIM => format!("{b}({a})"),
                Builtin::RAND => format!("{a}, {b}"),
                builtin if builtin.0 > Builtin::HANDLER.0 => format!("{a}, {}, {}", instruction.b, instruction.c()),
                _ => a,
            },
            Op::DATA if self.number == NumberKind::F32 => format!("{}", f32::from_bits(instruction.k())),
            _ if self.number == NumberKind::I16 && op == Op::DATA => format!("{}", instruction.k() as i16),
            _ => format!("{}", instruction.k().cast_signed()),
        };
        let name = if op == Op::BUILTIN { instruction.builtin().name() } else { op.name() };
        format!("{:15} {operands}", name.unwrap_or("?").to_lowercase())
    }
}

/// Takes a text that ends in a zero.
fn text(image: &mut Scanner<'_, &[u8]>) -> String {
    let bytes: Vec<u8> = core::iter::from_fn(|| Some(image.take()).filter(|&byte| byte != 0)).collect();
    String::from_utf8_lossy(&bytes).into_owned()
}

fn register(index: u8) -> String {
    match index.checked_sub(VARIABLES) {
        Some(temporary) => format!("t{temporary}"),
        None => char::from(b'a' + index).into(),
    }
}
