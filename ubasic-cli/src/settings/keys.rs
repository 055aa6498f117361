//! Reads the text of a `ubasic.toml`. The fuzz target `settings` includes this file, and of the command's others only
//! `encoding.rs`.

use std::fmt;

use toml::de::{DeTable, DeValue};
use ubasic::{Dialect, tools::NumberKind};

use crate::encoding::{Encoding, is_stand_in};

const DIALECTS: [(&str, Dialect); 4] =
    [("modern", Dialect::Modern), ("classic", Dialect::Classic), ("tiny", Dialect::Tiny), ("pahl", Dialect::Pahl)];

const NUMBERS: [(&str, NumberKind); 5] = {
    use NumberKind::{F32, F64, I16, I32, I64};
    [("i16", I16), ("i32", I32), ("i64", I64), ("f32", F32), ("f64", F64)]
};

/// Each key, and what else people may call it.
const NAMES: [(&str, &str); 4] =
    [("dialect", "language"), ("number", "int"), ("host", "manifest"), ("encoding", "charset")];

#[derive(Default)]
pub struct Keys {
    pub dialect: Option<Dialect>,
    pub number: Option<NumberKind>,
    /// The manifest's path, from the folder of the file.
    pub host: Option<String>,
    pub encoding: Option<Encoding>,
}

pub struct Fault {
    pub line: usize,
    complaint: String,
}

impl fmt::Display for Fault {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}: {}", self.line, self.complaint)
    }
}

impl Keys {
    pub fn parse(text: &str) -> Result<Self, Fault> {
        let fault = |offset: usize, complaint: String| Fault {
            line: 1 + text.bytes().take(offset).filter(|&byte| byte == b'\n').count(),
            complaint,
        };
        let table = DeTable::parse(text).map_err(|error| {
            let complaint = format!("{}; a line looks like `dialect = \"modern\"`", error.message());
            fault(error.span().map_or(0, |span| span.start), complaint)
        })?;
        let mut entries: Vec<_> = table.get_ref().iter().collect();
        entries.sort_by_key(|(key, _)| key.span().start);
        let mut keys = Self::default();
        for (key, value) in entries {
            keys.set(key.get_ref(), value.get_ref()).map_err(|complaint| fault(key.span().start, complaint))?;
        }
        Ok(keys)
    }

    fn set(&mut self, key: &str, value: &DeValue<'_>) -> Result<(), String> {
        match (key, value.as_str()) {
            (_, text) if key.contains(is_stand_in) || text.is_some_and(|text| text.contains(is_stand_in)) => {
                return Err(
                    "this line is not UTF-8; save the file as that, whatever encoding the scripts have".to_owned()
                );
            }
            ("dialect", name) => self.dialect = Some(one_of(&DIALECTS, key, name)?),
            ("number", name) => self.number = Some(one_of(&NUMBERS, key, name)?),
            ("host", Some(path)) if !path.is_empty() => self.host = Some(path.to_owned()),
            ("host", _) => return Err("`host` is the path of a manifest, in quotes".to_owned()),
            ("encoding", Some(label)) => self.encoding = Some(label.parse()?),
            ("encoding", None) => return Err("`encoding` is a name in quotes, such as \"cp850\"".to_owned()),
            _ => return Err(format!("there is no key `{key}`; {}", advice(&key.to_lowercase()))),
        }
        Ok(())
    }
}

fn one_of<T: Copy>(choices: &[(&str, T)], key: &str, written: Option<&str>) -> Result<T, String> {
    let chosen = choices.iter().find(|(name, _)| written.is_some_and(|written| written.eq_ignore_ascii_case(name)));
    chosen.map(|&(_, choice)| choice).ok_or_else(|| {
        let list: Vec<String> = choices.iter().map(|(name, _)| format!("{name:?}")).collect();
        let instead = written.map_or(String::new(), |written| format!(", not {written:?}"));
        format!("`{key}` is one of {}{instead}", list.join(", "))
    })
}

fn advice(written: &str) -> String {
    let is_close = |name: &str| written.starts_with(name) || ubasic::tools::closest_word(written, [name]).is_some();
    match NAMES.iter().find(|(name, alias)| is_close(name) || is_close(alias)) {
        Some((name, _)) => format!("did you mean `{name}`?"),
        None => "the keys are `dialect`, `number`, `host` and `encoding`, outside all tables".to_owned(),
    }
}
