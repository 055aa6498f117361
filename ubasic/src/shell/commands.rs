//! Tells commands from statements, and runs them.

use embedded_io::Write;

use super::{Activity, Shell, ShellHost, arguments::Arguments, files::NAMES, running::DEBUGGER};
use crate::{
    error::{ErrorKind, Line},
    flash::{Rom, rom},
    number::Arithmetic,
    output,
};

macro_rules! commands {
    ($($constant:ident = $number:literal, $name:literal, $usage:literal, $doc:literal;)*) => {
        $(const $constant: u8 = $number;)*

        /// The names of the shell's commands, separated by blanks.
        pub const COMMANDS: &str = concat!($($name, " ",)*);

        /// The same in flash, in the order of their numbers.
        pub(super) fn names() -> Rom<'static> {
            rom!(concat!($($name, " ",)*))
        }

        /// Each command's name, how it is written, and what it does.
        #[cfg(all(feature = "reflection", not(target_arch = "avr")))]
        pub(super) const DESCRIPTIONS: &[[&str; 3]] = &[$([$name, concat!($name, $usage), $doc]),*];
    };
}

commands! {
    LIST = 0, "list", " [from] [-] [to]", "Shows the program.";
    RUN = 1, "run", " [name|number]", "Clears the variables and starts the program, or a stored one.";
    SAVE = 2, "save", " [name] [, 1]", "Stores the program; with 1, to start at power-up.";
    LOAD = 3, "load", " [name|number]", "Loads a stored program.";
    DEL = 4, "del", " name|number", "Removes a stored program and its data.";
    HELP = 5, "help", " [word]", "Lists the words, or explains one.";
    BREAK = 6, "break", " [line]", "Sets a breakpoint; alone, removes them all.";
    NEW = 7, "new", "", "Erases the program and the variables.";
    CLEAR = 8, "clear", "", "Clears the variables.";
    CONT = 9, "cont", "", "Goes on after a break or `end`.";
    STEP = 10, "step", "", "Runs one statement, and shows the next.";
    TRACE = 11, "trace", "", "Switches the showing of line numbers on or off.";
    DIR = 12, "dir", "", "Lists the stored programs. A star marks the one that starts at power-up.";
    FREE = 13, "free", "", "Shows the room that is left for the program.";
    MEMORY = 14, "memory", "", "The same as `free`.";
}

fn find(word: &[u8]) -> Option<u8> {
    let (mut names, mut command, mut rest, mut is_alike) = (names(), LIST, word, true);
    loop {
        match (names.take(), rest) {
            (0, _) => return None,
            (b' ', []) if is_alike => return Some(command),
            (b' ', _) => (command, rest, is_alike) = (command + 1, word, true),
            (letter, [typed, after @ ..]) if typed | 0x20 == letter => rest = after,
            _ => is_alike = false,
        }
    }
}

impl<A: Arithmetic, S: ShellHost + 'static> Shell<'_, A, S> {
    /// Gives `None` if the line is for the compiler.
    pub(super) fn command(&mut self, line: &[u8], output: &mut impl Write) -> Option<Result<(), ErrorKind>> {
        let mut arguments = Arguments(line);
        let command = find(arguments.take_while(|byte| byte.is_ascii_alphabetic()))?;
        // A host may have words of these names, as `dir("b", 5) = 1`.
        let is_statement = matches!(arguments.0, [b'=' | b'(' | b'_', ..])
            || command >= NEW && !arguments.0.is_empty()
            || command == CLEAR && self.script.dialect.grammar().has_own_clear;
        (!is_statement).then(|| self.run_command(command, &mut arguments, output))
    }

    #[cfg_attr(target_arch = "avr", inline(never))]
    fn run_command(
        &mut self,
        command: u8,
        arguments: &mut Arguments<'_>,
        output: &mut impl Write,
    ) -> Result<(), ErrorKind> {
        match command {
            LIST => {
                let first = arguments.number();
                let last = if arguments.eat(b'-') || arguments.eat(b',') {
                    arguments.number()
                } else {
                    arguments.number().or(first)
                };
                arguments.end()?;
                let lines = first.unwrap_or(0)..=last.unwrap_or(Line::MAX);
                #[cfg(feature = "alloc")]
                if self.is_modern() {
                    return self.list_modern(lines, output);
                }
                self.listing().list(lines, output)?;
            }
            RUN | LOAD => {
                if command == LOAD || !arguments.0.is_empty() {
                    let number = self.stored_program(arguments)?;
                    self.load(number)?;
                }
                if command == RUN {
                    self.run_from_start()?;
                }
            }
            SAVE => self.save(arguments)?,
            DEL => self.remove(arguments)?,
            DIR if !NAMES => return Err(ErrorKind::FeatureOff),
            DIR => self.list_store(output)?,
            #[cfg(feature = "alloc")]
            HELP if self.is_modern()
                && let Some(shown) = self.help_on_procedure(arguments.0, output) =>
            {
                shown?
            }
            HELP => self.help(arguments.0, output)?,
            BREAK | STEP | TRACE if !DEBUGGER => return Err(ErrorKind::FeatureOff),
            BREAK => {
                let line = arguments.number();
                arguments.end()?;
                self.debugger.set_breakpoint(line)?;
            }
            NEW if self.script.dialect.grammar().new_asks => {
                self.activity = Activity::Confirming;
                output::constant(output, rom!("erase the program? (y/n)\n"))?;
            }
            NEW => self.erase()?,
            CLEAR => self.clear_variables(),
            CONT => self.continue_program()?,
            STEP => self.step()?,
            TRACE => {
                self.debugger.is_tracing ^= true;
                output::constant(
                    output,
                    if self.debugger.is_tracing { rom!("trace on\n") } else { rom!("trace off\n") },
                )?;
            }
            FREE | MEMORY => self.write_free(output)?,
            _ => {}
        }
        Ok(())
    }

    /// Writes `N bytes free`, and a line end.
    pub fn write_free(&self, output: &mut impl Write) -> Result<(), ErrorKind> {
        output::unsigned(output, Line::try_from(self.free()).unwrap_or(Line::MAX))?;
        output::constant(output, rom!(" bytes free\n"))
    }
}
