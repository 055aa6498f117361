//! A script's state as bytes. docs/state-format.md is the specification.

mod history;
mod reader;
mod restoring;
mod writer;

use alloc::vec::Vec;

use restoring::SavedWith;
use writer::Writer;

use super::{
    Module, Script,
    code::Code,
    instance::{Goal, Instance, Memory, Progress, Task},
    main_program::Phase,
};
use crate::{
    checksum::Checksum,
    error::Error,
    modern::hosted::Home,
    number::{Arithmetic, Scalar, Slot},
    vm::{
        flat::Flat,
        framed::{Holdings, SlotOf},
        paused::Wait,
    },
};

const MAGIC: [u8; 4] = *b"\x89uBS";
const VERSION: u8 = 2;

/// How far the script is.
mod stage {
    pub const FRESH: u8 = 0;
    pub const IDLE: u8 = 1;
    pub const RETURNED: u8 = 2;
    pub const PAUSED: u8 = 3;
}

const WAITS: [Wait; 3] = [Wait::Nothing, Wait::Input, Wait::Word];

fn checksum(bytes: &[u8]) -> [u8; 4] {
    Checksum::START.with_all(bytes).bytes()
}

impl<A: Arithmetic, S: 'static> Script<A, S> {
    /// The script's whole state: its variables, its random numbers, and a paused call with all that it waits for.
    ///
    /// The host's state, the budget and the output are not part of it.
    pub fn save(&self) -> Vec<u8> {
        let mut writer = Writer::default();
        self.instance.write(&mut writer);
        let sum = checksum(&writer.bytes);
        writer.bytes.extend(sum);
        writer.bytes
    }

    /// Goes back to what [`save`](Self::save) has given, in this process or another, and with this release or a later one.
    ///
    /// The state of another text, dialect or number type is error 64, and so is one that is damaged. After an error,
    /// nothing has changed. To take a state to a changed text, restore it with the old one, and [`reload`](Self::reload).
    pub fn restore(&mut self, saved: &[u8]) -> Result<(), Error> {
        self.restore_from(saved, SavedWith::SameText)
    }

    fn restore_from(&mut self, saved: &[u8], with: SavedWith) -> Result<(), Error> {
        let code = &self.instance.code;
        let restored = restoring::restore(code, saved, with, self.budget().memory);
        self.instance = restored.map_err(|error| code.origin.texts.explain(error))?;
        Ok(())
    }
}

impl<A: Arithmetic, S: 'static> Module<A, S> {
    /// Like [`restore`](Self::restore), for a state whose own text has a mistake that the release which saved it let pass.
    ///
    /// This module is that text with the mistake mended, and nothing else changed. A variable that only one of the two has
    /// is error 64. A paused call goes on in the code that it was saved with.
    pub fn restore_mended(&self, saved: &[u8]) -> Result<Script<A, S>, Error> {
        let mut script = self.instantiate();
        script.restore_from(saved, SavedWith::UnmendedText).map(|()| script)
    }
}

