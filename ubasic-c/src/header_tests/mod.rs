//! The tests that need a compiler and no library. They call `cc` and `c++`, which only a Unix has.
//! `cargo xtask c-hosts` runs the programs in tests/c.

mod declarations;
mod macros;
