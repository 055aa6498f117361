//! A store in a folder. Programs are plain `.bas` files, which any editor can add or change.

use std::{
    borrow::ToOwned,
    format,
    fs::{self, File},
    io::{self, Read, Seek, SeekFrom, Write},
    path::PathBuf,
    string::String,
    vec::Vec,
};

use super::{DATA_AREA, LONGEST_NAME, Store, check_data_range};
use crate::{durable, error::ErrorKind, source::path::stem};

/// Holds the programs' numbers and the autostart.
const INDEX: &str = ".ubasic-store";
const INDEX_HEAD: &str = "ubasic-store 1";
/// The file of the program without a name.
const UNNAMED: &str = "_";

/// Programs as `NAME.bas` in a folder, with their data areas as `NAME.dat`.
#[derive(Debug)]
pub struct FolderStore {
    folder: PathBuf,
    /// The name of each number; empty if the number is free.
    names: Vec<String>,
    autostart: Option<u8>,
}

impl FolderStore {
    /// Opens a folder that exists. It writes nothing until something is saved.
    pub fn open(folder: impl Into<PathBuf>) -> Result<Self, ErrorKind> {
        let mut store = Self { folder: folder.into(), names: Vec::new(), autostart: None };
        store.refresh().map(|()| store)
    }

    /// Reads the index, and gives files that it does not know the lowest free numbers.
    fn refresh(&mut self) -> Result<(), ErrorKind> {
        let entries = fs::read_dir(&self.folder).map_err(|_| ErrorKind::ReadFailed)?;
        let names = entries
            .flatten()
            .filter(|entry| entry.path().is_file())
            .filter_map(|entry| entry.file_name().into_string().ok());
        let mut files: Vec<String> = names
            .filter(|file| stem(file.as_bytes()).len() < file.len() && check_name(stem(file.as_bytes())).is_ok())
            .collect();
        files.sort();
        (self.names, self.autostart) = (std::vec![String::new(); 256], None);
        let index = or_default(fs::read_to_string(self.folder.join(INDEX))).map_err(|_| ErrorKind::ReadFailed)?;
        let mut lines = index.lines();
        if lines.next().is_some_and(|head| head != INDEX_HEAD) {
            return Err(ErrorKind::NotAStore);
        }
        for (key, value) in lines.filter_map(|line| line.split_once(' ')) {
            match (key.parse::<u8>(), files.iter().position(|file| file == value)) {
                (Ok(number), Some(file)) => self.names[usize::from(number)] = files.remove(file),
                _ if key == "autostart" => self.autostart = value.parse().ok(),
                _ => {}
            }
        }
        self.autostart = self.autostart.filter(|&number| self.path(number).is_ok());
        for file in files {
            if let Some(number) = self.vacancy(stem(file.as_bytes())) {
                self.names[usize::from(number)] = file;
            }
        }
        Ok(())
    }

    fn lock(&self) -> Option<File> {
        File::open(&self.folder).ok().inspect(durable::lock)
    }

    fn vacancy(&self, name: &[u8]) -> Option<u8> {
        if name == UNNAMED.as_bytes() { Some(0) } else { (1..=u8::MAX).find(|&number| self.path(number).is_err()) }
    }

    fn write_index(&self) -> Result<(), ErrorKind> {
        let programs = (0..)
            .zip(&self.names)
            .filter(|(_, file)| !file.is_empty())
            .map(|(number, file): (u16, _)| format!("{number} {file}\n"));
        let lines: String = programs.chain(self.autostart.map(|number| format!("autostart {number}\n"))).collect();
        durable::replace_file(self.folder.join(INDEX), format!("{INDEX_HEAD}\n{lines}")).map_err(write_failure)
    }

    /// Takes in what other stores have done to the folder, and gives the number that program `number`
    /// has now. Call it with the lock held.
    fn catch_up(&mut self, number: u8) -> Result<u8, ErrorKind> {
        let path = self.path(number)?;
        self.refresh()?;
        (0..=u8::MAX).find(|&other| self.path(other).is_ok_and(|other| other == path)).ok_or(ErrorKind::UnknownProgram)
    }

    /// The file of a program. Its data area is beside it, with `.dat` in place of `.bas`.
    pub fn path(&self, number: u8) -> Result<PathBuf, ErrorKind> {
        let file = self.names.get(usize::from(number)).filter(|file| !file.is_empty());
        file.map(|file| self.folder.join(file)).ok_or(ErrorKind::UnknownProgram)
    }

    /// The unnamed program has a data area even while it is not saved.
    fn data_path(&self, number: u8) -> Result<PathBuf, ErrorKind> {
        Ok(if number == 0 { self.folder.join(UNNAMED) } else { self.path(number)? }.with_extension("dat"))
    }
}

/// A name must stay inside the folder on every system.
fn check_name(name: &[u8]) -> Result<&str, ErrorKind> {
    if name.len() > LONGEST_NAME {
        return Err(ErrorKind::StringTooLong);
    }
    let is_plain = |name: &&str| {
        !name.is_empty()
            && !name.starts_with('.')
            && !name.contains(|next: char| next.is_control() || "/\\:".contains(next))
    };
    str::from_utf8(name).ok().filter(is_plain).ok_or(ErrorKind::AccessDenied)
}

/// A new program's name must also work on Windows. A file that is already there is not held to this.
fn is_portable(name: &str) -> bool {
    let device = name.split('.').next().unwrap_or_default().trim_end().to_ascii_lowercase();
    let port = device.strip_prefix("com").or(device.strip_prefix("lpt"));
    let is_port = port.is_some_and(|port| port.chars().count() == 1 && "0123456789¹²³".contains(port));
    let is_device = is_port || ["con", "prn", "aux", "nul", "conin$", "conout$"].contains(&device.as_str());
    !(is_device || name.contains(['<', '>', '"', '|', '?', '*']) || name.ends_with(['.', ' ']))
}

