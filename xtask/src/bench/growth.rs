//! `cargo xtask bench growth`: how the command's time grows with the length of a script.

use std::{
    fs::{self, File},
    path::Path,
    process::Command,
};

use anyhow::{Result, ensure};

use super::{ROUNDS, best_times, timed};
use crate::toolchain::{release_command, root};

const LINES: [usize; 2] = [2_000, 20_000];

/// Each fourth line jumps to the next, and the others count.
fn script(lines: usize) -> String {
    let line = |number: usize| match number % 4 {
        0 => format!("{number} goto {}\n", number + 1),
        _ => format!("{number} a=a+1\n"),
    };
    (1..=lines).map(line).chain([format!("{} print a\n", lines + 1)]).collect()
}

/// The best time of the command, in milliseconds. The shell gets the script typed in, and then `run`.
fn time(ubasic: &Path, arguments: &[&str], lines: usize) -> Result<f64> {
    let (file, is_typed) = (root().join("target/growth.bas"), arguments[0] == "shell");
    fs::write(&file, script(lines) + if is_typed { "run\n" } else { "" })?;
    let mut best = f64::MAX;
    for _ in 0..ROUNDS {
        let mut command = Command::new(ubasic);
        command.args(arguments);
        if is_typed {
            command.stdin(File::open(&file)?)
        } else {
            command.arg(&file)
        };
        let (printed, time) = timed(&mut command)?;
        best = best.min(time);
        let count = (lines / 4 * 3).to_string();
        ensure!(printed.lines().any(|line| line.trim() == count), "{arguments:?} printed {printed:?}, not {count}");
    }
    Ok(best)
}

pub fn run() -> Result<()> {
    let ubasic = release_command("")?;
    println!("| command | 2,000 lines, ms | 20,000 lines, ms | times as long |\n|{}", " --- |".repeat(4));
    for arguments in [&["run"][..], &["run", "--stream"], &["shell"]] {
        let (short, long) = (time(&ubasic, arguments, LINES[0])?, time(&ubasic, arguments, LINES[1])?);
        println!("| `{}` | {short:.1} | {long:.1} | {:.1} |", arguments.join(" "), long / short);
    }
    println!("Target: under 20 times as long.\n");
    Ok(())
}

/// Ten lines each, with new names.
pub const MODERN_SHAPES: &[(&str, &str)] = &[
    (
        "procedures",
        "dim g#\nfunction f#(n, t$)\n  for i = 1 to n\n    if i mod 2 = 0 then\n      g# += len(t$ + \"x\")\n    end if\n  next\n  return g#\nend function\ntotal += f#(2, \"a\")\n",
    ),
    (
        "one long main program",
        "a# = total + #\nselect case a#\n  case 1 to 9: goto l#\n  case else\n    try\n      b#$ = str$(a# * 2)\n    catch\n    end try\nend select\nl#: total += 1\n",
    ),
];

/// `check` does all the work of compiling.
pub fn compiling() -> Result<()> {
    let (ubasic, file) = (release_command("")?, root().join("target/growth.bas"));
    println!("| `check` of | 10,000 lines, ms | 100,000 lines, ms | times as long |\n|{}", " --- |".repeat(4));
    for (name, shape) in MODERN_SHAPES {
        let time = |lines: usize| {
            fs::write(&file, (0..lines / 10).map(|part| shape.replace('#', &part.to_string())).collect::<String>())?;
            let mut command = Command::new(&ubasic);
            command.args(["check", "--dialect", "modern"]).arg(&file);
            best_times([command], "").map(|[best]| best)
        };
        let (short, long) = (time(10_000)?, time(100_000)?);
        println!("| {name} | {short:.1} | {long:.1} | {:.1} |", long / short);
    }
    println!("Target: under 20 times as long.\n");
    Ok(())
}
