//! Makes an instance from a saved state. Like an image, a state is not trusted.

use alloc::{
    boxed::Box,
    collections::{BTreeMap, BTreeSet},
    sync::Arc,
    vec::Vec,
};

use super::{MAGIC, VERSION, WAITS, checksum, reader::Reader, stage};
use crate::{
    engine::{
        code::Code,
        instance::{Goal, Instance, Memory, Progress, Task},
        main_program::Phase,
        symbols::Symbols,
        variables::Place,
    },
    error::{Error, ErrorKind},
    host::datum::{Datum, Kind},
    image::Translation,
    modern::hosted::Home,
    number::{Arithmetic, NumberKind, Scalar, Slot},
    vm::{
        flat::Bookmarks,
        framed::{Depth, Holdings},
        paused::{OpenLoop, OpenSubroutine, Run},
    },
};

fn refuse(why: impl core::fmt::Display) -> Error {
    Error::detailed(ErrorKind::BadState, why)
}

/// For what a reader has not found.
trait Whole<T> {
    fn whole(self) -> Result<T, Error>;
}

impl<T> Whole<T> for Option<T> {
    fn whole(self) -> Result<T, Error> {
        self.ok_or_else(|| refuse("the state is damaged"))
    }
}

/// Which text a state must have been saved with.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum SavedWith {
    SameText,
    /// Any with the same names.
    UnmendedText,
}

/// Gives the version, and what follows the header.
fn check_header<'s>(
    saved: &'s [u8],
    code: &Code,
    number: NumberKind,
    with: SavedWith,
) -> Result<(u8, &'s [u8]), Error> {
    let Some([version, ..]) = saved.strip_prefix(&MAGIC) else { return Err(refuse("this is no saved state")) };
    if *version > VERSION {
        return Err(refuse(format_args!("the state's format is {version}; this build reads up to {VERSION}")));
    }
    let content = saved.split_last_chunk().filter(|(content, sum)| checksum(content) == **sum).whole()?.0;
    let (&[.., version, dialect, kind], rest) = content.split_first_chunk::<7>().whole()?;
    let (fingerprint, rest) = rest.split_first_chunk().filter(|_| version != 0).whole()?;
    let is_other_text = with == SavedWith::SameText && *fingerprint != code.origin.fingerprint.to_le_bytes();
    if is_other_text || dialect != code.origin.host.dialect.code() {
        let mut error = refuse("the state is another program's");
        error.report().help =
            "restore it with its own text, and reload; or, if that text had to be mended to compile, \
            use `Module::restore_mended`"
                .into();
        return Err(error);
    } else if kind != number as u8 {
        return Err(refuse(format_args!("the state has another number type than {number}")));
    }
    Ok((version, rest))
}

pub(super) fn restore<A: Arithmetic, S: 'static>(
    code: &Arc<Code>,
    saved: &[u8],
    with: SavedWith,
    most_bytes: usize,
) -> Result<Instance<A, S>, Error> {
    let (version, content) = check_header(saved, code, A::Number::KIND, with)?;
    let reader = &mut Reader::new(content);
    let (random, stage) = reader.count().zip(reader.count::<u8>()).whole()?;
    let progress = match stage {
        stage::FRESH | stage::IDLE => None,
        stage::RETURNED => Some(Progress::Returned(reader.datum().whole()?)),
        stage::PAUSED => Some(Progress::Paused(read_task(reader, code).whole()?)),
        _ => return None.whole(),
    };
    let has_code = if code.has_frames { stage == stage::PAUSED } else { reader.flag().whole()? };
    let mut instance =
        Instance::new(if has_code { read_code(reader, code, A::Number::KIND, version)? } else { code.clone() });
    let phase = if stage == stage::FRESH { Phase::Fresh } else { Phase::Finished };
    (instance.random, instance.phase) = (random, phase);
    instance.set_progress(progress.map(Box::new));
    match (code.has_frames, has_code) {
        (true, true) => instance.read_frames(reader, most_bytes)?,
        (true, false) => {
            instance.read_variables(reader, most_bytes).and_then(|()| instance.read_data_place(reader).whole())?
        }
        (false, _) => {
            instance.read_variables(reader, most_bytes).and_then(|()| instance.read_flat(reader, most_bytes))?
        }
    }
    if version == 1 {
        instance.assume_history()
    } else {
        instance.read_history(reader).whole()?
    }
    reader.rest.is_empty().then_some(instance).whole()
}

