//! A script and the programs beside it.

use std::{
    collections::HashMap,
    ffi::OsStr,
    fs,
    path::{Path, PathBuf},
    rc::Rc,
};

use anyhow::{Context, Result, ensure};
use ubasic::{ErrorKind, Source};

/// An error holds this many bytes of a program's name.
const LONGEST_NAME: usize = 24;

#[derive(Clone)]
pub struct Script {
    pub path: PathBuf,
    pub text: Rc<str>,
    /// Short enough for an error to hold, and unlike any other's.
    name: String,
    pub real_path: Option<PathBuf>,
}

/// What an editor has of files that may not be saved yet, by their real paths.
pub type OpenTexts = HashMap<PathBuf, Rc<str>>;

/// Gives the text of a program's file.
type Reader = Rc<dyn Fn(&Path) -> Result<String>>;

/// The loader for `gosub "name"`: it looks beside the calling file, and stays in the main script's folder tree.
#[derive(Clone)]
pub struct Folder {
    scripts: Vec<Script>,
    selected: usize,
    text: Rc<str>,
    found: HashMap<(usize, Vec<u8>), u8>,
    open: OpenTexts,
    read: Reader,
    /// Why the last program that was not found was not.
    pub refusal: Option<String>,
    /// Why a program that is there could not be read.
    pub unreadable: Option<String>,
    /// The folders and files that the search for programs has looked at.
    pub consulted: Vec<PathBuf>,
}

impl Folder {
    pub fn new(path: &Path, text: impl Into<Rc<str>>, read: impl Fn(&Path) -> Result<String> + 'static) -> Self {
        let mut folder = Self {
            scripts: Vec::new(),
            selected: 0,
            text: text.into(),
            found: HashMap::new(),
            open: OpenTexts::new(),
            read: Rc::new(read),
            refusal: None,
            unreadable: None,
            consulted: Vec::new(),
        };
        folder.add(path, Rc::clone(&folder.text));
        folder
    }

    /// The same with these texts in place of their files.
    pub fn preferring(self, open: &OpenTexts) -> Self {
        Self { open: open.clone(), ..self }
    }

    fn add(&mut self, path: &Path, text: Rc<str>) {
        let main_folder = folder_of(self.scripts.first().map_or(path, |main| &main.path));
        let mut name = path.strip_prefix(main_folder).unwrap_or(path).to_string_lossy().replace('\\', "/");
        if name.len() > LONGEST_NAME {
            name =
                format!("{}~{}", self.scripts.len(), &name[name.ceil_char_boundary(name.len() + 4 - LONGEST_NAME)..]);
        }
        self.scripts.push(Script { path: path.to_owned(), text, name, real_path: fs::canonicalize(path).ok() });
    }

    pub fn main(&self) -> &Script {
        &self.scripts[0]
    }

    /// The programs that the main one has named so far.
    pub fn others(&self) -> &[Script] {
        &self.scripts[1..]
    }

    /// The script that an error or a warning names.
    pub fn named(&self, name: &str) -> Option<&Script> {
        self.scripts.iter().find(|script| script.name == name)
    }

    /// Whether this canonical path is one of the scripts.
    pub fn holds(&self, real_path: &Path) -> bool {
        self.number_of(real_path).is_some()
    }

    pub fn number_of(&self, real_path: &Path) -> Option<u8> {
        self.scripts.iter().position(|script| script.real_path.as_deref() == Some(real_path))?.try_into().ok()
    }

    fn load(&mut self, name: &[u8]) -> Result<u8> {
        let (root, home) = (folder_of(&self.scripts[0].path), folder_of(&self.scripts[self.selected].path));
        let path = search(root, home, &String::from_utf8_lossy(name), &mut self.consulted)?;
        let real_path = fs::canonicalize(&path)?;
        let known = self.scripts.iter().position(|script| script.real_path.as_ref() == Some(&real_path));
        let number =
            u8::try_from(known.unwrap_or(self.scripts.len())).ok().context("a script can name at most 255 others")?;
        if known.is_none() {
            let text = self.open.get(&real_path).cloned().map_or_else(|| (self.read)(&path).map(Rc::from), Ok);
            let text = text.inspect_err(|error| self.unreadable = Some(format!("{error:#}")))?;
            self.add(&path, text);
        }
        Ok(number)
    }
}

