//! Shows an instruction as its declaration says.

use core::fmt;
use std::{
    format,
    string::{String, ToString},
    vec::Vec,
};

use super::NumberKind;
use crate::bytecode::{ANY_VARIABLE, Declaration, Instruction, Op, VARIABLES};

/// How a builtin is listed unless it says otherwise.
const ALL_FIELDS: &str = "{A}, {b}, {c}";

pub(super) struct Listed<'a> {
    pub instruction: Instruction,
    pub payload: &'a [u8],
    pub number: NumberKind,
    pub has_frames: bool,
    /// The image's descriptors.
    pub imports: &'a [String],
}

impl Listed<'_> {
    fn declaration(&self) -> Option<&'static Declaration> {
        if self.has_frames { self.instruction.framed_declaration() } else { self.instruction.declaration() }
    }

    fn register(&self, index: u8) -> String {
        match index.checked_sub(VARIABLES) {
            _ if self.has_frames => format!("r{index}"),
            Some(temporary) => format!("t{temporary}"),
            None => char::from(b'a' + index).into(),
        }
    }

    /// The operands, with `{name}` in place of each value.
    fn template(&self) -> String {
        match self.declaration() {
            Some(Declaration { listing: Some(listing), .. }) => listing.to_string(),
            _ if self.instruction.op() == Op::BUILTIN && !self.has_frames => ALL_FIELDS.into(),
            Some(declaration) => {
                declaration.operands.iter().map(|name| format!("{{{name}}}")).collect::<Vec<_>>().join(", ")
            }
            None => "{K}".into(),
        }
    }

    /// An operand by its name. `loop`, `number` and `word` are `A`, `K` and `cd` with their meaning.
    fn value(&self, name: &str) -> Option<String> {
        let instruction = self.instruction;
        let is_constant = instruction.op().0 & Op::WITH_CONSTANT != 0;
        Some(match (name, self.number) {
            ("loop", _) if instruction.a == ANY_VARIABLE => String::new(),
            ("A" | "loop", _) => self.register(instruction.a),
            ("B", _) => self.register(instruction.b),
            ("Y", _) if is_constant => instruction.cd.cast_signed().to_string(),
            ("C" | "Y", _) => self.register(instruction.c()),
            ("D", _) => self.register(instruction.d()),
            ("G", _) => instruction.g().to_string(),
            ("b", _) => instruction.b.to_string(),
            ("c", _) => instruction.c().to_string(),
            ("cd", _) => instruction.cd.to_string(),
            ("d", _) if is_constant || instruction.offset() == 0 => String::new(),
            ("d", _) => format!("{:+}", instruction.offset()),
            ("number", NumberKind::F32) => f32::from_bits(instruction.k()).to_string(),
            ("number", NumberKind::I16) => (instruction.k() as i16).to_string(),
            ("K" | "number" | "table", _) => instruction.k().cast_signed().to_string(),
            ("text", _) => format!("{:?}", String::from_utf8_lossy(self.payload)),
            ("word", _) => {
                let name = self.imports.get(usize::from(instruction.cd)).and_then(|import| import.split(':').next());
                name.unwrap_or("?").escape_debug().to_string()
            }
            _ => return None,
        })
    }
}

impl fmt::Display for Listed<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            formatter,
            "{:width$} ",
            self.declaration().map_or("?", |declaration| declaration.name).to_lowercase(),
            width = if self.has_frames { 17 } else { 15 }
        )?;
        self.template().split('{').try_for_each(|part| match part.split_once('}') {
            Some((name, rest)) => write!(formatter, "{}{rest}", self.value(name).as_deref().unwrap_or("?")),
            None => formatter.write_str(part),
        })
    }
}
