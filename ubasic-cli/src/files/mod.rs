//! Reading and writing whole files.

mod decode;
mod encode;
mod folder;
mod kinds;
mod stamps;

use std::{
    fs::{self, File},
    io::{self, Read, Write},
    path::{Path, PathBuf},
};

use anyhow::{Context, Result, ensure};
pub use decode::{Decoded, Unreadable, decode};
pub use encode::{encode_in_place_of, encode_like};
pub use folder::{Folder, OpenTexts, Script, find_program, folder_of, unchanged_source};
pub use kinds::{Kind, ensure_replaceable};
pub use stamps::{Look, Stamps};

use crate::encoding::Encoding;

const LARGEST_FILE: u64 = 32 << 20;

pub fn read(path: &Path) -> Result<Vec<u8>> {
    let read = || {
        let file = File::open(path)?;
        ensure_small(file.metadata()?.len())?;
        // A pipe or a device tells no size, and may never end.
        read_limited(file)
    };
    read().with_context(|| cannot_read(path))
}

/// Whether the command line means standard input by this name.
pub fn is_standard_input(path: &Path) -> bool {
    path == Path::new("-")
}

pub fn is_named_as_script(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("bas"))
}

/// What tells one file from another, also before it is saved for the first time.
pub fn real_path(path: &Path) -> PathBuf {
    let in_real_folder = || Some(fs::canonicalize(path.parent()?).ok()?.join(path.file_name()?));
    fs::canonicalize(path).ok().or_else(in_real_folder).unwrap_or_else(|| path.to_owned())
}

/// A script or an image, from a file or from standard input.
pub fn read_script(path: &Path) -> Result<Vec<u8>> {
    if is_standard_input(path) { read_limited(io::stdin()).context("cannot read standard input") } else { read(path) }
}

fn read_limited(source: impl Read) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    ensure_small(source.take(LARGEST_FILE + 1).read_to_end(&mut bytes)? as u64)?;
    Ok(bytes)
}

fn ensure_small(size: u64) -> Result<()> {
    ensure!(size <= LARGEST_FILE, "it is larger than the limit of {} MiB", LARGEST_FILE >> 20);
    Ok(())
}

/// See [`decode`].
pub fn read_text(path: &Path, chosen: Encoding) -> Result<Decoded> {
    decode(&read(path)?, chosen).with_context(|| cannot_read(path))
}

pub fn cannot_read(path: &Path) -> String {
    format!("cannot read {}", path.display())
}

pub fn replace(path: &Path, bytes: &[u8]) -> Result<()> {
    ubasic::replace_file(path, bytes).with_context(|| format!("cannot write {}", path.display()))
}

/// Makes the names in a folder last, on a system that can.
pub fn sync_folder(folder: &Path) {
    _ = File::open(folder).and_then(|folder| folder.sync_all());
}

/// Writes to standard output, without the panic of `print!`.
pub fn print(text: impl AsRef<[u8]>) -> Result<()> {
    let mut output = ubasic::Console::new(io::stdout().lock());
    output.write_all(text.as_ref()).and_then(|()| output.flush()).context("cannot write the output")
}
