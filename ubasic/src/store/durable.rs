//! Writes files so that a crash, a full disk or another writer leaves the old content or the new.

use core::{
    sync::atomic::{AtomicUsize, Ordering},
    time::Duration,
};
use std::{
    format,
    fs::{self, File, TryLockError},
    io::{self, Write},
    path::{Path, PathBuf},
};

/// As many as Linux follows.
const MOST_LINKS: usize = 40;

/// Replaces a file in one step. It keeps its permissions, and a symbolic link keeps leading to it.
pub(super) fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let target = link_target(path)?;
    let (new, mut file) = create_beside(&target)?;
    let mut write = || {
        fs::metadata(&target).map_or(Ok(()), |old| file.set_permissions(old.permissions()))?;
        file.write_all(bytes)?;
        file.sync_all()?;
        fs::rename(&new, &target)
    };
    write().inspect_err(|_| _ = fs::remove_file(&new))?;
    sync_folder_of(&target)
}

/// Where the links from `path` on lead, whether or not a file is there.
fn link_target(path: &Path) -> io::Result<PathBuf> {
    let follow = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    let last = core::iter::successors(Some(path.to_path_buf()), follow).take(MOST_LINKS).last();
    last.filter(|last| !last.is_symlink()).ok_or_else(|| io::Error::other("too many links"))
}

/// A new file, whose name no other thread or process has.
fn create_beside(target: &Path) -> io::Result<(PathBuf, File)> {
    static COUNT: AtomicUsize = AtomicUsize::new(0);
    loop {
        let count = COUNT.fetch_add(1, Ordering::Relaxed);
        let path = target.with_file_name(format!(".ubasic-new-{}-{count}", std::process::id()));
        match File::create_new(&path) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {}
            created => return created.map(|file| (path, file)),
        }
    }
}

/// Makes a file's name last. Windows cannot open a folder, and some file systems cannot sync one.
pub(super) fn sync_folder_of(file: &Path) -> io::Result<()> {
    let Ok(folder) = File::open(file.with_file_name(".")) else { return Ok(()) };
    folder.sync_all().or_else(|error| match error.kind() {
        io::ErrorKind::InvalidInput | io::ErrorKind::Unsupported => Ok(()),
        _ => Err(error),
    })
}

/// Keeps other stores out of a file or a folder until that is closed, where the system can do that. It waits
/// only a few seconds, since the holder may be what has started this process. No program is lost without it.
pub(super) fn lock(file: &File) {
    for _ in 0..3000 {
        let Err(TryLockError::WouldBlock) = file.try_lock() else { return };
        std::thread::sleep(Duration::from_millis(1));
    }
}

pub(super) fn lock_folder(folder: &Path) -> Option<File> {
    File::open(folder).ok().inspect(lock)
}
