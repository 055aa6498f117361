//! Reading and writing whole files.

use std::{
    fs::{self, File},
    io::{self, Read, Write},
    path::Path,
};

use anyhow::{Context, Result, ensure};

use crate::{Outcome, decode::decode};

const LARGEST_FILE: u64 = 32 << 20;

pub fn read(path: &Path) -> Result<Vec<u8>> {
    let read = || {
        let (file, mut bytes) = (File::open(path)?, Vec::new());
        // A pipe or a device tells no size, and may never end.
        let is_small = file.metadata()?.len() <= LARGEST_FILE
            && file.take(LARGEST_FILE + 1).read_to_end(&mut bytes)? as u64 <= LARGEST_FILE;
        ensure!(is_small, "it is larger than the limit of {} MiB", LARGEST_FILE >> 20);
        Ok(bytes)
    };
    read().with_context(|| format!("cannot read {}", path.display()))
}

/// A text file, however it was saved.
pub fn read_text(path: &Path) -> Result<String> {
    text_of(path, &read(path)?)
}

pub fn text_of(path: &Path, bytes: &[u8]) -> Result<String> {
    decode(bytes).with_context(|| format!("cannot read {}", path.display()))
}

/// Replaces a file in one step, so that a full disk or a crash leaves the old one.
pub fn replace(path: &Path, bytes: &[u8]) -> Result<()> {
    let write = || -> io::Result<()> {
        let old = fs::metadata(path).ok();
        if old.as_ref().map_or(path.is_symlink(), |old| !old.is_file()) {
            return fs::write(path, bytes);
        }
        let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let mut new = tempfile::Builder::new().make_in(folder, |path| File::create_new(path))?;
        new.as_file_mut().write_all(bytes)?;
        old.map_or(Ok(()), |old| new.as_file().set_permissions(old.permissions()))?;
        new.as_file().sync_all()?;
        new.persist(&target)?;
        // Not every system can sync a folder.
        _ = File::open(folder).and_then(|folder| folder.sync_all());
        Ok(())
    };
    write().with_context(|| format!("cannot write {}", path.display()))
}

/// Writes to standard output, without the panic of `print!`.
pub fn print(text: impl AsRef<[u8]>) -> Result<Outcome> {
    let mut output = io::stdout().lock();
    output.write_all(text.as_ref()).and_then(|()| output.flush()).context("cannot write the output")?;
    Ok(Outcome::Success)
}
