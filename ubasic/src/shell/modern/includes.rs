//! The program of a shell and the files that it includes, as a source.

use alloc::{string::String, vec, vec::Vec};

use crate::{
    error::ErrorKind,
    modern::headroom::{for_text, is_free},
    shell::ShellHost,
    source::{Source, path::ProgramPath},
};

/// It is kept until the program changes or starts again, so that the code of a paused run stays the same.
pub(super) struct Included {
    pub path: String,
    pub text: Vec<u8>,
}

pub(super) struct Programs<'a, S> {
    main: &'a [u8],
    included: &'a mut Vec<Included>,
    host: &'a mut S,
    /// The most bytes of a file.
    room: usize,
    selected: usize,
}

impl<'a, S> Programs<'a, S> {
    pub fn new(main: &'a [u8], included: &'a mut Vec<Included>, host: &'a mut S, room: usize) -> Self {
        Self { main, included, host, room, selected: 0 }
    }

    fn selected(&self) -> Option<&Included> {
        self.included.get(self.selected.checked_sub(1)?)
    }
}

impl<S: ShellHost> Source for Programs<'_, S> {
    fn byte(&mut self, offset: usize) -> Result<u8, ErrorKind> {
        self.selected().map_or(self.main, |file| &file.text).byte(offset)
    }

    fn find(&mut self, name: &[u8]) -> Result<u8, ErrorKind> {
        let path = ProgramPath::new(self.name().as_bytes(), name).ok_or(ErrorKind::UnknownSubprogram)?;
        let index = self.included.iter().position(|file| path.is(file.path.as_bytes())).unwrap_or(self.included.len());
        let number = u8::try_from(index + 1).map_err(|_| ErrorKind::UnknownSubprogram)?;
        if index == self.included.len() {
            if !is_free(self.room) {
                return Err(ErrorKind::OutOfMemory);
            }
            let mut buffer = vec![0; self.room];
            let loaded = self.host.load_subprogram(path.as_bytes(), &mut buffer);
            let len = loaded
                .map_err(|kind| if kind == ErrorKind::UnknownProgram { ErrorKind::UnknownSubprogram } else { kind })?;
            let text = buffer.get(..len).ok_or(ErrorKind::ReadFailed)?;
            // The compiler's one list of all texts may double.
            let others: usize = self.included.iter().map(|file| file.text.len()).sum();
            if !is_free(for_text(text) + 2 * (others + self.main.len())) {
                return Err(ErrorKind::OutOfMemory);
            }
            let text = text.into();
            self.included.push(Included { path: String::from_utf8_lossy(path.as_bytes()).into(), text });
        }
        Ok(number)
    }

    fn select(&mut self, program: u8) -> Result<(), ErrorKind> {
        self.selected = program.into();
        Ok(())
    }

    fn name(&self) -> &str {
        self.selected().map_or("", |file| &file.path)
    }
}
