//! The commands that use the store.

use embedded_io::Write;

use super::{Shell, ShellHost, arguments::Arguments, listing};
use crate::{
    error::{Error, ErrorKind},
    number::Arithmetic,
    output,
    store::{LONGEST_NAME, Store},
};

/// Without names the shell knows only program 0, which is all that a small EEPROM has room for.
pub(super) const NAMES: bool = cfg!(feature = "program-names");

impl<A: Arithmetic, S: ShellHost + 'static> Shell<'_, A, S> {
    /// Starts the program that is stored to start at power-up, if there is one. Call [`run`](Self::run) next.
    pub fn autostart(&mut self) -> Result<(), Error> {
        let started = match self.restart().and_then(|()| self.load_autostart()) {
            Ok(()) => self.run_from_start(),
            Err(ErrorKind::NoProgram | ErrorKind::NoDevice) => Ok(()),
            failed => failed,
        };
        started.map_err(|kind| self.refusal(kind))
    }

    pub(super) fn load_autostart(&mut self) -> Result<(), ErrorKind> {
        let number = self.script.state_mut().store()?.autostart()?;
        self.load(number.ok_or(ErrorKind::NoProgram)?)
    }

    /// The program that the arguments name.
    pub(super) fn stored_program(&mut self, arguments: &mut Arguments<'_>) -> Result<u8, ErrorKind> {
        if !NAMES {
            return if matches!(arguments.0, [] | [b'0']) { Ok(0) } else { Err(ErrorKind::FeatureOff) };
        }
        let number = match arguments.is_at_number() {
            true => arguments.number().and_then(|number| number.try_into().ok()).ok_or(ErrorKind::UnknownProgram)?,
            false => self.script.state_mut().store()?.find(arguments.name()?)?,
        };
        arguments.end().map(|()| number)
    }

    pub(super) fn load(&mut self, number: u8) -> Result<(), ErrorKind> {
        let text = &mut **self.script.program.buffer();
        let room = text.get_mut(..listing::capacity(text)).unwrap_or_default();
        let len = self.script.machine.environment.state.store()?.load(number, room)?;
        self.number = number;
        self.adopt(len)
    }

    /// `save 0` and `save 1` are for the program without a name. Plain `save` keeps the name and the autostart.
    pub(super) fn save(&mut self, arguments: &mut Arguments<'_>) -> Result<(), ErrorKind> {
        let (store, mut buffer) = (self.script.machine.environment.state.store()?, [0; LONGEST_NAME]);
        let has_flag_only = if NAMES { arguments.is_at_number() } else { !arguments.0.is_empty() };
        let name = match arguments.0 {
            _ if !NAMES => &[],
            [] | [b',', ..] if self.number != 0 => store.name(self.number, &mut buffer)?,
            _ if has_flag_only => &[],
            _ => arguments.name()?,
        };
        let flag = if has_flag_only || NAMES && arguments.eat(b',') {
            Some(arguments.number().ok_or(if NAMES { ErrorKind::Syntax } else { ErrorKind::FeatureOff })?)
        } else {
            None
        };
        arguments.end()?;
        if flag > Some(1) {
            return Err(ErrorKind::BadValue);
        }
        // Only `save 0` may put nothing in place of a program.
        if self.len == 0 && !(has_flag_only && flag == Some(0)) {
            return Err(ErrorKind::NoProgram);
        }
        self.number = store.save(name, self.script.program.buffer().get(..self.len).unwrap_or_default())?;
        if flag == Some(1) || flag == Some(0) && store.autostart()? == Some(self.number) {
            store.set_autostart((flag == Some(1)).then_some(self.number))?;
        }
        self.restart()
    }

    pub(super) fn remove(&mut self, arguments: &mut Arguments<'_>) -> Result<(), ErrorKind> {
        if arguments.0.is_empty() {
            return Err(ErrorKind::Syntax);
        }
        let number = self.stored_program(arguments)?;
        self.script.state_mut().store()?.remove(number)?;
        if number == self.number {
            self.number = 0;
            self.restart()?;
        }
        Ok(())
    }

    pub(super) fn list_store(&mut self, output: &mut impl Write) -> Result<(), ErrorKind> {
        let (store, mut buffer) = (self.script.state_mut().store()?, [0; LONGEST_NAME]);
        let autostart = store.autostart()?;
        for number in 0..=store.highest()? {
            let name = match store.name(number, &mut buffer) {
                Err(ErrorKind::UnknownProgram) => continue,
                name => name?,
            };
            output::unsigned(output, number.into())?;
            output::byte(output, if autostart == Some(number) { b'*' } else { b' ' })?;
            output::byte(output, b' ')?;
            listing::write_line(name, 0, output)?;
        }
        Ok(())
    }
}
