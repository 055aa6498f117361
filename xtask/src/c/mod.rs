//! The library for C: building it for chips, and checking it in C programs.

mod archives;
pub mod chips;
pub mod hosts;
pub mod library;

use std::{path::Path, process::Command};

use crate::toolchain::root;

/// A compiler that works in the checkout and writes `program`. `line` is its name and its arguments, between blanks.
fn compiler(line: &str, program: &Path) -> Command {
    let mut words = line.split_whitespace();
    let mut command = Command::new(words.next().unwrap_or_default());
    command.current_dir(root()).args(words).arg("-o").arg(program);
    command
}

const LIBRARY: &str = "target/release/libubasic_c.a";
