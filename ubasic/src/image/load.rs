//! Checks an image and links it to this host's words.

use super::{FRAMED, MAGIC, NEWEST, field};
use crate::{
    bytecode::framed::{Edition, Layout},
    checksum::Checksum,
    compiler::{Dialect, Settings},
    error::{Ascii, Detail, Error, ErrorKind, Note},
    feature::{DETAILS, FLAT_CODE, Feature, Gated, WORDS},
    memory::Arena,
    number::NumberKind,
    program::{Linked, Seal},
    registry::Vocabulary,
    source::{Source, text::Scanner},
};

/// As much of it as a chain of calls shows.
const LONGEST_PROCEDURE_NAME: usize = 200;

/// A script that runs in place from an image. See [`Builder::load`](crate::Builder::load).
pub struct Image<'m, S> {
    source: S,
    /// The registry's index of each word that the image imports.
    pub(super) imports: &'m [u16],
}

impl<'m, S: Source> Image<'m, S> {
    /// One that is known to be whole, with the registry's index of each word that it imports.
    pub(crate) fn linked(source: S, imports: &'m [u16]) -> Self {
        Self { source, imports }
    }

    /// `sizes` are those of a slot and of a number.
    #[cfg_attr(target_arch = "avr", inline(always))]
    pub(crate) fn load(
        mut source: S,
        (number, sizes): (NumberKind, [usize; 2]),
        settings: &mut Settings<'_>,
        arena: &mut Arena<'m>,
    ) -> Result<Self, Error> {
        let (mut image, mut detail) = (Scanner::new(&mut source), Detail::NONE);
        let mut load = || {
            image.check_integrity(&mut detail)?;
            settings.dialect = image.check_needs(number, settings, &mut detail)?;
            let has_frames = settings.dialect.grammar().has_frames;
            let count = image.count_imports(has_frames);
            let imports = arena.take(if WORDS { count } else { 0 })?;
            imports.iter_mut().try_for_each(|import| image.link(settings.vocabulary, import, &mut detail))?;
            // A slot more makes up for alignment.
            if has_frames
                && let missing @ 1.. =
                    image.memory_needed(sizes).saturating_add(sizes[0]).saturating_sub(arena.free.len())
            {
                return refuse(
                    ErrorKind::OutOfMemory,
                    &mut detail,
                    format_args!("the image needs {missing} more bytes than were lent"),
                );
            }
            Ok(imports)
        };
        let loaded = load();
        // A failed read looks like damage, and is the better cause.
        match image.failure.map_or(loaded, Err) {
            Ok(imports) => Ok(Self { source, imports }),
            Err(kind) => Err(Error::new(kind.into(), detail)),
        }
    }
}

fn refuse<T>(kind: ErrorKind, detail: &mut Detail, text: impl core::fmt::Display) -> Result<T, ErrorKind> {
    detail.set(text);
    Err(kind)
}

