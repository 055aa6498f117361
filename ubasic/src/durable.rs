//! Writes files so that a crash, a full disk or another writer leaves the old content or the new.

use core::{
    sync::atomic::{AtomicUsize, Ordering},
    time::Duration,
};
use std::{
    format,
    fs::{self, File, Metadata, TryLockError},
    io::{self, Read, Seek, SeekFrom, Write},
    path::{Path, PathBuf},
    vec::Vec,
};

/// As many as Linux follows.
const MOST_LINKS: usize = 40;
/// How long another user of a file is waited for, in milliseconds.
const PATIENCE: u32 = 3000;

/// Like [`fs::write`], but a failure half-way loses nothing. The file keeps its owner, group, permissions and links.
///
/// The bytes go to a new file beside it first, which then takes its place in one step. That would part a file from its
/// hard links, or from an owner to whom this process cannot give a file. Such a file is overwritten instead. If that
/// fails, the old content is put back, and after a crash the new content is in `NAME.ubasic-new-…`.
pub fn replace_file(path: impl AsRef<Path>, bytes: impl AsRef<[u8]>) -> io::Result<()> {
    replace(path.as_ref(), bytes.as_ref())
}

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    // A pipe or a device has no content to lose.
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return fs::write(path, bytes);
    }
    let target = link_target(path)?;
    let (new, mut file) = create_beside(&target, old.is_some()).map_err(|error| match error.kind() {
        io::ErrorKind::PermissionDenied => {
            io::Error::new(error.kind(), format!("its folder takes no new file: {error}"))
        }
        _ => error,
    })?;
    let mut write = || {
        file.write_all(bytes)?;
        let can_take_over = old.as_ref().map_or(Ok(true), |old| take_identity(&file, &target, old))?;
        file.sync_all()?;
        if can_take_over { patiently(|| fs::rename(&new, &target)) } else { overwrite(&target, bytes, &new) }
    };
    write().inspect_err(|_| _ = fs::remove_file(&new))?;
    sync_folder_of(&target)
}

/// Windows may deny access to a file for as long as another program reads it, as virus scanners do with each new one.
fn patiently<T>(attempt: impl Fn() -> io::Result<T>) -> io::Result<T> {
    for _ in 0..PATIENCE {
        match attempt() {
            // `ERROR_ACCESS_DENIED` and `ERROR_SHARING_VIOLATION`.
            Err(error) if cfg!(windows) && matches!(error.raw_os_error(), Some(5 | 32)) => {
                std::thread::sleep(Duration::from_millis(1))
            }
            outcome => return outcome,
        }
    }
    attempt()
}

/// Where the links from `path` on lead, whether or not a file is there.
fn link_target(path: &Path) -> io::Result<PathBuf> {
    let follow = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    let last = core::iter::successors(Some(path.to_path_buf()), follow).take(MOST_LINKS).last();
    last.filter(|last| !last.is_symlink()).ok_or_else(|| io::Error::other("too many links"))
}

/// A new file, whose name no other thread or process has.
fn create_beside(target: &Path, #[allow(unused_variables)] is_private: bool) -> io::Result<(PathBuf, File)> {
    static COUNT: AtomicUsize = AtomicUsize::new(0);
    let mut options = File::options();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, if is_private { 0o600 } else { 0o666 });
    loop {
        let count = COUNT.fetch_add(1, Ordering::Relaxed);
        let path = target.with_file_name(format!(".ubasic-new-{}-{count}", std::process::id()));
        match options.write(true).create_new(true).open(&path) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {}
            created => return created.map(|file| (path, file)),
        }
    }
}

/// Makes `new` like the file at `target`. Gives false if nothing but that file itself can be.
fn take_identity(new: &File, #[allow(unused_variables)] target: &Path, old: &Metadata) -> io::Result<bool> {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        let owner = |file: &Metadata| (file.uid(), file.gid());
        let is_owned_alike = owner(&new.metadata()?) == owner(old);
        if !is_owned_alike && fchown(new, Some(old.uid()), Some(old.gid())).is_err() || old.nlink() > 1 {
            return Ok(false);
        }
    }
    #[cfg(windows)]
    if winapi_util::file::information(patiently(|| File::open(target))?)?.number_of_links() > 1 {
        return Ok(false);
    }
    // This comes last, since a write or a change of owner clears the set-user-ID bit.
    new.set_permissions(old.permissions()).map(|()| true)
}

/// `copy` holds `bytes` already. For as long as `target` may be torn, it has a name that its owner will find.
fn overwrite(target: &Path, bytes: &[u8], copy: &Path) -> io::Result<()> {
    let (mut file, mut old) = (File::options().read(true).write(true).open(target)?, Vec::new());
    lock(&file);
    let permissions = file.metadata()?.permissions();
    file.read_to_end(&mut old)?;
    let mut kept = target.as_os_str().to_os_string();
    kept.push(copy.file_name().unwrap_or_default());
    fs::rename(copy, &kept)?;
    let written = sync_folder_of(target).and_then(|()| write_over(&mut file, old.len(), bytes));
    if let Err(error) = &written
        && file.set_len(old.len() as u64).and_then(|()| write_over(&mut file, old.len(), &old)).is_err()
    {
        let message = format!("{error}; it may be damaged, and its new content is in {}", kept.display());
        return Err(io::Error::new(error.kind(), message));
    }
    // A write may have cleared the set-user-ID bit, which only the owner can set again.
    _ = (file.set_permissions(permissions), fs::remove_file(kept));
    written
}

/// The file grows first, so that a full disk is met before an old byte is touched.
fn write_over(file: &mut File, old_len: usize, bytes: &[u8]) -> io::Result<()> {
    let (start, growth) = bytes.split_at(old_len.min(bytes.len()));
    file.seek(SeekFrom::Start(start.len() as u64))?;
    file.write_all(growth)?;
    file.rewind()?;
    file.write_all(start)?;
    file.set_len(bytes.len() as u64)?;
    file.sync_all()
}

/// Makes a file's name last. Windows cannot open a folder, and some file systems cannot sync one.
pub(crate) fn sync_folder_of(file: &Path) -> io::Result<()> {
    let Ok(folder) = File::open(file.with_file_name(".")) else { return Ok(()) };
    folder.sync_all().or_else(|error| match error.kind() {
        io::ErrorKind::InvalidInput | io::ErrorKind::Unsupported => Ok(()),
        _ => Err(error),
    })
}

/// Keeps other writers out of a file or a folder until that is closed, where the system can do that. It waits
/// only a few seconds, since the holder may be what has started this process. No program is lost without it.
pub(crate) fn lock(file: &File) {
    for _ in 0..PATIENCE {
        let Err(TryLockError::WouldBlock) = file.try_lock() else { return };
        std::thread::sleep(Duration::from_millis(1));
    }
}
