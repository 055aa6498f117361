//! Between paths and `file:` URIs.

use std::path::{Path, PathBuf};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'-').remove(b'.').remove(b'_').remove(b'~');

pub fn to_path(uri: &str) -> Option<PathBuf> {
    let rest = uri.strip_prefix("file:")?;
    // What has another host keeps its two slashes, as a share on Windows needs them.
    let path = ["///", "//localhost/"]
        .iter()
        .find_map(|host| Some(&rest[rest.starts_with(host).then_some(host.len() - 1)?..]));
    let path = percent_decode_str(path.unwrap_or(rest));
    cfg_select! {
        unix => {
            Some(<std::ffi::OsString as std::os::unix::ffi::OsStringExt>::from_vec(path.collect()).into())
        }
        _ => {
            let path = path.decode_utf8_lossy().replace('/', r"\");
            // Some clients write `file://C:/`, as if the drive were a host.
            let local = path.trim_start_matches('\\');
            Some(if local.get(1..2) == Some(":") { local } else { &path }.into())
        }
    }
}

pub fn of_path(path: &Path) -> String {
    // A real path on Windows has a prefix that no editor knows.
    let on_windows = || path.to_string_lossy().replace(r"\\?\UNC\", r"\\").replace(r"\\?\", "").replace('\\', "/");
    let path = if cfg!(windows) { on_windows().into_bytes() } else { path.as_os_str().as_encoded_bytes().to_vec() };
    let slashes = path.iter().take(2).take_while(|&&byte| byte == b'/').count();
    format!("file:{}{}", ["///", "//", ""][slashes], percent_encode(&path, ESCAPED))
}