fn or_default<T: Default>(result: io::Result<T>) -> io::Result<T> {
    result.or_else(|error| if error.kind() == io::ErrorKind::NotFound { Ok(T::default()) } else { Err(error) })
}

fn write_failure(error: io::Error) -> ErrorKind {
    if error.kind() == io::ErrorKind::StorageFull { ErrorKind::StoreFull } else { ErrorKind::OutputFailed }
}

impl Store for FolderStore {
    fn highest(&mut self) -> Result<u8, ErrorKind> {
        self.refresh()?;
        Ok((0..=u8::MAX).rfind(|&number| self.path(number).is_ok()).unwrap_or(0))
    }

    fn name<'b>(&mut self, number: u8, buffer: &'b mut [u8; LONGEST_NAME]) -> Result<&'b [u8], ErrorKind> {
        self.path(number)?;
        let name = if number == 0 { &[] } else { stem(self.names[usize::from(number)].as_bytes()) };
        let room = &mut buffer[..name.len()];
        room.copy_from_slice(name);
        Ok(room)
    }

    /// With or without `.bas`, and the exact name before one in another case.
    fn find(&mut self, name: &[u8]) -> Result<u8, ErrorKind> {
        self.refresh()?;
        let name = if name.is_empty() { UNNAMED.as_bytes() } else { stem(name) };
        let stems = || (0..=u8::MAX).zip(&self.names).map(|(number, file)| (number, stem(file.as_bytes())));
        let found = stems()
            .find(|&(_, known)| known == name)
            .or_else(|| stems().find(|(_, known)| known.eq_ignore_ascii_case(name)));
        found.filter(|(_, known)| !known.is_empty()).map(|(number, _)| number).ok_or(ErrorKind::UnknownProgram)
    }

    fn size(&mut self, number: u8) -> Result<usize, ErrorKind> {
        let metadata = fs::metadata(self.path(number)?).map_err(|_| ErrorKind::ReadFailed)?;
        Ok(metadata.len().try_into().unwrap_or(usize::MAX))
    }

    fn load(&mut self, number: u8, buffer: &mut [u8]) -> Result<usize, ErrorKind> {
        if self.size(number)? > buffer.len() {
            return Err(ErrorKind::OutOfMemory);
        }
        let text = fs::read(self.path(number)?).map_err(|_| ErrorKind::ReadFailed)?;
        buffer.get_mut(..text.len()).ok_or(ErrorKind::OutOfMemory)?.copy_from_slice(&text);
        Ok(text.len())
    }

    fn save(&mut self, name: &[u8], program: &[u8]) -> Result<u8, ErrorKind> {
        let file = check_name(if name.is_empty() { UNNAMED.as_bytes() } else { stem(name) })?.to_owned();
        let _lock = self.lock();
        let number = match self.find(name) {
            Err(ErrorKind::UnknownProgram) if !is_portable(&file) => return Err(ErrorKind::AccessDenied),
            Err(ErrorKind::UnknownProgram) => {
                let number = self.vacancy(file.as_bytes()).ok_or(ErrorKind::StoreFull)?;
                self.names[usize::from(number)] = file + ".bas";
                number
            }
            found => found?,
        };
        durable::replace_file(self.path(number)?, program).map_err(write_failure)?;
        self.write_index().map(|()| number)
    }

    fn remove(&mut self, number: u8) -> Result<(), ErrorKind> {
        let _lock = self.lock();
        let number = self.catch_up(number)?;
        fs::remove_file(self.path(number)?).map_err(write_failure)?;
        or_default(fs::remove_file(self.data_path(number)?)).map_err(write_failure)?;
        self.names[usize::from(number)].clear();
        self.autostart = self.autostart.filter(|&other| other != number);
        self.write_index()
    }

    fn autostart(&mut self) -> Result<Option<u8>, ErrorKind> {
        Ok(self.autostart)
    }

    fn set_autostart(&mut self, number: Option<u8>) -> Result<(), ErrorKind> {
        let _lock = self.lock();
        self.autostart = match number {
            Some(number) => Some(self.catch_up(number)?),
            None => self.refresh().map(|()| None)?,
        };
        self.write_index()
    }

    fn read_data(&mut self, number: u8, offset: usize, buffer: &mut [u8]) -> Result<(), ErrorKind> {
        check_data_range(offset, buffer.len())?;
        let mut area = Vec::new();
        let read =
            File::open(self.data_path(number)?).and_then(|file| file.take(DATA_AREA as u64).read_to_end(&mut area));
        or_default(read).map_err(|_| ErrorKind::ReadFailed)?;
        area.resize(DATA_AREA, 0xff);
        buffer.copy_from_slice(&area[offset..][..buffer.len()]);
        Ok(())
    }

    fn write_data(&mut self, number: u8, offset: usize, bytes: &[u8]) -> Result<(), ErrorKind> {
        check_data_range(offset, bytes.len())?;
        let write = |path: PathBuf| {
            let mut file = File::options().create(true).write(true).truncate(false).open(&path)?;
            durable::lock(&file);
            let len = file.seek(SeekFrom::End(0))?;
            io::copy(&mut io::repeat(0xff).take((offset as u64).saturating_sub(len)), &mut file)?;
            file.seek(SeekFrom::Start(offset as u64))?;
            file.write_all(bytes)?;
            file.sync_data()?;
            if len == 0 { durable::sync_folder_of(&path) } else { Ok(()) }
        };
        write(self.data_path(number)?).map_err(write_failure)
    }
}
