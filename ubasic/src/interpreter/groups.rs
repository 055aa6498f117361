//! Finds a misspelt group, which would otherwise show only when a script uses one of its words.

use crate::{
    error::{Error, ErrorKind},
    registry,
};

pub(crate) fn check_groups(wanted: &[&str]) -> Result<(), Error> {
    let is_known = |name: &str| registry::groups().any(|group| group.until(0).eq(name.bytes()));
    wanted.iter().find(|name| !is_known(name)).map_or(Ok(()), |name| Err(unknown_group(name)))
}

#[cold]
fn unknown_group(name: &str) -> Error {
    let error = Error::detailed(ErrorKind::UnknownFunction, format_args!("no word is in the group `{name}`"));
    core::cfg_select! {
        feature = "alloc" => {
            let mut error = error;
            error.report().help = advice(name);
            error
        }
        _ => error,
    }
}

#[cfg(feature = "alloc")]
fn advice(name: &str) -> alloc::string::String {
    use alloc::{collections::BTreeSet, format, string::String, vec::Vec};

    let names = registry::groups().filter_map(|group| String::from_utf8(group.until(0).collect()).ok());
    let known = BTreeSet::from_iter(names);
    crate::spelling::suggestion(name, known.iter().map(String::as_str)).unwrap_or_else(|| {
        match Vec::from_iter(known.iter().map(|group| format!("`{group}`"))).join(", ") {
            list if list.is_empty() => "no word has a `group`; link a crate of words with `use NAME as _;`".into(),
            list => format!("the groups are {list}"),
        }
    })
}
