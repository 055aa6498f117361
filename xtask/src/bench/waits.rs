//! What `--jit` costs the scripts that gain nothing by it.

use std::{fs, process::Command};

use anyhow::Result;

use super::best_times;
use crate::toolchain::{release_command, root};

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (1..count).map(|number| format!("{number} {}\n", line(number))).collect()
}

pub fn run() -> Result<()> {
    let (ubasic, file) = (release_command("jit")?, root().join("target/waits.bas"));
    let counting = |passes: usize| format!("for i = 1 to {passes} : a = a + i : next");
    let scripts = [
        ("one line", String::new()),
        ("a loop that ends once it is compiled", lines(2, |_| counting(60_000))),
        ("100,000 lines, each run once", lines(100_000, |number| format!("a = a + {}", number % 7))),
        (
            "100,000 lines, run 300 times",
            lines(100_000, |_| "a = a + 1".into()) + "r = r + 1 : if r < 300 then goto 1\n",
        ),
        (
            "100,000 lines, with 2,000 such loops",
            lines(100_000, |number| counting(if number % 50 == 0 { 60_000 } else { 1 })),
        ),
    ];
    println!("| script | `ubasic`, ms | with `--jit`, ms |\n|{}", " --- |".repeat(3));
    for (name, text) in scripts {
        fs::write(&file, text + "print 1\n")?;
        let mut commands = [&ubasic; 2].map(Command::new);
        commands[0].arg("run").arg(&file);
        commands[1].args(["run", "--jit"]).arg(&file);
        let [plain, native] = best_times(commands, "1")?;
        println!("| {name} | {plain:.1} | {native:.1} |");
    }
    println!("Targets: a few milliseconds more for the short ones, and a second for the long ones.\n");
    Ok(())
}
