//! Which dialect, number type and words a command works with.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use ubasic::{
    Arithmetic, Builder, Dialect, Limits,
    tools::{Finding, Manifest, NumberKind},
};

use crate::{
    arguments::{Bits, HostOption, LanguageOptions, NumberName},
    dialects::Traits,
    files::{self, Folder},
    world::World,
};

/// The most elements that all arrays may have together.
const ARRAY_SPACE: usize = 1 << 24;

/// docs/command.md states these.
pub const LIMITS: Limits = Limits::PC
    .gosub_depth(10_000)
    .for_depth(10_000)
    .nesting(200)
    .array_space(ARRAY_SPACE)
    .text_space(60_000)
    .line_space(1 << 20)
    .line_cache(256);

/// What `peek` and `poke` reach.
pub const WINDOW: usize = 1 << 16;

/// What a modern script has for its strings and calls, besides what the arrays leave.
const HEAP: usize = 128 << 20;

#[derive(Clone)]
pub struct Language {
    pub dialect: Dialect,
    pub number: NumberKind,
    pub manifest: Option<Manifest>,
}

/// Evaluates `$body` with `$type` as the language's number type.
macro_rules! with_number {
    ($language:expr, $type:ident => $body:expr) => {
        match $language.number {
            ubasic::tools::NumberKind::I16 => {
                type $type = i16;
                $body
            }
            ubasic::tools::NumberKind::F32 => {
                type $type = f32;
                $body
            }
            ubasic::tools::NumberKind::I64 => {
                type $type = i64;
                $body
            }
            ubasic::tools::NumberKind::F64 => {
                type $type = f64;
                $body
            }
            _ => {
                type $type = i32;
                $body
            }
        }
    };
}
pub(crate) use with_number;

pub fn read_manifest(path: &Path) -> Result<Manifest> {
    files::read_text(path)?.parse().with_context(|| format!("{} is no manifest", path.display()))
}

impl LanguageOptions {
    /// The number type that is asked for, and the option that does so.
    fn number(&self) -> Option<(NumberKind, &'static str)> {
        match (self.number, self.int) {
            (_, Some(Bits::Sixteen)) => Some((NumberKind::I16, "--int")),
            (_, Some(Bits::ThirtyTwo)) => Some((NumberKind::I32, "--int")),
            (Some(NumberName::I16), _) => Some((NumberKind::I16, "--number")),
            (Some(NumberName::I32), _) => Some((NumberKind::I32, "--number")),
            (Some(NumberName::I64), _) => Some((NumberKind::I64, "--number")),
            (Some(NumberName::F32), _) => Some((NumberKind::F32, "--number")),
            (Some(NumberName::F64), _) => Some((NumberKind::F64, "--number")),
            (None, None) => None,
        }
    }
}

impl Language {
    pub fn new(options: &LanguageOptions) -> Result<Self> {
        Self::of_dialect(options, options.dialect.map_or(Dialect::Classic, Dialect::from))
    }

    fn of_dialect(options: &LanguageOptions, dialect: Dialect) -> Result<Self> {
        let Traits { number, has_choice_of_number, .. } = Traits::of(dialect);
        if !has_choice_of_number {
            return Self::dictated(options, dialect, number, &format!("the {dialect} dialect"));
        }
        Ok(Self { dialect, number: options.number().map_or(number, |(chosen, _)| chosen), manifest: None })
    }

    /// The same, unless `script` chooses its own dialect. A manifest still gives the number type.
    pub fn for_script(&self, options: &LanguageOptions, script: &str) -> Result<Self> {
        match Dialect::chosen_by(script) {
            Some(dialect) if self.manifest.is_none() => Self::of_dialect(options, dialect),
            chosen => Ok(Self { dialect: chosen.unwrap_or(self.dialect), ..self.clone() }),
        }
    }

    pub fn for_host(options: &LanguageOptions, host: &HostOption) -> Result<Self> {
        let Some(path) = &host.host else { return Self::new(options) };
        Self::of_manifest(options, read_manifest(path)?, "the manifest")
    }

    pub fn of_manifest(options: &LanguageOptions, manifest: Manifest, origin: &str) -> Result<Self> {
        let language = Self::dictated(options, manifest.dialect(), manifest.number(), origin)?;
        Ok(Self { manifest: Some(manifest), ..language })
    }

    /// The language that an image or a manifest brings. Options may repeat it, but not differ.
    pub fn dictated(options: &LanguageOptions, dialect: Dialect, number: NumberKind, origin: &str) -> Result<Self> {
        ensure!(
            options.dialect.is_none_or(|chosen| dialect == chosen.into()),
            "{origin} is for the {dialect} dialect; leave out --dialect"
        );
        if let Some((chosen, option)) = options.number() {
            ensure!(chosen == number, "{origin} is for {number}; leave out {option}");
        }
        Ok(Self { dialect, number, manifest: None })
    }

    pub fn traits(&self) -> Traits {
        Traits::of(self.dialect)
    }

    /// Memory for scripts of `text_len` bytes. The system only provides the pages that are touched.
    pub fn memory_for(&self, text_len: usize) -> Vec<u8> {
        let arrays = ARRAY_SPACE * with_number!(self, N => size_of::<N>());
        let further = if self.dialect == Dialect::Modern { HEAP } else { text_len * 12 + (1 << 22) };
        vec![0; LIMITS.streaming_overhead::<i64>() + arrays + further]
    }

    pub fn builder<'m, A: Arithmetic>(&'m self, world: &'m mut World) -> Builder<'m, A, World> {
        let (seed, traits) = (world.seed, self.traits());
        let builder = Builder::with_state(world).limits(LIMITS.string_length(traits.longest_string));
        let builder = if traits.has_controller { ubasic_plc::connect(builder) } else { builder };
        let builder = builder.dialect(self.dialect).groups(World::groups(self.dialect));
        let builder = seed.into_iter().fold(builder, Builder::seed);
        self.manifest.iter().fold(builder, Builder::host)
    }

    /// The mistakes in a script, and the warnings about it.
    pub fn check(&self, folder: &mut Folder) -> Vec<Finding> {
        with_number!(self, N => self.builder::<N>(&mut World::default()).check(folder))
    }
}
