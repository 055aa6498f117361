//! Writes images.

use embedded_io::Write;

use super::{FLAT, LineEntry, MAGIC, field};
use crate::{
    bytecode::{Instruction, Op, VARIABLES},
    checksum::Checksum,
    compiler::{self, Compiler, Event, Observer, Settings},
    error::{Error, ErrorKind, Position},
    memory::Arena,
    number::Scalar,
    output,
    source::Source,
};

/// Whether an image can say where its errors are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LineTable {
    /// Errors have their line, column and program, for about five bytes a statement.
    Keep,
    /// Errors have only their number.
    Strip,
}

/// With wide numbers, the image is only for an [`Engine`](crate::Engine) and its saved states.
pub(crate) fn write<N: Scalar, S: Source>(
    source: &mut S,
    settings: Settings<'_>,
    scratch: &mut [u8],
    lines: LineTable,
    sink: &mut impl Write,
) -> Result<(), Error> {
    let mut error = ErrorKind::Syntax.into();
    let outcome = compiler::compile::<N, S>(source, &settings, scratch, &mut error).ok_or(error)?;
    let needs = outcome.needs.get().unwrap_or_default();
    let mut arena = Arena { free: scratch };
    let code = arena.take(outcome.len)?;
    let imports = number_imports(code, arena.take_up_to(u8::MAX.into())).ok_or_else(|| {
        Error::detailed(ErrorKind::OutOfMemory, "too many different words for the scratch memory, or more than 255")
    })?;
    let descriptors = imports.iter().filter_map(|&word| settings.vocabulary.entry(word));
    let import_table = descriptors.flat_map(|entry| entry.spelling().bytes().chain([0]));

    // The header gives the line table's size, so the table is made twice: to count it and to write it.
    let mut lines_len = 0;
    line_table::<N, S>(source, settings, lines, &mut |_| lines_len += 1)?;
    let imports_at = field::CODE + code.len();
    let lines_at = imports_at + 1 + import_table.clone().count();
    let offsets = [imports_at, lines_at, lines_at + lines_len].map(|offset| (offset as u32).to_le_bytes());
    let [features @ .., _] = needs.features.to_le_bytes();
    let fields = [FLAT, settings.dialect.code(), N::KIND as u8, needs.registers.max(VARIABLES), needs.variables];

    let (mut sum, mut written) = (Checksum::START, Ok(()));
    let mut put = |byte: u8| {
        sum = sum.with(byte);
        written = written.and_then(|()| output::byte(sink, byte));
    };
    let header = MAGIC.into_iter().chain(fields).chain(features).chain(offsets.into_iter().flatten());
    header.chain(code.iter().copied()).chain([imports.len() as u8]).chain(import_table).for_each(&mut put);
    line_table::<N, S>(source, settings, lines, &mut put)?;
    written.and_then(|()| output::bytes(sink, &sum.bytes()))?;
    Ok(sink.flush().map_err(|_| ErrorKind::OutputFailed)?)
}

/// Renumbers the words in the order of their first use, which no linker can change.
fn number_imports<'a>(code: &mut [u8], imports: &'a mut [u16]) -> Option<&'a [u16]> {
    let (mut address, mut count) = (0, 0);
    while let Some(slot) = code.get_mut(address..).and_then(<[u8]>::first_chunk_mut) {
        let call = Instruction::from_bytes(slot);
        address = call.following(address);
        if call.op() == Op::CALL {
            let import = imports.iter().take(count).position(|&word| word == call.cd).unwrap_or(count);
            *imports.get_mut(import)? = call.cd;
            count = count.max(import + 1);
            Instruction { cd: import as u16, ..call }.write(slot);
        }
    }
    imports.get(..count)
}

/// Compiles again, dry, and gives the bytes of the line table to `put`.
fn line_table<N: Scalar, S: Source>(
    source: &mut S,
    settings: Settings<'_>,
    lines: LineTable,
    put: &mut dyn FnMut(u8),
) -> Result<(), ErrorKind> {
    if lines == LineTable::Strip {
        return Ok(());
    }
    let mut writer = LineWriter { put, last: None, starts_program: false, failure: None };
    let mut compiler = Compiler::<N, S>::new(source, settings, None);
    compiler.report_to(&mut writer);
    compiler.all_programs();
    let failure = compiler.lexer.text.failure;
    writer.flush();
    failure.or(writer.failure).map_or(Ok(()), Err)
}

struct LineWriter<'a> {
    put: &'a mut dyn FnMut(u8),
    /// It is held back, as its statement may still move.
    last: Option<LineEntry>,
    starts_program: bool,
    failure: Option<ErrorKind>,
}

impl LineWriter<'_> {
    fn flush(&mut self) {
        self.last.take().inspect(|entry| entry.encode(&mut self.put));
    }
}

impl Observer for LineWriter<'_> {
    fn observe(&mut self, event: Event<'_>, position: Position, program: &str) {
        match event {
            Event::Program => self.starts_program = true,
            // The first pass found no mistake, so the source has failed or changed since.
            Event::Mistake(_) => self.failure = Some(ErrorKind::ReadFailed),
            Event::Statement { .. } if position.line == 0 => self.failure = Some(ErrorKind::ReadFailed),
            Event::Moved(address) => self.last.iter_mut().for_each(|last| last.address = address),
            Event::Statement { address, .. } => {
                self.flush();
                if core::mem::take(&mut self.starts_program) && !program.is_empty() {
                    LineEntry { address, position: Position::default() }.encode(&mut self.put);
                    program.bytes().filter(|&byte| byte != 0).chain([0]).for_each(&mut self.put);
                }
                self.last = Some(LineEntry { address, position });
            }
            _ => {}
        }
    }
}
