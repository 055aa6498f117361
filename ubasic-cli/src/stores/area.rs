//! The data area of a script that is run by its file name and is not in the store.
//! docs/store-format.md specifies where it is.

use std::{
    fs,
    path::{Component, Path, PathBuf},
};

use anyhow::{Context, Result};
use ubasic::store::FolderStore;

use crate::{files, reporting::note};

const FOLDER: &str = "ubasic-data";
/// The area of program 0, in a folder store.
const UNNAMED: &str = "_.dat";
const LONGEST_STEM: usize = 40;

/// A folder store of its own, in which the script is program 0.
pub struct ScriptArea {
    folder: PathBuf,
    /// What the script sees until it first writes.
    shared: PathBuf,
    pub store: Option<FolderStore>,
}

impl ScriptArea {
    /// Gives `None` if the script is no file, as when it comes through a pipe.
    pub fn of(script: &Path, store: &Path) -> Option<Self> {
        let script = fs::canonicalize(script).ok().filter(|script| script.is_file())?.with_extension("");
        let way = way_to(&script, &fs::canonicalize(store.join(".")).ok()?);
        let stem: String = script.file_name()?.to_string_lossy().chars().take(LONGEST_STEM).collect();
        let folder = store.join(FOLDER).join(format!("{stem}-{:08x}", crc32fast::hash(way.as_bytes())));
        let own = folder.join(UNNAMED).exists().then(|| FolderStore::open(&folder).ok()).flatten();
        Some(Self { folder, shared: store.join(UNNAMED), store: own })
    }

    /// Makes the area if it is not there yet, as a copy of the shared one.
    pub fn for_writing(&mut self) -> Result<&mut FolderStore> {
        if self.store.is_none() {
            let own = self.folder.join(UNNAMED);
            fs::create_dir_all(&self.folder).with_context(|| format!("cannot make {}", self.folder.display()))?;
            if self.shared.exists() && !own.exists() {
                files::replace(&own, &files::read(&self.shared)?)?;
                note(format_args!(
                    "this script's data is now in {}, copied from {}",
                    own.display(),
                    self.shared.display()
                ));
            }
            self.folder.ancestors().skip(1).take(2).for_each(files::sync_folder);
            self.store = Some(FolderStore::open(&self.folder)?);
        }
        self.store.as_mut().context("the area is not open")
    }
}

/// The relative path, which stays the same when the store and the script move together.
fn way_to(script: &Path, store: &Path) -> String {
    let shared = script.components().zip(store.components()).take_while(|(own, other)| own == other).count();
    let up = store.components().skip(shared).map(|_| Component::ParentDir);
    let parts: Vec<_> =
        up.chain(script.components().skip(shared)).map(|part| part.as_os_str().to_string_lossy()).collect();
    parts.join("/")
}
