//! Keeps a copy of what `save` replaces and `del` removes.

use std::{
    fs::{self, File},
    io,
    path::{Path, PathBuf},
};

use crate::files::sync_folder;

pub const BACKUP_FOLDER: &str = "ubasic-backup";

/// Copies the files of one program, as `NAME.bas` or else `NAME.2.bas` and so on, and gives the copies.
pub fn keep(store: &Path, files: &[PathBuf]) -> io::Result<Vec<PathBuf>> {
    let folder = store.join(BACKUP_FOLDER);
    fs::create_dir_all(&folder)?;
    let numbered = |file: &PathBuf, count: u32| {
        let (copy, extension) =
            (folder.join(file.file_name().unwrap_or_default()), file.extension().unwrap_or_default());
        if count == 1 { copy } else { copy.with_extension(format!("{count}.{}", extension.display())) }
    };
    let copies = (1..)
        .map(|count| files.iter().map(|file| numbered(file, count)).collect::<Vec<_>>())
        .find(|copies| copies.iter().all(|copy| copy.symlink_metadata().is_err()))
        .unwrap_or_default();
    for (file, copy) in files.iter().zip(&copies) {
        let (mut old, mut new) = (File::open(file)?, File::create_new(copy)?);
        new.set_permissions(old.metadata()?.permissions())?;
        io::copy(&mut old, &mut new)?;
        new.sync_all()?;
    }
    sync_folder(&folder);
    Ok(copies)
}
