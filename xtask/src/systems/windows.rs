//! A build for Windows with MinGW, under Wine.

use std::{fs, path::PathBuf, process::Command};

use anyhow::{Result, ensure};

use super::{cargo_for, count_passed, is_installed, setting, target_folder};
use crate::toolchain::{cross_sysroot, cross_tool, output_of, root};

const TARGET: &str = "x86_64-pc-windows-gnu";
/// With random addresses, one process in 2,000 has its heap where Debian's Wine must put a page, and does not start.
const WINE: &str = "setarch --addr-no-randomize wine";

/// These start hundreds of processes, which is slow under Wine, and do nothing that depends on the system.
const SLOW_TESTS: [&str; 5] = ["controller::", "docs::", "mistakes::", "pahl_manual::", "server::hardiness::"];

/// A Wine prefix for one check. It is outside the checkout, since it has a link to the root of all files.
struct Wine {
    folder: tempfile::TempDir,
}

impl Wine {
    fn start() -> Result<Self> {
        let wine = Self { folder: tempfile::tempdir()? };
        let status = wine.within(&mut Command::new("sh")).args(["-c", &format!("{WINE} wineboot --init")]).output()?;
        ensure!(status.status.success(), "Wine does not start: {}", String::from_utf8_lossy(&status.stderr));
        let library = wine.folder.path().join("drive_c/windows/system32/bcryptprimitives.dll");
        if !library.exists() {
            let source = root().join("xtask/src/systems/bcryptprimitives.c");
            output_of(Command::new("x86_64-w64-mingw32-gcc").args(["-shared", "-o"]).arg(library).arg(source))?;
        }
        Ok(wine)
    }

    fn within<'c>(&self, command: &'c mut Command) -> &'c mut Command {
        // Without the last, Wine offers to download .NET and a browser.
        command
            .env("WINEPREFIX", self.folder.path())
            .env("WINEDEBUG", "-all")
            .env("WINEDLLOVERRIDES", "mscoree,mshtml=")
    }

    /// With the same packages each time, so that all checks share one build.
    fn test(&self, arguments: &[&str]) -> Result<Command> {
        let mut cargo = cargo_for(TARGET, "test")?;
        cargo.args(["-p", "ubasic-cli", "-p", "ubasic-tests", "-p", "plugin-host"]).args(arguments);
        if !is_installed(TARGET)? {
            cargo.env("CARGO_ENCODED_RUSTFLAGS", format!("-L{}", start_up_objects()?.display()));
        }
        self.within(&mut cargo).env(setting(TARGET, "RUNNER"), WINE);
        // The snapshot tests would ask cargo for this, and Wine cannot start it.
        cargo.env("INSTA_WORKSPACE_ROOT", root());
        Ok(cargo)
    }
}

impl Drop for Wine {
    fn drop(&mut self) {
        // This ends only the server of this folder.
        _ = self.within(&mut Command::new("wineserver")).arg("--kill").status();
    }
}

/// Each program links two objects of the standard library's that `-Zbuild-std` does not make. Gives their folder.
fn start_up_objects() -> Result<PathBuf> {
    let (sources, folder) =
        (cross_sysroot()?.join("lib/rustlib/src/rust/library/rtstartup"), target_folder(TARGET).join("start-up"));
    fs::create_dir_all(&folder)?;
    for name in ["rsbegin.rs", "rsend.rs"] {
        let mut rustc = cross_tool("rustc")?;
        output_of(rustc.args(["--target", TARGET, "--emit=obj", "--out-dir"]).arg(&folder).arg(sources.join(name)))?;
    }
    Ok(folder)
}

/// Git for Windows turns line ends into CR LF unless it is told not to, and the tests compare files byte by byte.
pub fn checkout() -> Result<String> {
    let folder = tempfile::tempdir()?;
    for (name, converts) in [("windows", true), ("unix", false)] {
        let mut git = Command::new("git");
        git.current_dir(root()).args(["-c", &format!("core.autocrlf={converts}"), "checkout-index", "--all"]);
        output_of(git.arg(format!("--prefix={}/", folder.path().join(name).display())))?;
    }
    output_of(Command::new("diff").current_dir(&folder).args(["--recursive", "--brief", "windows", "unix"]))?;
    Ok("it has the same bytes".to_owned())
}

pub fn command() -> Result<String> {
    let wine = Wine::start()?;
    count_passed(wine.test(&["--test", "command", "--"])?.args(SLOW_TESTS.iter().flat_map(|name| ["--skip", name])))
}

/// The registry, within a crate and across crates; and the stores.
pub fn library() -> Result<String> {
    let wine = Wine::start()?;
    count_passed(&mut wine.test(&["--test", "framework", "--test", "linked", "--test", "store"])?)
}

/// Wine makes a console of the terminal that `script` gives it.
pub fn console() -> Result<String> {
    let wine = Wine::start()?;
    output_of(&mut wine.test(&["--test", "command", "--no-run"])?)?;
    fs::write(
        wine.folder.path().join("bytes.bas"),
        "option modern\nprint chr$(228); \"-\"; chr$(195); chr$(164); \"-end\"",
    )?;
    let mut script = Command::new("script");
    script.current_dir(&wine.folder).env("LC_ALL", "C.UTF-8");
    script.env("UBASIC", target_folder(TARGET).join(TARGET).join("debug/ubasic.exe"));
    script.args(["--quiet", "--return", "--command", &format!("{WINE} \"$UBASIC\" bytes.bas"), "/dev/null"]);
    let shown = output_of(wine.within(&mut script))?;
    ensure!(shown.contains("\u{fffd}-ä-end"), "the console shows {shown:?}");
    Ok("it shows a byte that is no text".to_owned())
}