fn read_task<N: Scalar>(reader: &mut Reader<'_>, code: &Code) -> Option<Task<N>> {
    let goal = match reader.optional()? {
        None => Goal::Main,
        Some(base) => Goal::Call { base, result: *[None, Some(Kind::Number), Some(Kind::Text)].get(reader.size()?)? },
    };
    let run = Run {
        address: reader.size()?,
        wait: *WAITS.get(reader.size()?)?,
        depth: Depth {
            base: reader.size()?,
            calls_left: code.limits.call_depth.get()?.saturating_sub(reader.count()?),
        },
        last_error: reader.count()?,
        loops: reader.list(|reader| {
            Some(OpenLoop {
                variable: reader.count()?,
                limit: reader.number()?,
                step: reader.number()?,
                body: reader.size()?,
            })
        })?,
        subroutines: reader.list(|reader| {
            Some(OpenSubroutine { caller: reader.size()?, outside: reader.size()?, is_for_error: reader.flag()? })
        })?,
        temporaries: reader.list(Reader::number)?,
        texts: reader.string()?.into(),
    };
    Some(Task { goal, run })
}

/// Gives `own` if that is the same code, as it is unless another release or another host has compiled it.
fn read_code(reader: &mut Reader<'_>, own: &Arc<Code>, number: NumberKind, version: u8) -> Result<Arc<Code>, Error> {
    let (image, symbols) = (reader.string().whole()?, read_symbols(reader, &own.symbols, version)?);
    if image == own.translation.bytes {
        return Ok(own.clone());
    }
    let mut settings = own.origin.host.settings();
    let translation = Translation::link(image.into(), number, &mut settings)?;
    let code = Code::new(own.origin.clone(), translation, symbols);
    let has_main = !code.has_frames || code.layout.globals.saturating_add(2) <= code.symbols.main_len;
    // The slots are in the state too, so a false length cannot make an instance of any size.
    let is_whole =
        settings.dialect == own.origin.host.dialect && has_main && code.symbols.main_len <= reader.rest.len();
    is_whole.then(|| Arc::new(code)).whole()
}

/// The names are the same, so `own` has all but the places.
fn read_symbols(reader: &mut Reader<'_>, own: &Symbols, version: u8) -> Result<Symbols, Error> {
    let mut read = || {
        let (exit, main_len, data) = (reader.size()?, reader.size()?, reader.list(Reader::size)?);
        let lines = reader.list(|reader| reader.count().zip(reader.size()))?;
        let mut named = || reader.list(|reader| reader.name().zip(reader.size())).map(BTreeMap::from_iter);
        let (addresses, slots) = (named()?, named()?);
        let section_starts = if version == 1 { Vec::new() } else { reader.list(Reader::size)? };
        let symbols =
            Symbols { exit, main_len, data, lines, section_starts, landmarks: Default::default(), ..own.clone() };
        slots.values().all(|&slot| slot < main_len).then_some((addresses, slots, symbols))
    };
    let (addresses, slots, mut symbols) = read().whole()?;
    for procedure in &mut symbols.procedures {
        let name = procedure.name.to_ascii_lowercase();
        procedure.address = *addresses.get(name.as_str()).ok_or_else(|| not_in_state(&name))?;
    }
    symbols.globals.retain(|global| !global.is_hidden() || slots.contains_key(global.name.as_str()));
    for global in &mut symbols.globals {
        if let Home::Slot(slot) | Home::ConstantSlot(slot) = &mut global.home {
            *slot = *slots.get(global.name.as_str()).ok_or_else(|| not_in_state(&global.name))?;
        }
    }
    Ok(symbols)
}

