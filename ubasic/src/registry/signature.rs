//! A signature for a word that has only its descriptor, such as a closure.

use alloc::{format, string::String};

use super::is_name_byte;
use crate::host::code;

/// Each parameter is called after its type: `beep:P-N?N` gives `beep number [, number]`.
pub(crate) fn signature_of(descriptor: &str) -> String {
    let (name, shape) = descriptor.split_once(':').unwrap_or((descriptor, ""));
    match shape.as_bytes() {
        [code::FUNCTION, _, pattern @ ..] => format!("{name}({})", list(pattern)),
        [code::PROCEDURE, _, pattern @ ..] => format!("{name} {}", list(pattern)).trim_end().into(),
        [code::SYNTAX, _, pattern @ ..] => syntax(name, pattern),
        [_, _, _index] => format!("{name}[index]"),
        _ => name.into(),
    }
}

fn parameter(code: u8) -> &'static str {
    match code {
        code::TEXT => "text$",
        code::LETTER => "letter",
        code::LINE => "handler",
        code::EITHER => "value",
        code::VARIABLE | code::RECEIVER => "variable",
        _ if code::is_array(code) => "array()",
        _ => "number",
    }
}

fn list(pattern: &[u8]) -> String {
    let (mut list, mut is_optional) = (String::new(), false);
    for &code in pattern {
        let (blank, comma) = if list.is_empty() { ("", "") } else { (" ", ", ") };
        match code {
            code::OPTIONAL => is_optional = true,
            code::REPEATED => list += "...",
            _ if is_optional => list += &format!("{blank}[{comma}{}]", parameter(code)),
            _ => list += &format!("{comma}{}", parameter(code)),
        }
    }
    list
}

fn syntax(name: &str, pattern: &[u8]) -> String {
    let mut signature = String::from(name);
    for piece in pattern.chunk_by(|&first, &next| is_name_byte(first) && is_name_byte(next)) {
        let written = match piece[0] {
            b' ' => continue,
            code::GROUP => "[",
            code::GROUP_END => "]",
            code @ b'A'..=b'Z' => parameter(code),
            _ => str::from_utf8(piece).unwrap_or_default(),
        };
        if !signature.ends_with(['(', '[']) && !matches!(written, "(" | ")" | "]" | "," | ";") {
            signature.push(' ');
        }
        signature += written;
    }
    signature
}
