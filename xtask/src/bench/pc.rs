//! The command on a PC, with native code and without, beside Lua and LuaJIT.

use std::{
    fs,
    path::{Path, PathBuf},
    process::Command,
};

use anyhow::Result;

use super::{PROGRAMS, best_times, chart::Panel, geometric_mean};
use crate::toolchain::{release_command, root};

/// Those in bench/modern, with their checksums.
const MODERN: &[(&str, &str)] = &[
    ("fibonacci", "9227465"),
    ("bodies", "-160472"),
    ("spectral", "1274224115"),
    ("sieve", "9592"),
    ("quicksort", "161917788"),
    ("strings", "5955760"),
];

const RUNNERS: [&str; 5] = ["ubasic --jit", "luajit", "ubasic", "luajit -joff", "lua5.4"];
/// Each of ours, and what it is compared with.
const RIVALS: [(usize, usize); 3] = [(0, 1), (2, 3), (2, 4)];

/// A script and its twin, which takes `count` as its argument.
struct Twins {
    name: &'static str,
    script: PathBuf,
    lua: PathBuf,
    count: u32,
    checksum: &'static str,
}

pub fn classic() -> Result<Panel> {
    let mut all = Vec::new();
    fs::create_dir_all(root().join("target"))?;
    for program @ &super::Program { name, checksum, repetitions: count, .. } in PROGRAMS {
        let (script, lua) = (root().join(format!("target/{name}.bas")), root().join(format!("bench/{name}.lua")));
        fs::write(&script, program.text()?.replacen("n=1", &format!("n={count}"), 1))?;
        all.push(Twins { name, script, lua, count, checksum });
    }
    let panel = table("Classic dialect on a PC: speed, where Lua 5.4 has 1", &all)?;
    println!("Targets: the first two means at most 0.8, and each of Lua's time below 1.\n");
    Ok(panel)
}

pub fn modern() -> Result<Panel> {
    let file = |name, ending| root().join(format!("bench/modern/{name}.{ending}"));
    let twins =
        |&(name, checksum)| Twins { name, script: file(name, "bas"), lua: file(name, "lua"), count: 1, checksum };
    let panel = table("Modern dialect on a PC: speed, where Lua 5.4 has 1", &Vec::from_iter(MODERN.iter().map(twins)))?;
    println!("Targets: the first mean at most 1, and each of Lua's time below 1.\n");
    Ok(panel)
}

fn commands(twins: &Twins, native: &Path, plain: &Path) -> [Command; 5] {
    let mut commands = [native, "luajit".as_ref(), plain, "luajit".as_ref(), "lua5.4".as_ref()].map(Command::new);
    commands[0].args(["run", "--jit"]).arg(&twins.script);
    commands[2].arg("run").arg(&twins.script);
    commands[3].arg("-joff");
    [1, 3, 4].into_iter().for_each(|lua| _ = commands[lua].arg(&twins.lua).arg(twins.count.to_string()));
    commands
}

fn table(title: &'static str, all: &[Twins]) -> Result<Panel> {
    let (native, plain, mut rows) = (release_command("jit")?, release_command("")?, Vec::new());
    let print = |name: &str, times: [f64; 5]| {
        let ratios = RIVALS.map(|(ours, other)| format!("{:.2}", times[ours] / times[other]));
        println!("| {name} | {} | {} |", times.map(|time| format!("{time:.0}")).join(" | "), ratios.join(" | "));
    };
    println!("| ms | `{}` | `--jit` of `luajit` | VM of `-joff` | VM of Lua |", RUNNERS.join("` | `"));
    println!("|{}", " --- |".repeat(9));
    for twins in all {
        let times = best_times(commands(twins, &native, &plain), twins.checksum)?;
        print(twins.name, times);
        rows.push(times);
    }
    let means = std::array::from_fn(|runner| geometric_mean(&Vec::from_iter(rows.iter().map(|times| times[runner]))));
    print("geometric mean", means);
    Ok(Panel { title, bars: RUNNERS.into_iter().zip(means.map(|mean| means[4] / mean)).collect() })
}
