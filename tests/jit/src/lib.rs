//! Compares native code with the VM, for the tests and for the fuzz target.

#[path = "../../generators/damage.rs"]
mod damage;
mod modern;
mod pahl;
#[path = "../../generators/restless.rs"]
mod restless;
mod twins;

use ubasic::{Checked, Dialect, Error, Saturating};
use ubasic_jit::Jit;

type Comparison = fn(Dialect, &[u8], u64, &Jit) -> Result<(), Error>;

/// A dialect and a number type.
#[derive(Clone, Copy)]
pub struct Kind {
    /// That of its programs.
    pub dialect: Dialect,
    /// Literals at which the type's operators change their ways.
    edges: &'static [&'static str],
    texts: Comparison,
    damaged_images: Comparison,
}

const I16: &[&str] = &["15", "16", "181", "182", "255", "256", "32766", "32767", "-32767 - 1"];
const I32: &[&str] = &["31", "32", "256", "32768", "46341", "2147483646", "2147483647", "-2147483647 - 1"];
const I64: &[&str] = &["63", "64", "256", "2 ^ 32", "3037000500", "9223372036854775807", "-9223372036854775807 - 1"];
const F32: &[&str] = &["0.5", "-0.5", "1.5", "2.5", "0.1", "-0.0", "2 ^ 24", "2 ^ 51", "-2 ^ 63", "1e-40", "3e38"];
const F64: &[&str] = &[
    "0.5",
    "-0.5",
    "1.5",
    "2.5",
    "0.1",
    "-0.0",
    "2 ^ 31",
    "2 ^ 51",
    "2 ^ 51 - 0.5",
    "-2 ^ 51",
    "2 ^ 52 + 1",
    "2 ^ 53",
    "2 ^ 63",
    "-2 ^ 63",
    "1e-320",
    "1e308",
    "-1e308",
];

macro_rules! kinds {
    ($($dialect:ident $arithmetic:ty, $edges:expr;)+) => {
        &[$(Kind {
            dialect: Dialect::$dialect,
            edges: $edges,
            texts: twins::compare_engines::<$arithmetic>,
            damaged_images: twins::compare_damaged::<$arithmetic>,
        }),+]
    };
}

/// Each number type, and each policy.
pub const KINDS: &[Kind] = kinds! {
    Classic i16, I16;
    Classic i32, I32;
    Classic i64, I64;
    Classic Checked<i16>, I16;
    Pahl f32, F32;
    Pahl f64, F64;
    Modern i16, I16;
    Modern i32, I32;
    Modern i64, I64;
    Modern Checked<i16>, I16;
    Modern Saturating<i32>, I32;
    Modern f32, F32;
    Modern f64, F64;
    Modern f64, F64;
};

impl Kind {
    /// A random program that runs until it fails.
    pub fn program(&self, seed: u64) -> String {
        match self.dialect {
            Dialect::Modern => modern::program(seed, self.edges),
            Dialect::Pahl => pahl::program(seed),
            _ => restless::Restless::program(seed, 3 + seed as u32 % 8, !seed.is_multiple_of(3)),
        }
    }

    /// Panics if a host could tell that `jit` has run `text`, and fails if that has a mistake. `seed` decides where the run is paused.
    pub fn compare(&self, text: &[u8], seed: u64, jit: &Jit) -> Result<(), Error> {
        (self.texts)(self.dialect, text, seed, jit)
    }

    /// The same for its image, once `seed` has damaged that.
    pub fn compare_damaged(&self, text: &[u8], seed: u64, jit: &Jit) -> Result<(), Error> {
        (self.damaged_images)(self.dialect, text, seed, jit)
    }
}

/// The example of the docs.
#[cfg(doctest)]
#[doc = include_str!("../../../docs/jit.md")]
struct Docs;
