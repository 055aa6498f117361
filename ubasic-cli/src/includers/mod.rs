//! Finds the scripts that a file is a part of. Read alone, it would lack their dialect and their names.

mod candidate;

use std::{
    collections::{BTreeMap, BTreeSet, HashMap},
    fs,
    path::{self, Path, PathBuf},
};

use candidate::Candidate;
pub use candidate::name_the_same;

use crate::{
    arguments::LanguageOptions,
    files::{self, Look, OpenTexts, Stamps, folder_of},
    settings::Settings,
};

/// Where and how [`Includers`] looks.
pub struct Search<'a> {
    /// The project reaches up to the highest of these that the file is in, or to its `ubasic.toml`.
    pub roots: &'a [PathBuf],
    /// Whether the `.bas` files above the project count too. Those that are open always do.
    pub goes_above_project: bool,
    pub options: &'a LanguageOptions,
    pub host: Option<&'a Path>,
    pub open: &'a OpenTexts,
}

#[derive(Default)]
pub struct Found {
    /// The outermost scripts that name the file.
    pub mains: Vec<PathBuf>,
    /// Why there may be more.
    pub doubt: Option<String>,
}

/// Which files of a folder are read, besides those that are open.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Scope {
    Nothing,
    BasFiles,
    Everything,
}

struct Listing {
    candidates: BTreeMap<PathBuf, Candidate>,
    settings: Stamps,
    is_current: bool,
}

/// It remembers each file that it has read.
#[derive(Default)]
pub struct Includers {
    listings: HashMap<(PathBuf, Scope), Listing>,
    look: Look,
}

impl Includers {
    /// Any file may have changed, come or gone. Only those that have will be read again.
    pub fn look_again(&mut self) {
        self.look = Look::default();
        self.listings.values_mut().for_each(|listing| listing.is_current = false);
    }

    /// The editor has another text for this file.
    pub fn forget(&mut self, real_path: &Path) {
        for listing in self.listings.values_mut() {
            listing.candidates.retain(|_, script| script.real_path != real_path && !script.names(real_path));
            listing.is_current = false;
        }
    }

    pub fn of(&mut self, file: &Path, search: &Search<'_>) -> Found {
        let (Ok(file), Ok(real_path)) = (path::absolute(file), fs::canonicalize(file)) else { return Found::default() };
        let folders = folders_above(&file, &real_path, search);
        folders.iter().for_each(|(folder, scope)| self.list(folder, *scope, search));
        let in_folder = |folder| self.listings[folder].candidates.values();
        let all = Vec::from_iter(folders.iter().flat_map(in_folder).filter(|script| !script.parts.is_empty()));
        // Of two that name each other, neither is the outer one.
        let is_inside = |inner: &Path, outer: &Candidate| {
            outer.names(inner) && !all.iter().any(|own| own.real_path == inner && own.names(&outer.real_path))
        };
        let is_outermost = |inner: &Candidate| !all.iter().any(|outer| is_inside(&inner.real_path, outer));
        let outer = all.iter().filter(|outer| is_inside(&real_path, outer) && is_outermost(outer));
        let mut mains = Vec::from_iter(outer.map(|outer| outer.path.clone()));
        mains.sort_by_cached_key(|main| (!files::is_named_as_script(main), main.is_symlink()));
        let project = folders.iter().filter(|(_, scope)| *scope == Scope::Everything);
        Found { mains, doubt: project.flat_map(in_folder).find_map(|script| script.doubt.clone()) }
    }

    fn list(&mut self, folder: &Path, scope: Scope, search: &Search<'_>) {
        let key = (folder.to_owned(), scope);
        if self.listings.get(&key).is_some_and(|listing| listing.is_current) {
            return;
        }
        let old = self.listings.remove(&key).filter(|old| old.settings.are_current(&mut self.look));
        let (mut known, settings) = old.map_or_else(
            || (BTreeMap::new(), Settings::stamps(&folder.join("any"), search.host)),
            |old| (old.candidates, old.settings),
        );
        let candidates = files_in(folder, scope, search.open).into_iter().map(|path| {
            let known = known.remove(&path).filter(|known| known.stamps.are_current(&mut self.look));
            (path.clone(), known.unwrap_or_else(|| Candidate::read(path, search)))
        });
        self.listings.insert(key, Listing { candidates: candidates.collect(), settings, is_current: true });
    }
}

/// A script can name only what is really in its own folder or below, so these hold all that can name the file. Links may
/// give it two ways up. A folder on both is spelt as in `file`, which is how an editor knows it.
fn folders_above(file: &Path, real_path: &Path, search: &Search<'_>) -> Vec<(PathBuf, Scope)> {
    let ways = if file == real_path { &[file][..] } else { &[file, real_path] };
    let settings = ways.iter().filter_map(|way| Settings::path_for(way)).map(|path| folder_of(&path).to_owned());
    let tops = Vec::from_iter(search.roots.iter().cloned().chain(settings).map(|top| files::real_path(&top)));
    let outside = if search.goes_above_project { Scope::BasFiles } else { Scope::Nothing };
    let (mut folders, mut seen) = (Vec::new(), BTreeSet::new());
    for way in ways {
        let steps = Vec::from_iter(folder_of(way).ancestors().map(|folder| (folder, files::real_path(folder))));
        let highest = steps.iter().rposition(|(_, real)| tops.iter().any(|top| real.starts_with(top))).unwrap_or(0);
        for (height, (folder, real)) in steps.into_iter().enumerate() {
            let is_in_project = height <= highest || real == folder_of(real_path);
            if real_path.starts_with(&real) && seen.insert(real) {
                folders.push((folder.to_owned(), if is_in_project { Scope::Everything } else { outside }));
            }
        }
    }
    folders
}

fn files_in(folder: &Path, scope: Scope, open: &OpenTexts) -> BTreeSet<PathBuf> {
    let entries = (scope != Scope::Nothing).then(|| folder.read_dir()).into_iter().flatten().flatten().flatten();
    let saved = entries
        .map(|entry| entry.path())
        .filter(|path| files::is_named_as_script(path) || scope == Scope::Everything && !is_hidden_or_backup(path));
    let real_folder = files::real_path(folder);
    let open = open.keys().filter(|path| folder_of(path) == real_folder).filter_map(|path| path.file_name());
    saved.chain(open.map(|name| folder.join(name))).collect()
}

/// Such as `.main.bas.swp`, `#main#`, `main~` and `main.bas.orig`.
fn is_hidden_or_backup(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    name.starts_with(['.', '#']) || name.ends_with('~') || name.contains(".bas.")
}