fn not_in_state(name: &str) -> Error {
    refuse(format_args!("the state's script has no `{name}`"))
}

impl<A: Arithmetic, S: 'static> Instance<A, S> {
    fn read_variables(&mut self, reader: &mut Reader<'_>, most_bytes: usize) -> Result<(), Error> {
        let mut variables: Vec<(Place, Datum<A::Number>)> = Vec::new();
        let saved = reader.list(|reader| reader.name().zip(reader.datum())).whole()?;
        let names = BTreeSet::from_iter(saved.iter().map(|&(name, _)| name));
        let mut own = self.code.symbols.globals.iter().filter(|global| matches!(global.home, Home::Slot(_)));
        if let Some(missing) = own.find(|global| !global.is_hidden() && !names.contains(global.name.as_str())) {
            return Err(not_in_state(&missing.name));
        }
        for (name, datum) in saved {
            let place = match self.code.symbols.any_global(name) {
                Some(global)
                    if let Home::Slot(slot) = global.home
                        && global.kind == datum.kind() =>
                {
                    Place::Slot(slot)
                }
                // What one compiler keeps for itself, another may do without.
                None if name.contains(' ') => continue,
                _ => self
                    .place(name, Some(datum.kind()))
                    .map_err(|_| refuse(format_args!("this host's script has no variable `{name}`")))?,
            };
            variables.push((place, datum));
        }
        self.put_all(&variables, most_bytes)
    }

    fn read_data_place(&mut self, reader: &mut Reader<'_>) -> Option<()> {
        if let (Some(index), Memory::Framed(holdings)) = (reader.optional()?, &mut self.memory) {
            *holdings.slots_mut().0.get_mut(self.code.layout.globals)? = Slot::of(*self.code.symbols.data.get(index)?);
        }
        Some(())
    }

    fn read_frames(&mut self, reader: &mut Reader<'_>, most_bytes: usize) -> Result<(), Error> {
        let width: u32 = reader.count().whole()?;
        if width != usize::BITS {
            return Err(refuse(format_args!("the call was paused on a {width}-bit machine, and needs one to go on")));
        }
        let stack = reader.list(Reader::count).whole()?;
        let objects =
            reader.list(|reader| reader.size().filter(|&entry| entry != 0).zip(reader.datum::<A::Number>())).whole()?;
        let running = self.depth().base.saturating_add(self.code.layout.largest_frame.into());
        (stack.len() == running.max(self.code.symbols.main_len)).then_some(()).whole()?;
        self.memory = Memory::Framed(Holdings::of(stack.into()));
        let outcome = self.with_frames(most_bytes, |frames, _| frames.put_objects(&objects));
        outcome.map(|()| self.settle()).map_err(|kind| self.refusal(kind, most_bytes))
    }

    fn read_flat(&mut self, reader: &mut Reader<'_>, most_bytes: usize) -> Result<(), Error> {
        let mut read = || {
            let (pushed, window, data) = (reader.list(Reader::number)?, reader.string()?, reader.optional()?);
            let (places, handler) = (reader.list(|reader| reader.count().zip(reader.size()))?, reader.optional()?);
            let (last_error, error_line, column) =
                (reader.count()?, reader.count()?, reader.count().filter(|&column| column < 10)?);
            Some((pushed, window, places, Bookmarks { data, handler, last_error, error_line, column }))
        };
        let ((pushed, window, places, bookmarks), Memory::Flat(flat)) = (read().whole()?, &mut self.memory) else {
            return None.whole();
        };
        let room = flat.window.get_mut(..window.len());
        room.ok_or_else(|| refuse(format_args!("the state needs a memory window of {} bytes", window.len())))?
            .copy_from_slice(window);
        flat.bookmarks = bookmarks;
        flat.add_reserved(&pushed, &places, most_bytes).map_err(|kind| self.refusal(kind, most_bytes))
    }
}
