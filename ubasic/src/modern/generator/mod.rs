//! A resolved script to code with frames.

mod blocks;
mod calls;
mod code;
mod homes;
mod input;
mod landmarks;
mod needs;
mod places;
mod procedures;
mod statements;
mod values;

use alloc::{collections::BTreeMap, string::String, vec::Vec};

pub(crate) use code::Origin;
use code::{Code, Label};
use homes::Home;
pub(crate) use homes::Pins;
pub(crate) use needs::Needs;

pub(crate) use landmarks::Landmarks;

use super::{
    keywords::Keyword,
    loading::Loaded,
    mistakes::Mistakes,
    numbers::Numbers,
    resolved::{MAIN, Program},
    text::{Span, Text},
};
use crate::{
    bytecode::framed::{Edition, LINKS, Layout},
    error::Warning,
    feature::Gated,
};

/// All that an image holds.
pub(crate) struct Assembly {
    pub code: Vec<u8>,
    /// The registry's index of each word that is used, in the order of their first use.
    pub imports: Vec<u16>,
    pub layout: Layout,
    pub needs: Needs,
    /// What the code from each address on was compiled from.
    pub origins: Vec<(usize, Origin)>,
    /// Where each procedure starts.
    pub starts: Vec<usize>,
    /// Where each datum is, and then their end.
    pub data: Vec<usize>,
    /// By variable: the slot of each of the main program's.
    pub slots: Vec<usize>,
    /// How many slots hold the main program's variables, and all below them.
    pub main_len: usize,
    /// Where a call that the host has made returns to.
    pub exit: usize,
    /// Each statement.
    pub statements: Vec<Span>,
    /// For an engine, where each of the main program's starts that is outside all blocks.
    #[cfg(engine)]
    pub top_level_starts: Vec<usize>,
    #[cfg(engine)]
    pub landmarks: Landmarks,
    pub warnings: Vec<Warning>,
}

/// Who runs the code.
pub(crate) enum Runner<'a> {
    Interpreter,
    /// It calls procedures too.
    Engine,
    Shell(Session<'a>),
}

/// What differs in a shell, where the code is made anew for each line, while the variables stay.
pub(crate) struct Session<'a> {
    pub pins: &'a mut Pins,
    /// The procedure that is paused, and the base of its frame.
    pub paused: Option<(usize, usize)>,
}

struct OpenLoop {
    keyword: Keyword,
    next: Label,
    end: Label,
}

struct Generator<'a> {
    text: &'a Text,
    program: &'a Program,
    numbers: Numbers,
    mistakes: &'a mut Mistakes,
    /// The features of the host that will run the code, and those that the code needs.
    features: u32,
    needs: Needs,
    is_in_shell: bool,
    is_in_engine: bool,
    paused: Option<(usize, usize)>,

    code: Code,
    imports: BTreeMap<u16, u16>,
    /// By variable, as its own procedure sees it.
    homes: Vec<Home>,
    globals: usize,
    largest_frame: usize,
    /// The labels of the script, of each procedure's start and of its start as a handler, and of each datum and their end.
    labels: Vec<Label>,
    entries: Vec<[Label; 2]>,
    data: Vec<Label>,
    /// For each procedure, what it calls and where in its frame that one's starts.
    calls: Vec<Vec<(usize, u8)>>,
    statements: Vec<Span>,
    top_level_starts: Vec<usize>,
    landmarks: Landmarks,

    /// The procedure and the statement that are being compiled.
    current: usize,
    statement: Span,
    /// The first register that is free. It goes on counting past the last.
    free: usize,
    first_temporary: usize,
    loops: Vec<OpenLoop>,
    /// Where to go to leave the procedure, if that takes more than one instruction.
    epilogue: Option<Label>,
    /// Where the errors of the innermost `try` go.
    catcher: Option<Label>,
}

pub(super) fn generate(
    loaded: &mut Loaded,
    program: &Program,
    numbers: Numbers,
    features: u32,
    runner: Runner<'_>,
) -> Assembly {
    let is_in_engine = matches!(runner, Runner::Engine);
    let session = if let Runner::Shell(session) = runner { Some(session) } else { None };
    let mut code = Code::new();
    let mut generator = Generator {
        text: &loaded.text,
        program,
        numbers,
        mistakes: &mut loaded.mistakes,
        features,
        needs: Needs::default(),
        is_in_shell: session.is_some(),
        is_in_engine,
        paused: session.as_ref().and_then(|session| session.paused),
        labels: program.labels.iter().map(|_| code.label()).collect(),
        entries: program.procedures.iter().map(|_| [code.label(), code.label()]).collect(),
        data: (0..=program.data.len()).map(|_| code.label()).collect(),
        calls: program.procedures.iter().map(|_| Vec::new()).collect(),
        code,
        imports: BTreeMap::new(),
        homes: Vec::new(),
        statements: Vec::new(),
        top_level_starts: Vec::new(),
        landmarks: Landmarks::default(),
        globals: 0,
        largest_frame: LINKS.into(),
        current: MAIN,
        statement: Span::default(),
        free: 0,
        first_temporary: 0,
        loops: Vec::new(),
        epilogue: None,
        catcher: None,
    };
    generator.assign_homes(&loaded.names, session.map(|session| session.pins));
    generator.all()
}

impl Generator<'_> {
    /// A typed line comes last, so that all other addresses are the same for each.
    fn all(mut self) -> Assembly {
        let typed = self.program.typed;
        (0..self.program.procedures.len())
            .filter(|&index| Some(index) != typed)
            .for_each(|index| self.procedure(index));
        self.data_table();
        typed.into_iter().for_each(|index| self.procedure(index));
        let exit = if self.is_in_engine { self.exit() } else { 0 };
        let catch_table = Gated::new(self.code.catch_table());

        let mut imports = Vec::from_iter(self.imports.iter().map(|(&word, &import)| (import, word)));
        imports.sort_unstable();
        let largest_frame = u8::try_from(self.largest_frame).ok().filter(|_| !self.is_in_shell).unwrap_or(u8::MAX);
        let starts = self.entries.iter().map(|&[entry, _]| self.code.address_of(entry)).collect();
        let data = self.data.iter().map(|&datum| self.code.address_of(datum)).collect();
        let (slots, main_len) = (self.slots(), self.globals + self.registers_of(MAIN));
        self.count_memory();
        let (code, origins) = self.code.finish();
        let edition = Gated::new(Edition::of(self.needs.features));
        let layout = Layout { globals: self.globals, largest_frame, catch_table, edition };
        Assembly {
            code,
            imports: imports.into_iter().map(|(_, word)| word).collect(),
            layout,
            needs: self.needs,
            origins,
            starts,
            data,
            slots,
            main_len,
            exit,
            statements: self.statements,
            #[cfg(engine)]
            top_level_starts: self.top_level_starts,
            #[cfg(engine)]
            landmarks: self.landmarks,
            warnings: self.mistakes.warnings(self.text),
        }
    }

    fn give_up(&mut self, message: String, help: &str) {
        self.mistakes.give_up(self.statement, message, help);
    }
}

/// By this an engine finds a handler's sub, also in a changed text.
#[cfg(engine)]
pub(super) fn handler_key(name: &str) -> u32 {
    let hash = crate::checksum::Fnv::START.with_all(name.to_lowercase().as_bytes()).0;
    (hash ^ hash >> 32) as u32
}
