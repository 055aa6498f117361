//! The `ubasic` command and a simulated chip, joined by a pseudo-terminal. The chip keeps to real time here.

use std::{
    fs::{self, File},
    io::{Read, Write},
    path::PathBuf,
    process::{Command, Stdio},
    thread,
    time::{Duration, Instant},
};

use anyhow::{Result, ensure};
use rustix::{
    fs::{Mode, OFlags},
    pty::{self, OpenptFlags},
    termios,
};

use crate::{
    copies::cargo,
    simulator::Simulator,
    toolchain::{output_of, root},
};

/// How long an Uno's bootloader has the line after the port is opened.
const BOOTLOADER: Duration = Duration::from_secs(1);
/// How long a USB adapter keeps bytes before it hands them over.
const ADAPTER_LATENCY: Duration = Duration::from_millis(16);

pub struct Terminal {
    pub master: File,
    /// Kept open, so that the master can be read before and after the command has the other end.
    pub slave: File,
    pub path: String,
}

impl Terminal {
    pub fn open() -> Result<Self> {
        let master = pty::openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC)?;
        pty::grantpt(&master)?;
        pty::unlockpt(&master)?;
        rustix::fs::fcntl_setfl(&master, OFlags::NONBLOCK)?;
        let path = pty::ptsname(&master, Vec::new())?.into_string()?;
        let slave = rustix::fs::open(&path, OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC, Mode::empty())?;
        Ok(Self { master: master.into(), slave: slave.into(), path })
    }

    pub fn take(&mut self) -> Vec<u8> {
        let mut bytes = Vec::new();
        // It ends with the error that nothing more is there.
        _ = self.master.read_to_end(&mut bytes);
        bytes
    }

    pub fn is_raw(&self) -> Result<bool> {
        Ok(!termios::tcgetattr(&self.slave)?.local_modes.contains(termios::LocalModes::ECHO))
    }
}

/// What happens to the PC's bytes on their way. It is given how many have gone before.
pub type Mishap<'a> = &'a mut dyn FnMut(usize, &mut Vec<u8>, &mut Simulator) -> Result<()>;

pub struct Cable {
    pub chip: Simulator,
    /// Whether opening the port resets the chip, as on an Uno.
    pub resets: bool,
    /// What the adapter still delivers after the port is opened, from before that reset.
    pub stale: &'static [u8],
    command: PathBuf,
    folder: tempfile::TempDir,
}

#[derive(Debug)]
pub struct Ended {
    status: Option<i32>,
    pub output: String,
    pub errors: String,
}

impl Ended {
    pub fn says(&self, status: i32, parts: &[&str]) -> Result<()> {
        let has_all = parts.iter().all(|part| self.errors.contains(part));
        ensure!(self.status == Some(status) && has_all, "wanted status {status} and {parts:?}, and got {self:?}");
        Ok(())
    }
}

pub fn built_command() -> Result<PathBuf> {
    output_of(cargo(root()).args(["build", "-p", "ubasic-cli"])).map(|_| root().join("target/outside/debug/ubasic"))
}

impl Cable {
    pub fn to(chip: Simulator) -> Result<Self> {
        Ok(Self { chip, resets: true, stale: b"", command: built_command()?, folder: tempfile::tempdir()? })
    }

    pub fn put(&self, name: &str, text: impl AsRef<[u8]>) -> Result<()> {
        Ok(fs::write(self.folder.path().join(name), text)?)
    }

    pub fn get(&self, name: &str) -> Result<Vec<u8>> {
        Ok(fs::read(self.folder.path().join(name))?)
    }

    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(&self.command);
        command.args(arguments.split_whitespace()).current_dir(self.folder.path());
        command
    }

    pub fn upload(&mut self, script: &str, options: &str) -> Result<Ended> {
        self.upload_with(script, options, &mut |_, _, _| Ok(()))
    }

    pub fn upload_with(&mut self, script: &str, options: &str, mishap: Mishap<'_>) -> Result<Ended> {
        self.put("script.bas", script)?;
        self.run(&format!("upload script.bas {options}"), Stdio::null(), mishap)
    }

    pub fn monitor(&mut self, input: &str, options: &str) -> Result<Ended> {
        self.put("input", input)?;
        let input = File::open(self.folder.path().join("input"))?;
        self.run(&format!("monitor {options}"), input.into(), &mut |_, _, _| Ok(()))
    }

    pub fn run(&mut self, arguments: &str, input: Stdio, mishap: Mishap<'_>) -> Result<Ended> {
        let (mut port, file) = (Terminal::open()?, |name| self.folder.path().join(name));
        let mut command = self.command(arguments);
        command
            .args(["--port", &port.path])
            .stdin(input)
            .stdout(File::create(file("output"))?)
            .stderr(File::create(file("errors"))?);
        let mut child = command.spawn()?;
        let relayed = relay(&mut self.chip, &mut port, self.resets.then_some(self.stale), mishap, || {
            Ok(child.try_wait()?.is_some())
        });
        _ = child.kill();
        let (status, text) = (child.wait()?.code(), |name| {
            fs::read(file(name)).map(|bytes| String::from_utf8_lossy(&bytes).into_owned())
        });
        relayed?;
        Ok(Ended { status, output: text("output")?, errors: text("errors")? })
    }
}

/// `stale` is there if the chip is reset.
fn relay(
    chip: &mut Simulator,
    port: &mut Terminal,
    stale: Option<&[u8]>,
    mishap: Mishap<'_>,
    mut has_ended: impl FnMut() -> Result<bool>,
) -> Result<()> {
    while !port.is_raw()? && !has_ended()? {
        thread::sleep(Duration::from_millis(2));
    }
    if let Some(stale) = stale {
        thread::sleep(ADAPTER_LATENCY);
        port.master.write_all(stale)?;
        thread::sleep(BOOTLOADER - ADAPTER_LATENCY);
        ensure!(port.take().is_empty(), "the command has spoken to the bootloader");
        chip.power_cycle()?;
    }
    let (start, usual, mut count) = (Instant::now(), *chip.pc(), 0);
    chip.pc().bytes_after_xoff = None;
    chip.take_bytes();
    let mut next = start;
    while !has_ended()? {
        ensure!(start.elapsed() < Duration::from_secs(180), "the command hangs");
        chip.pc().baud = Some(termios::tcgetattr(&port.slave)?.output_speed());
        let mut bytes = port.take();
        let len = bytes.len();
        mishap(count, &mut bytes, chip)?;
        count += len;
        chip.send(bytes);
        chip.run_for(2)?;
        port.master.write_all(&chip.take_bytes())?;
        next = (next + Duration::from_millis(2)).max(Instant::now() - Duration::from_millis(50));
        thread::sleep(next.saturating_duration_since(Instant::now()));
    }
    *chip.pc() = usual;
    Ok(())
}
