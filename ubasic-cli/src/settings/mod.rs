//! The `ubasic.toml` beside the scripts, or above them.

mod keys;

use std::{
    fs,
    path::{Path, PathBuf},
};

use anyhow::{Context, Result, anyhow};
pub use keys::Keys;
use ubasic::tools::Manifest;

use crate::{
    encoding::{Encoding, for_display},
    files::{self, Folder, Stamps, folder_of},
};

pub const FILE_NAME: &str = "ubasic.toml";

#[derive(Default)]
pub struct Settings {
    /// Empty if there is no such file.
    pub path: PathBuf,
    pub keys: Keys,
}

impl Settings {
    /// The nearest file. A script that has no folder, such as standard input, counts as being in the current one.
    pub fn path_for(script: &Path) -> Option<PathBuf> {
        places_for(script).pop().filter(|path| path.is_file())
    }

    /// Of all that decides the language of a script. `host` is the option of that name.
    pub fn stamps(script: &Path, host: Option<&Path>) -> Stamps {
        let mut stamps = Stamps::start();
        stamps.add(folder_of(script).ancestors().take_while(|folder| !folder.exists()).map(Path::to_owned));
        stamps.add(places_for(script).into_iter().chain(host.map(Path::to_owned)));
        stamps.add(Self::for_script(script).ok().and_then(|settings| settings.manifest_path()));
        stamps
    }

    /// Adds all that has decided which programs a script has found, and what their texts are.
    pub fn stamp_programs(folder: &Folder, stamps: &mut Stamps) {
        stamps.add(folder.consulted.iter().cloned());
        stamps.add(folder.consulted.iter().filter(|path| path.is_file()).flat_map(|program| places_for(program)));
    }

    pub fn for_script(script: &Path) -> Result<Self> {
        let Some(path) = Self::path_for(script) else { return Ok(Self::default()) };
        let text = files::read_text(&path, Encoding::UTF_8)?.text;
        let keys = Keys::parse(&text).map_err(|fault| anyhow!("{}:{fault}", path.display()))?;
        Ok(Self { path, keys })
    }

    pub fn manifest_path(&self) -> Option<PathBuf> {
        self.keys.host.as_ref().map(|host| folder_of(&self.path).join(host))
    }

    pub fn manifest(&self) -> Result<Option<Manifest>> {
        let manifest = self.manifest_path().map(|path| read_manifest(&path)).transpose();
        manifest.with_context(|| format!("the `host` in {}", self.path.display()))
    }
}

/// Where the file is looked for, up to where it is found.
fn places_for(script: &Path) -> Vec<PathBuf> {
    // A script that an editor has not saved yet may lack its folder too.
    let folder = folder_of(script).ancestors().find_map(|folder| fs::canonicalize(Path::new(".").join(folder)).ok());
    let mut places = Vec::from_iter(folder.iter().flat_map(|own| own.ancestors()).map(|folder| folder.join(FILE_NAME)));
    places.truncate(places.iter().position(|path| path.is_file()).map_or(usize::MAX, |nearest| nearest + 1));
    places
}

/// That of a script or a scenario, unless it has a byte-order mark. `option` is `--encoding`.
pub fn encoding_for(file: &Path, option: Option<Encoding>) -> Result<Encoding> {
    option.map_or_else(|| Ok(Settings::for_script(file)?.keys.encoding.unwrap_or(Encoding::UTF_8)), Ok)
}

/// Only its doc comments can have more than ASCII, so bytes that do not decode are as harmless as in a remark.
pub fn read_manifest(path: &Path) -> Result<Manifest> {
    let text = for_display(&files::read_text(path, Encoding::UTF_8)?.text);
    text.parse().with_context(|| format!("{} is no manifest", path.display()))
}
