//! The state that the command gives to scripts, and the words that work on it.

mod board;
mod clock;
pub mod controller;
pub mod keypad;
pub mod pace;
pub mod scenario;
mod trace;

use std::{
    io::Write,
    path::{Path, PathBuf},
    time::Instant,
};

use anyhow::{Result, ensure};
use board::DesktopBoard;
use clock::Clock;
use controller::DesktopController;
use scenario::Scenario;
use ubasic::{Dialect, ErrorKind, shell::ShellHost};
use ubasic_avr::{Access, Hardware, HasHardware};
use ubasic_plc::{HasPlc, Plc};

use crate::{
    arguments::WorldOptions, dialects::Traits, files::find_program, language::Language, stores::DesktopStore,
    terminal::Panel,
};

pub struct World {
    pub hardware: Hardware<DesktopBoard>,
    pub plc: Plc<DesktopController>,
    pub has_controller: bool,
    pub seed: Option<u32>,
    pub store: DesktopStore,
    /// The folder in which the shell looks for subprograms, unless its store is in memory.
    pub root: Option<PathBuf>,
}

ubasic_avr::words!(World, group = "board");
ubasic_plc::words!(World, group = "controller");

impl World {
    /// Without `--store`, programs go to `folder`, or else to memory.
    pub fn new(language: &Language, options: &WorldOptions, folder: Option<&Path>) -> Result<Self> {
        let has_controller = language.traits().has_controller;
        ensure!(has_controller || options.scenario.is_none(), "--scenario is for the controller; add `--dialect pahl`");
        let clock = if options.virtual_time { Clock::default() } else { Clock::Real(Instant::now()) };
        let scenario = options.scenario.as_deref().map(|path| Scenario::read(path, language.encoding)).transpose()?;
        Ok(Self {
            plc: Plc::new(DesktopController::new(scenario)),
            hardware: Hardware::new(DesktopBoard::new(options, clock)?, Access::ALL),
            has_controller,
            seed: options.seed,
            store: match (&options.store, folder) {
                (Some(path), _) => DesktopStore::chosen(path, language)?,
                (None, Some(folder)) => DesktopStore::in_folder(folder, language),
                (None, None) => DesktopStore::in_memory(language),
            },
            root: options.store.as_deref().or(folder).map(Path::to_owned),
        })
    }

    /// The words that go with a dialect.
    pub fn groups(dialect: Dialect) -> &'static [&'static str] {
        if Traits::of(dialect).has_controller { &["controller"] } else { &["board"] }
    }

    /// Gives where the script's text is to go.
    pub fn open_panel(&mut self) -> Result<impl Write + use<>> {
        ensure!(self.has_controller, "--panel is for the controller; add `--dialect pahl`");
        Ok(self.plc.controller.panel.insert(Panel::open()?).transcript())
    }

    /// Instructions between two looks at the world.
    pub fn slice(&self) -> usize {
        match (self.has_controller, self.hardware.board.clock) {
            (false, _) => 1 << 20,
            (true, Clock::Real(_)) => 1 << 12,
            (true, Clock::Virtual(_)) => pace::TICK.div_duration_f32(pace::INSTRUCTION) as usize,
        }
    }

    /// Whether the scenario has ended or the panel was closed.
    pub fn is_over(&self) -> bool {
        self.plc.controller.is_over
    }

    /// With `lingers`, an open panel stays until it is closed.
    pub fn finish(&mut self, lingers: bool) -> Result<()> {
        self.hardware.board.finish().and(self.plc.controller.finish(lingers))
    }
}

/// For commands that run nothing.
impl Default for World {
    fn default() -> Self {
        Self {
            hardware: Hardware::new(DesktopBoard::default(), Access::NONE),
            plc: Plc::new(DesktopController::new(None)),
            has_controller: false,
            seed: None,
            store: DesktopStore::absent(),
            root: None,
        }
    }
}

impl HasHardware for World {
    type Board = DesktopBoard;

    fn hardware(&mut self) -> &mut Hardware<DesktopBoard> {
        &mut self.hardware
    }
}

impl HasPlc for World {
    type Controller = DesktopController;

    fn plc(&mut self) -> &mut Plc<DesktopController> {
        &mut self.plc
    }
}

impl ShellHost for World {
    type Store = DesktopStore;

    fn store(&mut self) -> Result<&mut DesktopStore, ErrorKind> {
        Ok(&mut self.store)
    }

    /// As `run` finds them, in subfolders too.
    fn load_subprogram(&mut self, path: &[u8], buffer: &mut [u8]) -> Result<usize, ErrorKind> {
        let Some(root) = &self.root else {
            let store = self.store.inner()?;
            return store.find(path).and_then(|number| store.load(number, buffer));
        };
        let file = find_program(root, root, &String::from_utf8_lossy(path)).map_err(|_| ErrorKind::UnknownProgram)?;
        let text = self.store.text_of(&file)?;
        buffer.get_mut(..text.len()).ok_or(ErrorKind::OutOfMemory)?.copy_from_slice(text.as_bytes());
        Ok(text.len())
    }

    fn is_break_locked(&self) -> bool {
        self.plc.is_break_locked()
    }

    fn take_chained(&mut self) -> Option<u8> {
        self.plc.take_chained()
    }

    fn program_changed(&mut self, number: u8, free: usize) {
        self.plc.program_changed(number, free);
    }
}
