//! Tells whether files have changed since they were read, without reading them again.

use std::{
    collections::HashMap,
    fs,
    path::{Path, PathBuf},
    time::{Duration, SystemTime, UNIX_EPOCH},
};

/// Of a file or a folder, behind all links.
#[derive(Clone, Copy, PartialEq)]
struct Stamp {
    len: u64,
    /// Since 1970.
    changed: Duration,
    device_and_inode: (u64, u64),
}

impl Stamp {
    fn of(path: &Path) -> Option<Self> {
        let file = fs::metadata(path).ok()?;
        cfg_select! {
            unix => {
                use std::os::unix::fs::MetadataExt;
                // Unlike the time of modification, no `cp -p` or `rsync` can set this one back.
                let changed = Duration::new(file.ctime().max(0) as u64, file.ctime_nsec() as u32);
                Some(Self { len: file.len(), changed, device_and_inode: (file.dev(), file.ino()) })
            }
            _ => {
                let changed = file.modified().ok()?.duration_since(UNIX_EPOCH).unwrap_or_default();
                Some(Self { len: file.len(), changed, device_and_inode: (0, 0) })
            }
        }
    }

    /// The time from which on a further change gives another stamp. A file system's clock moves in steps, FAT's of 2 s.
    fn settled(self) -> Duration {
        self.changed.saturating_add(Duration::from_millis(if self.changed.subsec_nanos() == 0 { 2100 } else { 100 }))
    }
}

/// One look at the disk. It asks about each path only once.
#[derive(Default)]
pub struct Look(HashMap<PathBuf, Option<Stamp>>);

/// Those of all that a result was made from, also of files that were not there.
pub struct Stamps {
    started: Duration,
    taken: HashMap<PathBuf, Option<Stamp>>,
}

impl Stamps {
    /// Comes before the first file is read.
    pub fn start() -> Self {
        Self { started: SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default(), taken: HashMap::new() }
    }

    pub fn add(&mut self, paths: impl IntoIterator<Item = PathBuf>) {
        paths.into_iter().for_each(|path| _ = self.taken.entry(path).or_insert_with_key(|path| Stamp::of(path)));
    }

    /// A file that had changed just before it was read, or meanwhile, counts as changed again.
    pub fn are_current(&self, look: &mut Look) -> bool {
        self.taken.iter().all(|(path, &then)| {
            let now = *look.0.entry(path.clone()).or_insert_with(|| Stamp::of(path));
            now == then && then.is_none_or(|then| then.settled() <= self.started)
        })
    }
}
