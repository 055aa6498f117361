//! `help`.

use embedded_io::Write;

use super::{Shell, ShellHost, commands};
use crate::{error::ErrorKind, number::Arithmetic, output};

impl<A: Arithmetic, S: ShellHost + 'static> Shell<'_, A, S> {
    #[cfg(all(feature = "reflection", not(target_arch = "avr")))]
    pub(super) fn help(&mut self, topic: &[u8], output: &mut impl Write) -> Result<(), ErrorKind> {
        const WIDTH: usize = 78;
        let settings = self.script.program.settings;
        let is_command = |name: &str| commands::DESCRIPTIONS.iter().any(|command| command[0] == name);
        let words = crate::interpreter::reflect::words(settings.dialect, settings.vocabulary);
        let words = words.map(|word| [word.name, word.signature, word.doc]);
        if topic.is_empty() {
            output::constant(output, commands::names())?;
            let mut column = WIDTH;
            for [name, ..] in words.filter(|word| !is_command(word[0])) {
                let is_full = column + name.len() >= WIDTH;
                column = name.len() + if is_full { 0 } else { column + 1 };
                output::byte(output, if is_full { b'\n' } else { b' ' })?;
                output::bytes(output, name.as_bytes())?;
            }
            return output::bytes(output, b"\n`help WORD` explains one.\n");
        }
        let all =
            commands::DESCRIPTIONS.iter().copied().chain(words.filter(|word| !word[2].starts_with("At the prompt")));
        let mut outcome = Err(ErrorKind::UnknownStatement);
        for [_, usage, doc] in all.filter(|word| {
            word[0].as_bytes().split(|&byte| byte == b' ').next().is_some_and(|first| first.eq_ignore_ascii_case(topic))
                || word[0].as_bytes().eq_ignore_ascii_case(topic)
        }) {
            outcome = [usage, "\n    ", doc, "\n"].iter().try_for_each(|part| output::bytes(output, part.as_bytes()));
        }
        outcome
    }

    /// Without `reflection` there are only names.
    #[cfg(not(all(feature = "reflection", not(target_arch = "avr"))))]
    pub(super) fn help(&mut self, _: &[u8], output: &mut impl Write) -> Result<(), ErrorKind> {
        output::constant(output, commands::names())?;
        for (_, entry) in self.script.program.settings.vocabulary.entries() {
            entry.name().try_for_each(|byte| output::byte(output, byte))?;
            output::byte(output, b' ')?;
        }
        output::byte(output, b'\n')
    }
}
