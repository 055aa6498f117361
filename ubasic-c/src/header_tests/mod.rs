//! The tests that need a compiler and no library. `cargo xtask c-hosts` runs the programs in tests/c.

mod declarations;
mod macros;
