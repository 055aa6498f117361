//! Between paths and `file:` URIs.

use std::path::{Path, PathBuf};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'-').remove(b'.').remove(b'_').remove(b'~');

pub fn to_path(uri: &str) -> Option<PathBuf> {
    let rest = percent_decode_str(uri.strip_prefix("file:")?).decode_utf8_lossy();
    // What has another host keeps its two slashes, as a share on Windows needs them.
    let path = ["///", "//localhost/"]
        .iter()
        .find_map(|host| Some(&rest[rest.starts_with(host).then_some(host.len() - 1)?..]));
    let path = path.unwrap_or(&rest);
    let has_drive = cfg!(windows) && matches!(path.as_bytes(), [b'/', _, b':', ..]);
    Some(path[has_drive.into()..].into())
}

pub fn of_path(path: &Path) -> String {
    let path = path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
    let slashes = path.bytes().take(2).take_while(|&byte| byte == b'/').count();
    format!("file:{}{}", ["///", "//", ""][slashes], utf8_percent_encode(&path, ESCAPED))
}
