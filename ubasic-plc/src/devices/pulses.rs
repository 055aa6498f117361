//! `count`, `pulse` and `freq`.

/// Counts and times the pulses at two inputs. Interrupt handlers feed it.
#[derive(Debug, Default)]
pub struct Pulses {
    count: u32,
    /// The ticks at which the counter input was high since it rose, and those of its last whole pulse.
    high_ticks: u32,
    length: u32,
    /// The periods at the frequency input in this second, and in the last.
    periods: u16,
    frequency: u16,
    ticks: u8,
}

impl Pulses {
    /// How often [`tick`](Self::tick) is to be called in a second.
    pub const TICKS: u8 = 225;

    /// Nothing has been counted.
    pub const fn new() -> Self {
        Self { count: 0, high_ticks: 0, length: 0, periods: 0, frequency: 0, ticks: 0 }
    }

    /// The counter input has risen.
    #[inline]
    pub fn counter_rose(&mut self) {
        (self.count, self.length, self.high_ticks) = (self.count.wrapping_add(1), self.high_ticks, 0);
    }

    /// The frequency input has risen.
    #[inline]
    pub fn frequency_rose(&mut self) {
        self.periods = self.periods.saturating_add(1);
    }

    /// Time has gone on by one tick, and the counter input has this level.
    pub fn tick(&mut self, is_high: bool) {
        if is_high {
            self.high_ticks = self.high_ticks.saturating_add(1);
        } else {
            self.length = self.high_ticks;
        }
        self.ticks += 1;
        if self.ticks == Self::TICKS {
            (self.frequency, self.periods, self.ticks) = (self.periods, 0, 0);
        }
    }

    /// For [`Controller::count`](crate::Controller::count).
    pub fn count(&self) -> u32 {
        self.count
    }

    /// For [`Controller::pulse_length`](crate::Controller::pulse_length).
    pub fn length(&self) -> u32 {
        self.length
    }

    /// For [`Controller::frequency`](crate::Controller::frequency): that of the last whole second.
    pub fn frequency(&self) -> u16 {
        self.frequency
    }
}
