//! What `check` says of the mistakes that beginners make in the modern dialect: one snapshot for each script of
//! tests/mistakes.

use std::fs;

use crate::{Desk, repository};

#[test]
fn each_has_its_place_and_its_remedy() {
    let mut settings = insta::Settings::clone_current();
    settings.set_snapshot_path(repository().join("snapshots/mistakes"));
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    let paths: Vec<_> =
        repository().join("tests/mistakes").read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(paths.len() >= 100);
    for path in paths {
        let (name, script) = (path.file_stem().unwrap().to_str().unwrap(), fs::read_to_string(&path).unwrap());
        let checked = Desk::with(&[("p.bas", &script)]).run("check p.bas --dialect modern");
        let errors = checked.errors.lines().filter(|line| line.starts_with("error ")).count();
        assert_eq!((checked.errors.matches("= help:").count(), checked.status != 0), (errors, errors > 0), "{name}");
        assert!(checked.errors.contains('^'), "{name}: {checked:?}");
        settings.bind(|| insta::assert_snapshot!(name, checked.errors));
    }
}
