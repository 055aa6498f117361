//! The lines that the API's snapshots have lost. `cargo xtask api` and the command's tests keep the snapshots true.

use std::{collections::BTreeSet, fs, path::Path};

use anyhow::Result;

use super::changelog::Break;
use crate::toolchain::root;

pub fn breaks(release: &Path) -> Result<Vec<Break>> {
    let mut breaks = Vec::new();
    for entry in release.join("snapshots/api").read_dir()? {
        let file = format!("snapshots/api/{}", entry?.file_name().display());
        let (old, new) = (fs::read_to_string(release.join(&file))?, fs::read_to_string(root().join(&file)));
        breaks.extend(lost_lines(&file, &old, &new.unwrap_or_default()));
    }
    println!("the API's snapshots have lost {} lines", breaks.len());
    Ok(breaks)
}

/// The paths that the libraries' snapshots have no longer.
pub fn removed_items(release: &Path) -> Result<BTreeSet<String>> {
    let items_in = |checkout: &Path| -> Result<BTreeSet<String>> {
        let files = crate::api::LIBRARIES.map(|name| checkout.join(format!("snapshots/api/{name}.txt")));
        let texts = files.iter().filter(|file| file.exists()).map(fs::read_to_string).collect::<Result<Vec<_>, _>>()?;
        Ok(texts.iter().flat_map(|text| text.lines()).map(rust_item).collect())
    };
    Ok(&items_in(release)? - &items_in(root())?)
}

fn lost_lines(file: &str, old: &str, new: &str) -> Vec<Break> {
    let item = match file {
        "snapshots/api/ubasic-cli.snap" => str::to_owned,
        "snapshots/api/ubasic-h.txt" => c_item,
        _ => rust_item,
    };
    let items = |text: &str| BTreeSet::from_iter(text.lines().map(item));
    let (kept, removed) = (BTreeSet::from_iter(new.lines()), &items(old) - &items(new));
    let lost = old.lines().filter(|line| !kept.contains(line)).map(|line| {
        let name = item(line);
        let removed_owners = removed.iter().filter(|owner| is_owner(owner, &name)).cloned().collect();
        Break { name, removed_owners, evidence: format!("{file} has lost: {line:.200}") }
    });
    lost.collect()
}

/// A module or a type owns what is in it, both sides own an impl, and a command owns its options as those do their values.
fn is_owner(owner: &str, item: &str) -> bool {
    let is_within = |part: &str| {
        part.strip_prefix(owner).is_some_and(|rest| rest.is_empty() || rest.starts_with("::") || rest.starts_with(' '))
    };
    item.split(" for ").any(is_within)
}

/// The path of a line's item, without generics. An impl of a trait is `TRAIT for TYPE`.
fn rust_item(line: &str) -> String {
    let mut depth = 0;
    let is_outside_generics = |next: &char| {
        let was_outside = depth == 0;
        depth += i32::from(*next == '<') - i32::from(*next == '>');
        was_outside && depth == 0
    };
    let plain: String = line.replace("->", "").chars().filter(is_outside_generics).collect();
    if let Some((_, implemented)) = plain.split_once("impl ").filter(|(start, _)| ["", "unsafe "].contains(start)) {
        return implemented.split(" where ").next().unwrap_or_default().to_owned();
    }
    let mut words = plain.split([' ', '(', '!']).filter(|_| !line.starts_with("feature "));
    let path = words.clone().find(|word| word.contains("::")).or_else(|| words.next_back());
    path.unwrap_or(line).trim_end_matches(':').to_owned()
}

/// The name that a line of the header declares.
fn c_item(line: &str) -> String {
    let declared = line.split_once("(*").map_or(line, |(start, rest)| if start.contains('(') { line } else { rest });
    let start = declared.split(['(', ')', '=', '[']).next().unwrap_or_default();
    let mut names = start.split([' ', '*']).filter(|name| !name.is_empty());
    let name = if line.starts_with("#define") { names.nth(1) } else { names.next_back() };
    name.unwrap_or(line).to_owned()
}

#[cfg(test)]
mod tests {
    use super::{c_item, lost_lines, rust_item};

    #[test]
    fn a_line_of_rust_is_named_by_its_items_path() {
        for (line, name) in [
            (
                "pub fn ubasic::Builder<'m, A, S>::groups(self, groups: &'m [&'m str]) -> Self",
                "ubasic::Builder::groups",
            ),
            ("pub fn ubasic::run<F: Fn() -> u8>(text: F) -> ubasic::Error", "ubasic::run"),
            ("#[non_exhaustive] pub struct ubasic::CallSite", "ubasic::CallSite"),
            ("pub ubasic::CallSite::line: u32", "ubasic::CallSite::line"),
            ("pub ubasic::ErrorKind::NameClash = 35", "ubasic::ErrorKind::NameClash"),
            ("pub macro ubasic::flash!", "ubasic::flash"),
            ("pub mod ubasic", "ubasic"),
            ("impl<A: ubasic::Arithmetic, S> ubasic::Engine<A, S>", "ubasic::Engine"),
            ("impl<S, F> ubasic::Closure<S, ()> for F where F: Fn() -> u8", "ubasic::Closure for F"),
            ("feature inventory", "feature inventory"),
        ] {
            assert_eq!(rust_item(line), name);
        }
    }

    #[test]
    fn a_line_of_c_is_named_by_what_it_declares() {
        for (line, name) in [
            ("#define UBASIC_CALL(name, function)", "UBASIC_CALL"),
            ("#define UBASIC_VERSION 1", "UBASIC_VERSION"),
            ("const char *ubasic_text(void (*done)(int))", "ubasic_text"),
            ("typedef int (*peek_func)(int)", "peek_func"),
            ("UBASIC_FINISHED = 0", "UBASIC_FINISHED"),
            ("unsigned line", "line"),
        ] {
            assert_eq!(c_item(line), name);
        }
    }

    #[test]
    fn only_an_owner_that_is_gone_stands_for_a_line() {
        let old = "pub struct u::Kept\npub fn u::Kept::f()\npub struct u::Gone\npub fn u::Gone::f()\nimpl u::Kept for u::Gone";
        let lost = lost_lines("u.txt", old, "pub struct u::Kept\npub fn u::Kept::f(more: u8)");
        let names = Vec::from_iter(
            lost.iter().map(|lost| (lost.name.as_str(), lost.removed_owners.contains(&"u::Gone".into()))),
        );
        assert_eq!(
            names,
            [("u::Kept::f", false), ("u::Gone", true), ("u::Gone::f", true), ("u::Kept for u::Gone", true)]
        );
        assert!(lost[0].removed_owners.is_empty());
    }
}
