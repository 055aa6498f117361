//! `ubasic upload` against a modern shell, which no simulated chip has room for. It runs in this process.

use std::{
    fs,
    io::Write,
    process::{Command, Stdio},
    thread,
    time::Duration,
};

use anyhow::{Result, ensure};
use ubasic::{
    Builder, Dialect, ErrorKind, FromStd,
    shell::{Shell, ShellHost, Terminal, Typed},
    store::FolderStore,
    upload::Request,
};

use crate::cable;

struct Computer(FolderStore);

impl ShellHost for Computer {
    type Store = FolderStore;

    fn store(&mut self) -> Result<&mut FolderStore, ErrorKind> {
        Ok(&mut self.0)
    }
}

/// Serves the command until it ends. Gives its status, and what it and the board have written.
fn serve(shell: &mut Shell<'_, f64, Computer>, mut command: Command) -> Result<(Option<i32>, String)> {
    let (mut port, mut line, mut written) = (cable::Terminal::open()?, [0; 80], Vec::new());
    let mut child = command.args(["--port", &port.path]).stderr(Stdio::piped()).spawn()?;
    let mut terminal = Terminal::new(FromStd(Vec::new()));
    while child.try_wait()?.is_none() {
        for byte in port.take() {
            if let Some(Typed::Line(line)) = terminal.feed(byte, &mut line)
                && let Some(request) = Request::parse(line)
            {
                shell.serve(request, &mut terminal)?;
                shell.run(&mut terminal, 1000)?;
            }
        }
        port.master.write_all(&terminal.output.0)?;
        written.append(&mut terminal.output.0);
        thread::sleep(Duration::from_millis(2));
    }
    let ended = child.wait_with_output()?;
    Ok((ended.status.code(), String::from_utf8_lossy(&[ended.stderr, written].concat()).into_owned()))
}

pub fn check() -> Result<String> {
    let (ubasic, desk, store) = (cable::built_command()?, tempfile::tempdir()?, tempfile::tempdir()?);
    let (mut computer, mut text, mut memory) =
        (Computer(FolderStore::open(store.path())?), [0; 1024], vec![0; 1 << 16]);
    let mut shell = Builder::with_state(&mut computer).dialect(Dialect::Modern).shell(&mut text, &mut memory)?;
    fs::write(desk.path().join("main.bas"), "option modern\ndim total = 6\ninclude \"part\"\nshow\n")?;
    for (part, arguments, status, wanted) in [
        ("total", "main.bas", 1, "upload the file that it includes first"),
        ("totl", "part.bas --name part", 1, "part.bas:2"),
        ("total * 111", "part.bas --name part", 0, "stored and verified"),
        ("total", "main.bas", 0, "\n666"),
    ] {
        fs::write(desk.path().join("part.bas"), format!("sub show\n  print {part}\nend sub\n"))?;
        let mut command = Command::new(&ubasic);
        command.arg("upload").args(arguments.split(' ')).current_dir(desk.path());
        let (found, said) = serve(&mut shell, command)?;
        ensure!(found == Some(status) && said.contains(wanted), "{arguments} gives {found:?} and {said}");
    }
    Ok("a script and its part, which uses the script's names".to_owned())
}
