//! Which dialect, number type and words a command works with.

use anyhow::{Context, Result, ensure};
use ubasic::{
    Arithmetic, Builder, Dialect, Limits,
    tools::{Finding, Manifest, NumberKind},
};

use crate::{
    arguments::{Bits, HostOption, LanguageOptions},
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

/// Memory for scripts of `text_len` bytes. The system only provides the pages that are touched.
pub fn memory_for(text_len: usize) -> Vec<u8> {
    vec![0; LIMITS.streaming_overhead::<i32>() + ARRAY_SPACE * size_of::<i32>() + text_len * 8 + (1 << 22)]
}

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
            _ => {
                type $type = i32;
                $body
            }
        }
    };
}
pub(crate) use with_number;

impl From<Bits> for NumberKind {
    fn from(bits: Bits) -> Self {
        match bits {
            Bits::Sixteen => Self::I16,
            Bits::ThirtyTwo => Self::I32,
        }
    }
}

impl Language {
    pub fn new(options: &LanguageOptions) -> Result<Self> {
        let dialect = options.dialect.map_or(Dialect::Classic, Dialect::from);
        if let Some(number) = Traits::of(dialect).number {
            return Self::dictated(options, dialect, number, &format!("the {dialect} dialect"));
        }
        Ok(Self { dialect, number: options.int.map_or(NumberKind::I32, NumberKind::from), manifest: None })
    }

    pub fn for_host(options: &LanguageOptions, host: &HostOption) -> Result<Self> {
        let Some(path) = &host.host else { return Self::new(options) };
        let manifest: Manifest =
            files::read_text(path)?.parse().with_context(|| format!("{} is no manifest", path.display()))?;
        let language = Self::dictated(options, manifest.dialect(), manifest.number(), "the manifest")?;
        Ok(Self { manifest: Some(manifest), ..language })
    }

    /// The language that an image or a manifest brings. Options may repeat it, but not differ.
    pub fn dictated(options: &LanguageOptions, dialect: Dialect, number: NumberKind, origin: &str) -> Result<Self> {
        ensure!(
            options.dialect.is_none_or(|chosen| dialect == chosen.into()),
            "{origin} is for the {dialect} dialect; leave out --dialect"
        );
        ensure!(options.int.is_none_or(|chosen| number == chosen.into()), "{origin} is for {number}; leave out --int");
        Ok(Self { dialect, number, manifest: None })
    }

    pub fn traits(&self) -> Traits {
        Traits::of(self.dialect)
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
