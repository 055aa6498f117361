//! The `ubasic` command, used as people use it.

mod controller;
mod docs;
mod encodings;
mod files;
mod formatting;
mod habits;
mod limits;
mod mistakes;
mod modern;
mod native;
mod pages;
mod pahl_manual;
mod replacing;
mod safety;
mod server;
mod settings;
#[cfg(unix)]
mod terminal;
mod tools;

use std::{
    fs,
    io::Write,
    path::{Path, PathBuf},
    process::{Command, Stdio},
};

#[derive(Debug, PartialEq)]
struct Ran {
    status: i32,
    output: String,
    errors: String,
}

/// A folder to work in.
struct Desk(tempfile::TempDir);

impl Desk {
    fn with(files: &[(&str, &str)]) -> Self {
        let desk = Self(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| desk.put(name, text));
        desk
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn put(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
    }

    fn get(&self, name: &str) -> String {
        String::from_utf8_lossy(&fs::read(self.path(name)).unwrap()).into_owned()
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_ubasic"));
        command.args(arguments.split_whitespace()).current_dir(self.0.path());
        command
    }

    fn run(&self, arguments: &str) -> Ran {
        self.typing(arguments, "")
    }

    fn typing(&self, arguments: &str, input: &str) -> Ran {
        let mut child = self
            .command(arguments)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        // The command may have ended already.
        _ = child.stdin.take().unwrap().write_all(input.as_bytes());
        let (ended, text) =
            (child.wait_with_output().unwrap(), |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned());
        Ran { status: ended.status.code().unwrap(), output: text(&ended.stdout), errors: text(&ended.stderr) }
    }
}

impl Ran {
    #[track_caller]
    fn prints(&self, output: &str) {
        assert_eq!((self.status, self.output.as_str()), (0, output), "{}", self.errors);
    }

    #[track_caller]
    fn fails(&self, status: i32, part: &str) {
        assert!(self.status == status && self.errors.contains(part), "wanted {status} and {part:?}: {self:.300?}");
    }
}

fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}