impl<A: Arithmetic, S: 'static> Instance<A, S> {
    fn write(&self, writer: &mut Writer) {
        let origin = &*self.code.origin;
        writer.bytes.extend(MAGIC.into_iter().chain([VERSION, origin.host.dialect.code(), A::Number::KIND as u8]));
        writer.bytes.extend(origin.fingerprint.to_le_bytes());
        writer.count(self.random);
        match self.progress() {
            None => writer.count(if self.phase == Phase::Fresh { stage::FRESH } else { stage::IDLE }),
            Some(Progress::Returned(result)) => {
                writer.count(stage::RETURNED);
                writer.datum(result);
            }
            Some(Progress::Paused(task)) => {
                writer.count(stage::PAUSED);
                write_task(writer, task, &self.code);
            }
        }
        match &self.memory {
            Memory::Framed(holdings) if self.paused().is_some() => self.write_frames(writer, holdings),
            Memory::Framed(holdings) => {
                self.write_variables(writer);
                let address = holdings.view().slot(self.code.layout.globals).size();
                writer.optional(self.code.symbols.data.iter().position(|&datum| datum == address));
            }
            Memory::Flat(flat) => self.write_flat(writer, flat),
        }
        self.write_history(writer);
    }

    fn write_variables(&self, writer: &mut Writer) {
        writer.list(&self.all_variables(), |writer, (name, datum)| {
            writer.string(name.as_bytes());
            writer.datum(datum);
        });
    }

    fn write_frames(&self, writer: &mut Writer, holdings: &Holdings<SlotOf<A>>) {
        write_code(writer, &self.code);
        writer.count(usize::BITS);
        let (view, held) = (holdings.view(), holdings.held());
        writer.size(held);
        (0..held).for_each(|place| writer.count(view.slot(place)));
        writer.list(&view.objects::<A::Number>(held), |writer, (entry, datum)| {
            writer.size(*entry);
            writer.datum(datum);
        });
    }

    fn write_flat(&self, writer: &mut Writer, flat: &Flat<A::Number>) {
        let ((pushed, places), bookmarks) = (flat.reserved(), flat.bookmarks);
        let has_addresses =
            self.paused().is_some() || bookmarks.data.or(bookmarks.handler).is_some() || !places.is_empty();
        writer.count(has_addresses);
        if has_addresses {
            write_code(writer, &self.code);
        }
        self.write_variables(writer);
        writer.list(&pushed, |writer, &number| writer.number(number));
        let written = flat.window.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1);
        writer.string(&flat.window[..written]);
        writer.optional(bookmarks.data);
        writer.list(&places, |writer, &(program, address)| {
            writer.count(program);
            writer.size(address);
        });
        writer.optional(bookmarks.handler);
        writer.count(bookmarks.last_error);
        writer.count(bookmarks.error_line);
        writer.count(bookmarks.column);
    }
}

fn write_task<N: Scalar>(writer: &mut Writer, Task { goal, run }: &Task<N>, code: &Code) {
    match *goal {
        Goal::Main => writer.optional(None),
        Goal::Call { base, result } => {
            writer.optional(Some(base));
            writer.optional(result.map(|kind| kind as usize));
        }
    }
    writer.size(run.address);
    writer.size(WAITS.iter().position(|&wait| wait == run.wait).unwrap_or(0));
    writer.size(run.depth.base);
    writer.count(code.limits.call_depth.get().unwrap_or(0).saturating_sub(run.depth.calls_left));
    writer.count(run.last_error);
    writer.list(&run.loops, |writer, open| {
        writer.count(open.variable);
        writer.number(open.limit);
        writer.number(open.step);
        writer.size(open.body);
    });
    writer.list(&run.subroutines, |writer, open| {
        writer.size(open.caller);
        writer.size(open.outside);
        writer.count(open.is_for_error);
    });
    writer.list(&run.temporaries, |writer, &number| writer.number(number));
    writer.string(&run.texts);
}

/// Addresses and slots hold only for the code that they were made with, and a later release compiles other code.
fn write_code(writer: &mut Writer, Code { translation, symbols, .. }: &Code) {
    writer.string(&translation.bytes);
    writer.size(symbols.exit);
    writer.size(symbols.main_len);
    writer.list(&symbols.data, |writer, &address| writer.size(address));
    writer.list(&symbols.lines, |writer, &(number, address)| {
        writer.count(number);
        writer.size(address);
    });
    let procedures =
        symbols.procedures.iter().map(|procedure| (procedure.name.to_ascii_lowercase(), procedure.address));
    let slots = symbols.globals.iter().filter_map(|global| match global.home {
        Home::Slot(slot) | Home::ConstantSlot(slot) => Some((global.name.clone(), slot)),
        _ => None,
    });
    for named in [Vec::from_iter(procedures), Vec::from_iter(slots)] {
        writer.list(&named, |writer, (name, place)| {
            writer.string(name.as_bytes());
            writer.size(*place);
        });
    }
    writer.list(&symbols.section_starts, |writer, &address| writer.size(address));
}
