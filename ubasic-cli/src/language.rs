//! Which dialect, number type and words a command works with.

use std::path::Path;

use anyhow::{Result, ensure};
use ubasic::{
    Arithmetic, Builder, Dialect, Limits,
    tools::{Analysis, Finding, Manifest, NumberKind},
};

use crate::{
    arguments::{Bits, LanguageOptions, NumberName},
    dialects::Traits,
    encoding::Encoding,
    files::Folder,
    settings::{Settings, read_manifest},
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
    /// That of `--encoding`. Without it, each file has that of its own `ubasic.toml`.
    pub encoding: Option<Encoding>,
    /// Whether the number type stays if a script chooses another dialect.
    is_number_chosen: bool,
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
    /// A dialect with its own number type, and the command's words.
    pub fn usual(dialect: Dialect) -> Self {
        Self { dialect, number: Traits::of(dialect).number, manifest: None, encoding: None, is_number_chosen: false }
    }

    pub fn exactly(dialect: Dialect, number: NumberKind) -> Self {
        Self { dialect, number, manifest: None, encoding: None, is_number_chosen: true }
    }

    /// The language of the scripts beside `script`. The options win over `ubasic.toml`, and that over the manifest it
    /// names. `host` is the option of that name.
    pub fn beside(script: &Path, options: &LanguageOptions, host: Option<&Path>) -> Result<Self> {
        let settings = Settings::for_script(script)?;
        if let Some(path) = host {
            return Self::of_manifest(options, read_manifest(path)?, "the manifest");
        }
        let (manifest, keys) = (settings.manifest()?, &settings.keys);
        let dialect = options.dialect.map(Dialect::from).or(keys.dialect).or(manifest.as_ref().map(Manifest::dialect));
        let usual = Self::usual(dialect.unwrap_or(Dialect::Classic));
        let mut number = options.number().map(|(chosen, _)| chosen);
        if usual.traits().has_choice_of_number {
            number = number.or(keys.number).or(manifest.as_ref().map(Manifest::number));
        } else {
            let (only, origin) = (usual.number, format!("the {} dialect", usual.dialect));
            Self::dictated(options, usual.dialect, only, &origin)?;
            ensure!(
                options.dialect.is_some() || number.or(keys.number).is_none_or(|chosen| chosen == only),
                "{origin} is for {only}; leave out `number` in {}",
                settings.path.display()
            );
        }
        let (is_number_chosen, encoding) = (number.is_some(), options.encoding);
        Ok(Self { number: number.unwrap_or(usual.number), is_number_chosen, manifest, encoding, ..usual })
    }

    /// The same, unless `script` chooses its own dialect.
    pub fn for_script(&self, script: &str) -> Self {
        let Some(dialect) = Dialect::chosen_by(script) else { return self.clone() };
        let number = if self.is_number_chosen { self.number } else { Traits::of(dialect).number };
        Self { dialect, number, ..self.clone() }
    }

    /// The same with the command's own words, which are all that it can run.
    pub fn to_run(&self) -> Self {
        Self { manifest: None, ..*self }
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
        Ok(Self { encoding: options.encoding, ..Self::exactly(dialect, number) })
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

    pub fn analyse(&self, folder: &mut Folder) -> Analysis {
        with_number!(self, N => self.builder::<N>(&mut World::default()).analyse(folder))
    }

    /// The text of one of the folder's programs, laid out.
    pub fn format(&self, folder: &mut Folder, program: u8) -> Result<String, ubasic::Error> {
        let formatted = with_number!(self, N => self.builder::<N>(&mut World::default()).format(folder, program))?;
        Ok(String::from_utf8_lossy(&formatted).into_owned())
    }
}
