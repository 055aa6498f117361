//! The time that a script sees.

use std::time::{Duration, Instant};

#[derive(Clone, Copy)]
pub enum Clock {
    Real(Instant),
    Virtual(Duration),
}

impl Default for Clock {
    fn default() -> Self {
        Self::Virtual(Duration::ZERO)
    }
}

impl Clock {
    /// The time since the start.
    pub fn now(&self) -> Duration {
        match *self {
            Self::Real(start) => start.elapsed(),
            Self::Virtual(now) => now,
        }
    }

    pub fn sleep(&mut self, duration: Duration) {
        match self {
            Self::Real(_) => std::thread::sleep(duration),
            Self::Virtual(now) => *now = now.saturating_add(duration),
        }
    }
}
