//! The keyboard and the screen.

mod full_screen;
pub mod keyboard;
mod output;
mod panel;
mod prompt;

use std::io::{self, IsTerminal};

pub use output::Output;
pub use panel::Panel;
pub use prompt::{Answer, Prompt};
pub use ubasic::Console;

/// Whether someone types at a terminal and sees the output there.
pub fn is_interactive() -> bool {
    io::stdin().is_terminal() && io::stdout().is_terminal()
}
