//! What one call of a script may use.

/// The fuel, the time and the memory for each call of a script. No `try` catches the end of the first two.
///
/// ```
/// use std::time::Duration;
///
/// let budget = ubasic::Budget::new().fuel(1_000_000).time(Duration::from_millis(5)).memory(1 << 20);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct Budget {
    pub(super) fuel: u64,
    pub(super) memory: usize,
    #[cfg(feature = "std")]
    time: Option<core::time::Duration>,
}

impl Budget {
    /// Any fuel and any time, and 64 MiB.
    pub const fn new() -> Self {
        Self {
            fuel: u64::MAX,
            memory: if usize::BITS > 16 { (64u32 << 20) as usize } else { usize::MAX },
            #[cfg(feature = "std")]
            time: None,
        }
    }

    /// How many instructions a call may run (error 44). Work on many bytes at once takes a further unit for each 256.
    pub const fn fuel(mut self, units: u64) -> Self {
        self.fuel = units;
        self
    }

    /// How long a call may take (error 63). A host's word is never cut short, so the call ends when that has.
    #[cfg(feature = "std")]
    pub const fn time(mut self, time: core::time::Duration) -> Self {
        self.time = Some(time);
        self
    }

    /// How many bytes the script's variables, calls, strings and arrays may take together (error 16, or 10 for calls).
    pub const fn memory(mut self, bytes: usize) -> Self {
        self.memory = bytes;
        self
    }

    /// That of [`start`](Self::start), without a look at the clock.
    #[cfg(quick_calls)]
    #[inline]
    pub(super) fn first_slice(&self) -> usize {
        self.fuel.min(Allowance::SLICE as u64) as usize
    }

    #[inline]
    pub(super) fn start(&self) -> Allowance {
        Allowance {
            fuel: self.fuel,
            memory: self.memory,
            #[cfg(feature = "std")]
            deadline: self.time.and_then(|time| std::time::Instant::now().checked_add(time)),
        }
    }
}

impl Default for Budget {
    fn default() -> Self {
        Self::new()
    }
}

/// What is left of a budget.
#[derive(Clone, Copy)]
pub(super) struct Allowance {
    pub fuel: u64,
    pub memory: usize,
    #[cfg(feature = "std")]
    pub deadline: Option<std::time::Instant>,
}

impl Allowance {
    /// How much runs between two looks at the clock, and between two turns of an executor: some tens of microseconds.
    pub const SLICE: usize = 10_000;

    /// The fuel for the next stretch.
    #[inline]
    pub fn slice(&self) -> usize {
        self.fuel.min(Self::SLICE as u64) as usize
    }

    /// Charges for a stretch that began with a whole slice, and has `left` of it.
    #[inline]
    pub fn spend_slice_down_to(&mut self, left: usize) {
        self.fuel -= self.slice().saturating_sub(left) as u64;
    }
}