impl<S: Source> Scanner<'_, S> {
    /// Checks that this is a whole image of a known version.
    pub(crate) fn check_integrity(&mut self, detail: &mut Detail) -> Result<(), ErrorKind> {
        let [first, second, third, fourth] = MAGIC;
        if self.seek(0) != first || self.bump() != second || self.bump() != third || self.bump() != fourth {
            return Err(ErrorKind::NotAnImage);
        }
        let version = self.bump();
        if version > NEWEST {
            return refuse(
                ErrorKind::ImageTooNew,
                detail,
                format_args!("its format is {version}; this build reads {NEWEST}"),
            );
        }
        let last = self.offset_at(field::CHECKSUM).saturating_add(size_of::<Checksum>() - 1);
        if version == 0 || last < field::CODE || self.source.byte(last) == Err(ErrorKind::EndOfInput) {
            return refuse(ErrorKind::ImageDamaged, detail, "it is cut short, or its header is wrong");
        }
        let mut sum = Checksum::START.with(self.seek(0));
        while self.offset != last && self.failure.is_none() {
            sum = sum.with(self.bump());
        }
        if sum == Checksum::WHOLE { Ok(()) } else { refuse(ErrorKind::ImageDamaged, detail, "its checksum is wrong") }
    }

    fn check_needs(
        &mut self,
        number: NumberKind,
        settings: &Settings<'_>,
        detail: &mut Detail,
    ) -> Result<Dialect, ErrorKind> {
        let has_frames = Feature::Procedures.is_on() && self.seek(field::VERSION) == FRAMED;
        let dialect = Dialect::from_code(self.seek(field::DIALECT));
        let is_runnable = |dialect: &Dialect| dialect.grammar().has_frames == has_frames && (has_frames || FLAT_CODE);
        let Some(dialect) = dialect.filter(is_runnable) else {
            return refuse(ErrorKind::ImageMismatch, detail, "this build lacks its dialect");
        };
        if self.bump() != number as u8 {
            return refuse(ErrorKind::ImageMismatch, detail, format_args!("this host computes with {number}"));
        }
        if self.bump() > settings.registers && !has_frames {
            return refuse(ErrorKind::TooComplex, detail, "the image needs more temporaries than the limits give");
        }
        if self.bump() > settings.variables {
            return refuse(ErrorKind::UnknownVariable, detail, "the image needs more variables than the limits give");
        }
        let unknown = if has_frames { 0 } else { Feature::SecondEdition.bit() };
        let [low, middle, high, _] = (settings.vocabulary.features() & !unknown).to_le_bytes();
        let missing = [self.bump() & !low, self.bump() & !middle, self.bump() & !high];
        if missing[0] | missing[1] | missing[2] == 0 {
            return Ok(dialect);
        }
        let missing = u32::from_le_bytes([missing[0], missing[1], missing[2], 0]);
        if cfg!(feature = "error-texts")
            && let Some(&feature) =
                Feature::ALL.iter().find(|feature| feature.bit() & missing & !Feature::SecondEdition.bit() != 0)
        {
            detail.set_missing(feature);
        }
        Err(ErrorKind::FeatureOff)
    }

    /// Finds the word with the descriptor that is next, and moves past that.
    #[cfg_attr(target_arch = "avr", inline(never))]
    fn link(&mut self, vocabulary: Vocabulary<'_>, import: &mut u16, detail: &mut Detail) -> Result<(), ErrorKind> {
        let (start, mut linked) = (self.offset, Err(ErrorKind::ImportMissing));
        for (index, entry) in vocabulary.entries() {
            let (mut byte, mut descriptor) = (self.seek(start), entry.spelling());
            while byte == descriptor.take() {
                // The name has matched. A word of that name and the right shape is the one.
                if byte == b':' && linked == Err(ErrorKind::ImportMissing) {
                    linked = Err(ErrorKind::ImportChanged);
                } else if byte == 0 {
                    *import = index;
                    linked = match linked {
                        Err(ErrorKind::ImportChanged) if entry.suits_state() => Ok(()),
                        Err(ErrorKind::ImportChanged) => Err(ErrorKind::WrongState),
                        _ => Err(ErrorKind::NameClash),
                    };
                    break;
                }
                byte = self.bump();
            }
        }
        if linked.is_err() {
            let name = Note::<{ DETAILS as usize * 40 }>::of(
                (start..).map(|offset| self.peek(offset)).take_while(|&byte| byte != b':'),
            );
            detail.set(format_args!("`{}`", Ascii(name.bytes().iter().copied())));
        }
        self.seek(start);
        self.skip_text();
        linked
    }
}

impl<S: Source> Linked for Image<'_, S> {
    type Code = S;
    const START: usize = field::CODE;

    fn code(&mut self) -> &mut S {
        &mut self.source
    }

    fn import(&self, word: u16) -> Option<u16> {
        self.imports.get(usize::from(word)).copied()
    }

    /// Its checksum.
    fn seal(&mut self) -> Option<Seal> {
        let mut image = Scanner::new(&mut self.source);
        image.follow(field::CHECKSUM);
        let seal = Seal([(); 4].map(|()| image.take()));
        image.failure.is_none().then_some(seal)
    }

    fn take_reads(&mut self) -> usize {
        0
    }

    #[cfg_attr(target_arch = "avr", inline(never))]
    fn locate(&mut self, address: usize, error: &mut Error) {
        let mut image = Scanner::new(&mut self.source);
        let end = image.offset_at(field::CHECKSUM);
        image.follow(field::LINES);
        while image.offset < end && image.entry_address() <= address && image.failure.is_none() {
            image.entry_position(&mut error.position);
            if error.position.starts_procedure() {
                image.skip_text();
            } else if error.position.line == 0 {
                error.program = image.program_name();
            }
        }
    }

    #[cfg(feature = "alloc")]
    fn procedure_at(&mut self, address: usize) -> alloc::string::String {
        let (mut image, mut position, mut name) = (Scanner::new(&mut self.source), Default::default(), 0..0);
        let end = image.offset_at(field::CHECKSUM);
        image.follow(field::LINES);
        while image.offset < end && image.entry_address() <= address && image.failure.is_none() {
            image.entry_position(&mut position);
            if position.line == 0 {
                let start = image.offset;
                image.skip_text();
                name = if position.starts_procedure() { start..image.offset - 1 } else { name };
            }
        }
        let name: alloc::vec::Vec<u8> = name.take(LONGEST_PROCEDURE_NAME).map(|offset| image.peek(offset)).collect();
        alloc::string::String::from_utf8_lossy(&name).into()
    }

    fn layout(&mut self) -> Layout {
        let mut image = Scanner::new(&mut self.source);
        let catch_table = Gated::new(if Feature::Trapping.is_on() { image.offset_at(field::CATCH_TABLE) } else { 0 });
        let late_features = if cfg!(feature = "float") { image.seek(field::FEATURES + 2) } else { 0 };
        let edition = Gated::new(Edition::of(u32::from(late_features) << 16));
        Layout {
            globals: image.offset_at(field::GLOBALS),
            largest_frame: image.seek(field::REGISTERS),
            catch_table,
            edition,
        }
    }
}