pub fn folder_of(file: &Path) -> &Path {
    file.parent().unwrap_or(Path::new(""))
}

/// The file that a program in `home` means by `name`. A name that starts with a slash starts at `root`.
pub fn find_program(root: &Path, home: &Path, name: &str) -> Result<PathBuf> {
    search(root, home, name, &mut Vec::new())
}

fn search(root: &Path, home: &Path, name: &str, consulted: &mut Vec<PathBuf>) -> Result<PathBuf> {
    const OUTSIDE: &str = "programs must be in the folder of the main script, or below it";
    let mut folder = if name.starts_with(['/', '\\']) { root } else { home }.to_owned();
    let parts: Vec<&str> = name.split(['/', '\\']).filter(|part| !matches!(*part, "" | ".")).collect();
    let (file, folders) = parts.split_last().context("the name is empty")?;
    for &part in folders {
        if part == ".." {
            ensure!(folder != root && folder.pop(), OUTSIDE);
        } else {
            folder = entry(&folder, part, Path::is_dir, consulted).unwrap_or_else(|| folder.join(part));
        }
    }
    let found =
        [&format!("{file}.bas"), *file].into_iter().find_map(|name| entry(&folder, name, Path::is_file, consulted));
    let path = found.with_context(|| format!("there is no {}, with or without .bas", folder.join(file).display()))?;
    ensure!(fs::canonicalize(&path)?.starts_with(fs::canonicalize(root.join("."))?), OUTSIDE);
    Ok(path)
}

/// The file of a program that an image names, if it is beside the image and has not changed since.
pub fn unchanged_source(image: &Path, program: &str) -> Option<PathBuf> {
    let path = find_program(folder_of(image), folder_of(image), program).ok()?;
    let modified = |path: &Path| fs::metadata(path).and_then(|metadata| metadata.modified()).ok();
    (modified(&path)? <= modified(image)?).then_some(path)
}

/// The entry of `folder` with this name, or else the first whose name differs only in case.
fn entry(folder: &Path, name: &str, is_wanted: fn(&Path) -> bool, consulted: &mut Vec<PathBuf>) -> Option<PathBuf> {
    let is_alike = |other: &OsStr| other.to_string_lossy().to_lowercase() == name.to_lowercase();
    consulted.push(folder.to_owned());
    let names =
        folder.join(".").read_dir().ok()?.flatten().map(|entry| entry.file_name()).filter(|other| is_alike(other));
    names
        .inspect(|other| consulted.push(folder.join(other)))
        .filter(|other| is_wanted(&folder.join(other)))
        .min_by_key(|other| (other != name, other.clone()))
        .map(|name| folder.join(name))
}

impl Source for Folder {
    #[inline]
    fn byte(&mut self, offset: usize) -> Result<u8, ErrorKind> {
        self.text.as_bytes().byte(offset)
    }

    fn find(&mut self, name: &[u8]) -> Result<u8, ErrorKind> {
        // A streamed script asks each time it reaches the line.
        let request = (self.selected, name.to_owned());
        if let Some(&number) = self.found.get(&request) {
            return Ok(number);
        }
        let number = self.load(name).map_err(|refusal| {
            self.refusal = Some(format!("{refusal:#}"));
            ErrorKind::UnknownSubprogram
        })?;
        self.found.insert(request, number);
        Ok(number)
    }

    fn select(&mut self, program: u8) -> Result<(), ErrorKind> {
        if self.selected != usize::from(program) {
            self.text = Rc::clone(&self.scripts.get(usize::from(program)).ok_or(ErrorKind::UnknownSubprogram)?.text);
            self.selected = program.into();
        }
        Ok(())
    }

    fn name(&self) -> &str {
        &self.scripts[self.selected].name
    }
}
