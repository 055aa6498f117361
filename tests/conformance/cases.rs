//! Finds the conformance scripts, for the PC's suite and for the xtask.
//!
//! `DIALECT/TOPIC/NAME.bas` runs with each number type of its dialect. `NAME.TYPE.bas` runs with some: `TYPE` is `16`,
//! `32` or `64` for one size of integer, `whole` for all three, `f32`, `f64`, or `float` for both.
//! `NAME.in` is its input. Its snapshot is what it prints, its terse error, and `[end]`; and then,
//! for an error, the column and the detail, which a chip does not have.

use std::{
    fs,
    path::{Path, PathBuf},
};

use ubasic::{ErrorKind, Flash, Source};

pub struct Case {
    /// `TOPIC__NAME`, which is also the name of its snapshot.
    pub name: String,
    pub script: String,
    pub input: String,
}

impl Case {
    /// `kind` is a `TYPE` that stands for one number type.
    pub fn runs_with(&self, kind: &str) -> bool {
        let family = if kind.starts_with('f') { "float" } else { "whole" };
        self.name.split_once('.').is_none_or(|(_, only)| only == kind || only == family)
    }
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).unwrap_or_else(|error| panic!("cannot list {}: {error}", folder.display()));
    let mut paths: Vec<PathBuf> = entries.flatten().map(|entry| entry.path()).collect();
    paths.sort();
    paths
}

pub fn cases(repository: &Path, dialect: &str) -> Vec<Case> {
    let stem = |path: &Path| path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
    let of_topic = |topic: PathBuf| {
        entries(&topic).into_iter().filter(|path| path.extension().is_some_and(|extension| extension == "bas")).map(
            move |path| Case {
                name: format!("{}__{}", stem(&topic), stem(&path)),
                script: fs::read_to_string(&path).expect("a script is UTF-8"),
                input: fs::read_to_string(path.with_extension("in")).unwrap_or_default(),
            },
        )
    };
    entries(&repository.join("tests/conformance").join(dialect)).into_iter().flat_map(of_topic).collect()
}

/// What a case's snapshot has before `[end]`.
pub fn expected(repository: &Path, dialect: &str, case: &Case) -> String {
    let path = repository.join("snapshots/conformance").join(dialect).join(format!("{}.snap", case.name));
    let snapshot = fs::read_to_string(&path).unwrap_or_else(|error| panic!("cannot read {}: {error}", path.display()));
    let body = snapshot.split_once("\n---\n").and_then(|(_, body)| body.split_once("[end]"));
    body.expect("a snapshot has a header and an end").0.to_owned()
}

/// A script, or one of the subprograms that go with it.
pub enum Text<'a> {
    Main(&'a str),
    Subprogram(Flash),
}

impl From<Flash> for Text<'_> {
    fn from(flash: Flash) -> Self {
        Self::Subprogram(flash)
    }
}

impl Source for Text<'_> {
    fn byte(&mut self, offset: usize) -> Result<u8, ErrorKind> {
        match self {
            Self::Main(text) => text.byte(offset),
            Self::Subprogram(flash) => flash.byte(offset),
        }
    }
}
