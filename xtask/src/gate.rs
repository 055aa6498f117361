//! Exact counts that must not grow.

/// The most that a count of bytes or cycles may be, which leaves room for a clean-up or another compiler version.
pub const fn with_slack(figure: u64) -> u64 {
    figure + figure / 50
}
