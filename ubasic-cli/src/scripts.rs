//! Between the files of scripts and their texts. It takes the language to tell whether bytes that do not decode stand
//! only in remarks, where they do no harm.

use std::{fs, path::Path, rc::Rc};

use anyhow::{Context, Result};
use ubasic::tools::TokenKind;

use crate::{
    encoding::{Encoding, for_display},
    files::{self, Decoded, Folder, OpenTexts, Unreadable, cannot_read},
    language::Language,
    reporting::note,
    settings::encoding_for,
};

impl Language {
    /// A main script with the loader of its programs, and its own language.
    pub fn open(&self, path: &Path, bytes: &[u8]) -> Result<(Self, Folder)> {
        let text = for_display(&self.text_of(path, bytes)?);
        let language = self.for_script(&text);
        let folder = language.folder(path, text);
        Ok((language, folder))
    }

    /// The loader for a main script in this language.
    pub fn folder(&self, path: &Path, text: impl Into<Rc<str>>) -> Folder {
        let language = self.clone();
        Folder::new(path, text, move |part| Ok(for_display(&language.text_of(part, &files::read(part)?)?)))
    }

    /// The same, but it takes programs with bytes that do not decode, wherever those are, and keeps their stand-ins.
    pub fn lenient_folder(&self, path: &Path, text: impl Into<Rc<str>>) -> Folder {
        let option = self.encoding;
        Folder::new(path, text, move |part| Ok(files::read_text(part, encoding_for(part, option)?)?.text))
    }

    /// The text of a script's file, with stand-ins in its remarks if those do not decode.
    pub fn text_of(&self, path: &Path, bytes: &[u8]) -> Result<String> {
        let decoded = files::decode(bytes, encoding_for(path, self.encoding)?);
        decoded.and_then(|decoded| self.accept(path, decoded)).with_context(|| cannot_read(path))
    }

    /// Gives the text, unless it has bytes that do not decode outside its remarks.
    pub fn accept(&self, path: &Path, decoded: Decoded) -> Result<String, Unreadable> {
        if decoded.undecoded().next().is_some() {
            let text = decoded.text.as_str();
            let tokens = self.for_script(text).analyse(&mut self.lenient_folder(path, text)).tokens;
            let remarks = tokens.into_iter().filter(|token| token.program == 0 && token.kind == TokenKind::Remark);
            decoded.ensure_decoded(&Vec::from_iter(remarks.map(|remark| remark.range)))?;
        }
        Ok(decoded.text)
    }

    /// What to save in `file`. It keeps the encoding and the byte-order mark that it has.
    pub fn bytes_for(&self, file: &Path, text: &str) -> Result<Vec<u8>> {
        let (old, chosen) = (fs::read(file).unwrap_or_default(), encoding_for(file, self.encoding)?);
        let with_mark = || {
            let own = chosen.unless_marked(&old).0;
            note(format_args!("{own} cannot hold this text, so it is saved as UTF-8 with a byte-order mark"));
            Encoding::UTF_8.encode(&format!("\u{feff}{text}"))
        };
        files::encode_in_place_of(&old, chosen, text).or_else(with_mark).context("the text cannot be encoded")
    }
}

/// What an editor has of a script, or else what its file has. This is to look at, and so any bytes will do.
pub fn current_text(path: &Path, real_path: &Path, open: &OpenTexts, option: Option<Encoding>) -> Option<Rc<str>> {
    open.get(real_path).cloned().or_else(|| displayed_text(path, option).map(Rc::from))
}

/// The text of a program that an image names, if it is beside the image and has not changed since.
pub fn source_beside(image: &Path, program: &str, option: Option<Encoding>) -> Option<String> {
    displayed_text(&files::unchanged_source(image, program)?, option)
}

/// A faulty `ubasic.toml` is reported where the script's language is chosen.
fn displayed_text(path: &Path, option: Option<Encoding>) -> Option<String> {
    let encoding = encoding_for(path, option).unwrap_or(Encoding::UTF_8);
    files::read_text(path, encoding).ok().map(|decoded| for_display(&decoded.text))
}
