//! Imports go down only, and by each module's own path. docs/architecture.md has the map.

use std::{
    fs,
    path::{Path, PathBuf},
};

use proc_macro2::{TokenStream, TokenTree};

/// From the top. A module may use those after it, so there can be no circle.
#[rustfmt::skip]
const LAYERS: &[&str] = &[
    "private", "stdio", "engine", "tools", "shell", "upload",
    "interpreter",
    "vm", "image", "program", "store",
    "modern", "compiler", "backend",
    "registry", "host", "source", "tokens",
    "limits", "number", "bytecode", "output", "memory", "checksum", "error", "feature", "flash",
    "console", "durable", "spelling",
];

/// Each file of the library, and the path of its module.
fn modules() -> Vec<(PathBuf, Vec<String>)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let (mut modules, mut unread) = (Vec::new(), vec![root.clone()]);
    while let Some(path) = unread.pop() {
        if path.is_dir() {
            unread.extend(path.read_dir().unwrap().map(|entry| entry.unwrap().path()));
        } else if path.extension().is_some_and(|extension| extension == "rs") && path != root.join("lib.rs") {
            let relative = path.strip_prefix(&root).unwrap().with_extension("");
            let parts = relative.iter().map(|part| part.to_str().unwrap().to_owned()).filter(|part| part != "mod");
            modules.push((path, parts.collect()));
        }
    }
    assert!(modules.len() > LAYERS.len());
    modules
}

/// The names that `code` takes from the crate's root, in imports, in paths and in macros. It stands `depth` modules deep.
fn names_from_root(code: TokenStream, depth: usize) -> Vec<String> {
    let tokens: Vec<TokenTree> = code.into_iter().collect();
    let is = |index: usize, text: &str| tokens.get(index).is_some_and(|token| token.to_string() == text);
    let mut names = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
        if let TokenTree::Group(group) = token {
            names.extend(names_from_root(group.stream(), depth + usize::from(index >= 2 && is(index - 2, "mod"))));
            continue;
        }
        let steps = (0..).take_while(|step| is(index + 3 * step, "super") && is(index + 3 * step + 1, ":")).count();
        let after = match steps {
            0 if is(index, "crate") && is(index + 1, ":") => index + 3,
            _ if steps == depth => index + 3 * steps,
            _ => continue,
        };
        match &tokens[after] {
            TokenTree::Group(list) => {
                let items: Vec<String> = list.stream().into_iter().map(|token| token.to_string()).collect();
                names.extend(items.split(|token| token == ",").filter_map(|item| item.first().cloned()));
            }
            name => names.push(name.to_string()),
        }
    }
    names
}

fn faults(module: &[String], code: &str) -> Vec<String> {
    let level = |name: &str| LAYERS.iter().position(|layer| *layer == name);
    let Some(own) = level(&module[0]) else { return vec![format!("`{}` has no place in LAYERS", module[0])] };
    let fault = |name: String| match level(&name) {
        Some(other) if other >= own => None,
        Some(_) => Some(format!("`{}` must not use `{name}`, which is above it", module[0])),
        // What the attributes expand to can name only public paths.
        None if module[0] == "private" && name.starts_with("__") => None,
        None => Some(format!("import `{name}` by the path of its module, not through lib.rs")),
    };
    names_from_root(code.parse().unwrap(), module.len()).into_iter().filter_map(fault).collect()
}

#[test]
fn imports_go_down_by_their_own_paths() {
    let mut all = Vec::new();
    for (path, module) in modules() {
        let found = faults(&module, &fs::read_to_string(&path).unwrap());
        all.extend(found.into_iter().map(|fault| format!("{}: {fault}", path.display())));
    }
    assert!(all.is_empty(), "{}", all.join("\n"));
}

#[test]
fn each_way_up_is_found() {
    let count = |code| faults(&["host".to_owned(), "call".to_owned()], code).len();
    assert_eq!(count("use crate::{error::{Detail, Line}, host::Call}; use super::Reply; // crate::vm"), 0);
    assert_eq!(count("mod tests { use super::super::Reply; } pub(crate) fn f() {}"), 0);
    for code in [
        "use crate::vm::Machine;",
        "use crate::{error::Line, vm::{Machine, Stop}};",
        "use crate::ErrorKind;",
        "use crate::*;",
        "use super::super::vm;",
        "fn f() { crate::vm::run() }",
        "macro_rules! m { () => { $crate::vm::run() } }",
    ] {
        assert_eq!(count(code), 1, "{code}");
    }
}

#[test]
fn only_its_folder_knows_a_dialect() {
    for (path, module) in modules() {
        let code = fs::read_to_string(&path).unwrap().parse::<TokenStream>().unwrap().to_string().to_lowercase();
        // The features have their names, and the builder says which of its methods come with them.
        let may_name =
            module[0] == "feature" || module.contains(&"dialects".to_owned()) || module == ["interpreter", "builder"];
        assert!(may_name || !(code.contains(":: tiny") || code.contains(":: pahl")), "{}", path.display());
        assert!(module[0] != "vm" || !code.contains("dialect"), "{}", path.display());
    }
}
