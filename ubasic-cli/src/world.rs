//! The state that the command gives to scripts, and the words that work on it.

use std::time::Instant;

use anyhow::Result;
use ubasic::Dialect;
use ubasic_avr::{Access, Hardware, HasHardware};

use crate::{arguments::WorldOptions, board::DesktopBoard, clock::Clock};

pub struct World {
    pub hardware: Hardware<DesktopBoard>,
    pub seed: Option<u32>,
}

ubasic_avr::words!(World, group = "board");

impl World {
    pub fn new(options: &WorldOptions) -> Result<Self> {
        let clock = if options.virtual_time { Clock::default() } else { Clock::Real(Instant::now()) };
        Ok(Self { hardware: Hardware::new(DesktopBoard::new(options, clock)?, Access::ALL), seed: options.seed })
    }

    /// The words that go with a dialect.
    pub fn groups(_: Dialect) -> &'static [&'static str] {
        &["board"]
    }
}

/// For commands that run nothing.
impl Default for World {
    fn default() -> Self {
        Self { hardware: Hardware::new(DesktopBoard::default(), Access::NONE), seed: None }
    }
}

impl HasHardware for World {
    type Board = DesktopBoard;

    fn hardware(&mut self) -> &mut Hardware<DesktopBoard> {
        &mut self.hardware
    }
}
