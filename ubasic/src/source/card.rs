//! Programs on an SD card.

use core::ops::ControlFlow;

use embedded_sdmmc::{
    BlockDevice, Error as CardError, LfnBuffer, Mode, RawDirectory, RawFile, ShortFileName, TimeSource, VolumeManager,
};

use super::{
    Medium, Paged, Source,
    path::{LONGEST, ProgramPath, stem},
};
use crate::{error::ErrorKind, feature::SMALL_CHIP};

const PROGRAMS: usize = 16;

/// A script on a FAT volume of `embedded-sdmmc`, and up to 15 others that it calls with `gosub "name"`.
///
/// A name leads from the calling file's folder, or with a `/` from the root, in any letter case and with or without `.bas`.
/// Long names work. A path from the root may have 255 bytes, and on an AVR 24. Once the card is pulled out, the next read
/// from it is [`ErrorKind::ReadFailed`].
///
/// It needs two folder handles of the manager for a moment. It keeps as many files open as the manager allows, and
/// closes them when it is dropped.
pub struct Card<'a, D: BlockDevice, T: TimeSource, const FOLDERS: usize, const FILES: usize, const VOLUMES: usize>(
    Paged<Files<'a, D, T, FOLDERS, FILES, VOLUMES>, { if SMALL_CHIP { 128 } else { 512 } }>,
);

struct Files<'a, D: BlockDevice, T: TimeSource, const FOLDERS: usize, const FILES: usize, const VOLUMES: usize> {
    volumes: &'a VolumeManager<D, T, FOLDERS, FILES, VOLUMES>,
    root: RawDirectory,
    /// Each program by its number.
    paths: [Option<ProgramPath>; PROGRAMS],
    open: [Option<RawFile>; PROGRAMS],
    selected: usize,
}

fn failure<E: core::error::Error>(error: CardError<E>) -> ErrorKind {
    match error {
        CardError::TooManyOpenDirs | CardError::TooManyOpenFiles => ErrorKind::OutOfMemory,
        CardError::FileAlreadyOpen => ErrorKind::AccessDenied,
        _ => ErrorKind::ReadFailed,
    }
}

impl<'a, D: BlockDevice, T: TimeSource, const FOLDERS: usize, const FILES: usize, const VOLUMES: usize>
    Card<'a, D, T, FOLDERS, FILES, VOLUMES>
{
    /// Opens the script at `main`, or gives [`ErrorKind::UnknownProgram`]. No script can reach beyond the folder `root`.
    pub fn new(
        volumes: &'a VolumeManager<D, T, FOLDERS, FILES, VOLUMES>,
        root: RawDirectory,
        main: &str,
    ) -> Result<Self, ErrorKind> {
        let files = Files { volumes, root, paths: [const { None }; _], open: [None; _], selected: 0 };
        let mut card = Self(Paged::new(files));
        match card.find(main.as_bytes()) {
            Err(ErrorKind::UnknownSubprogram) => Err(ErrorKind::UnknownProgram),
            found => found.map(|_| card),
        }
    }
}

