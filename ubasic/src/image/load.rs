//! Checks an image and links it to this host's words.

use super::{Checksum, Cursor, MAGIC, VERSION, field};
use crate::{
    Dialect, Error, ErrorKind, Source,
    compiler::Settings,
    error::{Ascii, Detail, Note},
    feature::{Feature, WORDS},
    memory::Arena,
    number::NumberKind,
    program::Linked,
    registry::Vocabulary,
};

/// A script that runs in place from an image. See [`Builder::load`](crate::Builder::load).
pub struct Image<'m, S> {
    source: S,
    /// The registry's index of each word that the image imports.
    imports: &'m [u16],
}

impl<'m, S: Source> Image<'m, S> {
    #[inline(always)]
    pub(crate) fn load(mut source: S, number: NumberKind, settings: &mut Settings<'_>, arena: &mut Arena<'m>) -> Result<Self, Error> {
        let (mut cursor, mut detail) = (Cursor::new(&mut source, 0), Note::EMPTY);
        let imports = cursor
            .check_integrity(&mut detail)
            .and_then(|()| cursor.check_needs(number, settings, &mut detail))
            .and_then(|()| cursor.link(settings.vocabulary, arena, &mut detail));
        match imports {
            Ok(imports) => Ok(Self { source, imports }),
            Err(kind) => Err(Error { detail, ..kind.into() }),
        }
    }
}

#[inline(always)]
fn refuse<T>(kind: ErrorKind, detail: &mut Detail, text: impl core::fmt::Display) -> Result<T, ErrorKind> {
    detail.set(text);
    Err(kind)
}

impl<S: Source> Cursor<'_, S> {
    /// Checks that this is a whole image of a known version.
    #[inline(always)]
    pub(crate) fn check_integrity(&mut self, detail: &mut Detail) -> Result<(), ErrorKind> {
        let [first, second, third, fourth] = MAGIC;
        if self.byte() != first || self.byte() != second || self.byte() != third || self.byte() != fourth {
            return Err(self.failure.unwrap_or(ErrorKind::NotAnImage));
        }
        let version = self.byte();
        if version > VERSION {
            return refuse(ErrorKind::ImageTooNew, detail, format_args!("its format is {version}; this build reads {VERSION}"));
        }
        let len = self.offset_at(field::CHECKSUM).saturating_add(size_of::<Checksum>());
        let mut sum = Checksum::START;
        self.offset = 0;
        while self.offset < len && self.failure.is_none() {
            sum = sum.with(self.byte());
        }
        match self.failure {
            Some(ErrorKind::ImageDamaged) => refuse(ErrorKind::ImageDamaged, detail, "it is cut short"),
            None if sum != Checksum::WHOLE || version == 0 => refuse(ErrorKind::ImageDamaged, detail, "its checksum is wrong"),
            _ => self.status(),
        }
    }

    /// The dialect, if this build has it.
    #[inline(always)]
    pub(crate) fn dialect(&mut self) -> Option<Dialect> {
        Dialect::from_code(self.byte_at(field::DIALECT))
    }

    #[inline(always)]
    fn check_needs(&mut self, number: NumberKind, settings: &mut Settings<'_>, detail: &mut Detail) -> Result<(), ErrorKind> {
        let (dialect, image_number, registers, variables) = (self.dialect(), self.byte(), self.byte(), self.byte());
        let missing = u32::from_le_bytes([self.byte(), self.byte(), self.byte(), 0]) & !Feature::ENABLED;
        self.status()?;
        let Some(dialect) = dialect else { return refuse(ErrorKind::ImageMismatch, detail, "this build lacks its dialect") };
        settings.dialect = dialect;
        if image_number != number as u8 {
            return refuse(ErrorKind::ImageMismatch, detail, format_args!("this host computes with {number}"));
        }
        if missing != 0 {
            let name = core::fmt::from_fn(|formatter| {
                let feature = Feature::ALL.iter().find(|feature| feature.bit() & missing != 0);
                formatter.write_str(feature.map_or("unknown", |feature| feature.name()))
            });
            return refuse(ErrorKind::FeatureOff, detail, format_args!("needs the `{name}` feature"));
        }
        if registers > settings.registers {
            return refuse(ErrorKind::TooComplex, detail, "the image needs more temporaries than the limits give");
        }
        if variables > settings.variables {
            return refuse(ErrorKind::UnknownVariable, detail, "the image needs more variables than the limits give");
        }
        Ok(())
    }

    #[inline(always)]
    fn link<'m>(&mut self, vocabulary: Vocabulary<'_>, arena: &mut Arena<'m>, detail: &mut Detail) -> Result<&'m [u16], ErrorKind> {
        self.offset = self.offset_at(field::IMPORTS);
        let count = if WORDS { self.byte() } else { 0 };
        let imports = arena.take(count.into())?;
        for import in imports.iter_mut() {
            let start = self.offset;
            let found = self.resolve(vocabulary);
            self.status()?;
            *import = found.inspect_err(|_| {
                self.offset = start;
                let name = Detail::of(core::iter::from_fn(|| Some(self.byte()).filter(|&byte| byte != b':')));
                detail.set(format_args!("`{}`", Ascii(name.bytes().iter().copied())));
            })?;
        }
        Ok(imports)
    }

    /// Finds the word with the descriptor that is next, and moves past that.
    #[inline(always)]
    fn resolve(&mut self, vocabulary: Vocabulary<'_>) -> Result<u16, ErrorKind> {
        let start = self.offset;
        let (mut found, mut is_named) = (None, false);
        for (index, mut entry) in vocabulary.entries() {
            self.offset = start;
            while let byte = self.byte()
                && byte == entry.descriptor.take()
            {
                is_named |= byte == b':';
                if byte != 0 {
                    continue;
                }
                if !entry.suits_state {
                    return Err(ErrorKind::WrongState);
                }
                if found.replace(index).is_some() {
                    return Err(ErrorKind::NameClash);
                }
                break;
            }
        }
        self.offset = start;
        while self.byte() != 0 {}
        found.ok_or(if is_named { ErrorKind::ImportChanged } else { ErrorKind::ImportMissing })
    }
}

impl<S: Source> Linked for Image<'_, S> {
    type Code = S;
    const START: usize = field::CODE;

    #[inline(always)]
    fn code(&mut self) -> &mut S {
        &mut self.source
    }

    #[inline(always)]
    fn import(&self, word: u16) -> Option<u16> {
        self.imports.get(usize::from(word)).copied()
    }

    #[inline(always)]
    fn locate(&mut self, address: usize, error: &mut Error) {
        let mut cursor = Cursor::new(&mut self.source, 0);
        let end = cursor.offset_at(field::CHECKSUM);
        cursor.offset = cursor.offset_at(field::LINES);
        while cursor.offset < end {
            let entry = cursor.line_entry();
            if entry.address > address || cursor.failure.is_some() {
                break;
            }
            error.position = entry.position;
            if entry.position.line == 0 {
                error.program = cursor.program_name();
            }
        }
    }
}