impl<D: BlockDevice, T: TimeSource, const FOLDERS: usize, const FILES: usize, const VOLUMES: usize>
    Files<'_, D, T, FOLDERS, FILES, VOLUMES>
{
    fn path(&self, program: usize) -> &[u8] {
        self.paths.get(program).and_then(Option::as_ref).map_or(&[], ProgramPath::as_bytes)
    }

    fn file(&mut self, program: usize) -> Result<RawFile, ErrorKind> {
        if let Some(&Some(file)) = self.open.get(program) {
            return Ok(file);
        }
        let file = match self.open_path(self.path(program)) {
            // The handles have run out, or the file is open under another of its names.
            Err(ErrorKind::OutOfMemory | ErrorKind::AccessDenied) => {
                self.close_all();
                self.open_path(self.path(program))
            }
            opened => opened,
        }?;
        self.open.get_mut(program).into_iter().for_each(|slot| *slot = Some(file));
        Ok(file)
    }

    fn open_path(&self, path: &[u8]) -> Result<RawFile, ErrorKind> {
        let (mut parts, mut folder) = (path.split(|&byte| byte == b'/'), self.root);
        let name = parts.next_back().unwrap_or_default();
        let leave = |folder| (folder != self.root).then(|| self.volumes.close_dir(folder));
        for part in parts {
            let inner =
                self.entry(folder, part, true).and_then(|entry| self.volumes.open_dir(folder, entry).map_err(failure));
            leave(folder);
            folder = inner?;
        }
        let open = |entry| self.volumes.open_file_in_dir(folder, entry, Mode::ReadOnly).map_err(failure);
        let file = self.entry(folder, name, false).and_then(open);
        leave(folder);
        file
    }

    /// The short name of a file or a folder. A file with `.bas` added comes before one without.
    fn entry(&self, folder: RawDirectory, wanted: &[u8], is_folder: bool) -> Result<ShortFileName, ErrorKind> {
        let (mut long_name, mut found) = ([0; LONGEST + 4], None);
        let visited = self.volumes.iterate_dir_lfn(folder, &mut LfnBuffer::new(&mut long_name), |entry, long| {
            if entry.attributes.is_directory() != is_folder || entry.attributes.is_volume() {
                return ControlFlow::Continue(());
            }
            let (mut short, extension) = ([0; 12], entry.name.extension());
            let letters = entry.name.base_name().iter().chain(extension.first().map(|_| &b'.')).chain(extension);
            let len = short.iter_mut().zip(letters).map(|(slot, &letter)| *slot = letter).count();
            for name in [short.get(..len).unwrap_or_default(), long.unwrap_or_default().as_bytes()] {
                let has_added = !is_folder && name != stem(name) && stem(name).eq_ignore_ascii_case(wanted);
                if has_added || name.eq_ignore_ascii_case(wanted) {
                    found = Some(entry.name);
                    if has_added || is_folder {
                        return ControlFlow::Break(());
                    }
                }
            }
            ControlFlow::Continue(())
        });
        visited.map_err(failure)?;
        found.ok_or(ErrorKind::UnknownSubprogram)
    }

    /// Closing a file that was only read does not touch the card.
    fn close_all(&mut self) {
        self.open.iter_mut().filter_map(Option::take).for_each(|file| _ = self.volumes.close_file(file));
    }
}

impl<D: BlockDevice, T: TimeSource, const FOLDERS: usize, const FILES: usize, const VOLUMES: usize> Drop
    for Files<'_, D, T, FOLDERS, FILES, VOLUMES>
{
    fn drop(&mut self) {
        self.close_all();
    }
}

impl<D: BlockDevice, T: TimeSource, const FOLDERS: usize, const FILES: usize, const VOLUMES: usize> Medium
    for Files<'_, D, T, FOLDERS, FILES, VOLUMES>
{
    fn read_at(&mut self, offset: usize, buffer: &mut [u8]) -> Result<usize, ErrorKind> {
        let file = self.file(self.selected)?;
        let len = usize::try_from(self.volumes.file_length(file).map_err(failure)?);
        // Where offsets have 16 bits, a longer file would seem to start again.
        if offset >= len.ok().filter(|&len| len < usize::MAX).ok_or(ErrorKind::OutOfMemory)? {
            return Ok(0);
        }
        self.volumes
            .file_seek_from_start(file, offset as u32)
            .and_then(|()| self.volumes.read(file, buffer))
            .map_err(failure)
    }
}

impl<D: BlockDevice, T: TimeSource, const FOLDERS: usize, const FILES: usize, const VOLUMES: usize> Source
    for Card<'_, D, T, FOLDERS, FILES, VOLUMES>
{
    #[inline]
    fn byte(&mut self, offset: usize) -> Result<u8, ErrorKind> {
        self.0.byte(offset)
    }

    fn find(&mut self, name: &[u8]) -> Result<u8, ErrorKind> {
        let files = &mut self.0.medium;
        let path = ProgramPath::new(files.path(files.selected), name).ok_or(ErrorKind::UnknownSubprogram)?;
        let mut slots = files.paths.iter_mut().enumerate();
        let found = slots.find(|(_, known)| known.as_ref().is_none_or(|known| known.is(path.as_bytes())));
        let (program, slot) = found.ok_or(ErrorKind::OutOfMemory)?;
        if slot.is_none() {
            *slot = Some(path);
            files.file(program).inspect_err(|_| files.paths[program % PROGRAMS] = None)?;
        }
        Ok(program as u8)
    }

    fn select(&mut self, program: u8) -> Result<(), ErrorKind> {
        if core::mem::replace(&mut self.0.medium.selected, program.into()) != program.into() {
            self.0.forget_page();
        }
        Ok(())
    }

    fn name(&self) -> &str {
        str::from_utf8(self.0.medium.path(self.0.medium.selected)).unwrap_or_default()
    }
}

impl<D: BlockDevice, T: TimeSource, const FOLDERS: usize, const FILES: usize, const VOLUMES: usize> core::fmt::Debug
    for Card<'_, D, T, FOLDERS, FILES, VOLUMES>
{
    fn fmt(&self, formatter: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        formatter.debug_struct("Card").field("selected", &self.name()).finish_non_exhaustive()
    }
}
