//! Words in a Rust `staticlib` that a C program links: they are there, or the link fails.

use std::{
    fs,
    path::{Path, PathBuf},
    process::Command,
};

use anyhow::{Context, Result};

use super::{LIBRARY, compiler};
use crate::{
    copies::{cargo, write_library},
    layouts::ensure_link_fails,
    toolchain::{host_linkers, output_of, root},
};

/// Each is a module with one word, half of them in a crate that nothing names.
const WORDS: i32 = 40;

/// It knows nothing of ubasic-c, and its one function gives the sum of all words.
fn library(folder: &Path, profile: &[&str], features: &str) -> Result<PathBuf> {
    let ubasic =
        format!("ubasic = {{ path = {:?}, default-features = false, features = ['classic'] }}", root().join("ubasic"));
    let word =
        |number| format!("mod of_{number} {{ #[ubasic::basic_call] fn word_{number}_() -> i32 {{ {number} }} }}\n");
    let (own, others): (String, String) =
        ((1..=WORDS / 2).map(word).collect(), (WORDS / 2 + 1..=WORDS).map(word).collect());
    let script: String = (1..=WORDS).map(|number| format!("a = a + word_{number}_\n")).collect();
    let sum = format!(
        "use others as _;
        #[unsafe(no_mangle)]
        extern \"C\" fn sum_of_words() -> i32 {{
            let mut memory = [0; 16384];
            let Ok(mut script) = ubasic::Builder::<i32>::new().compile({script:?}, &mut memory) else {{ return 0 }};
            _ = script.run(&mut [0; 0].as_mut_slice(), 1000);
            script.variable('a').unwrap_or(0)
        }}"
    );
    write_library(&folder.join("others"), "others", &ubasic, &others)?;
    write_library(folder, "words", &format!("{ubasic}\nothers = {{ path = 'others' }}"), &(own + &sum))?;
    let settings = profile.iter().map(|setting| format!("--config=profile.dev.{setting}"));
    output_of(cargo(folder).args(["rustc", "--lib", "--crate-type=staticlib", "--features", features]).args(settings))?;
    Ok(root().join("target/outside/debug/libwords.a"))
}

/// A program that fails unless the library has all its words.
fn write_main(folder: &Path) -> Result<PathBuf> {
    let (main, sum) = (folder.join("main.c"), WORDS * (WORDS + 1) / 2);
    fs::write(&main, format!("int sum_of_words(void);\nint main(void) {{ return sum_of_words() != {sum}; }}"))?;
    Ok(main)
}

pub fn survive() -> Result<String> {
    let folder = tempfile::tempdir()?;
    let (main, [program, shared]) =
        (write_main(folder.path())?, ["main", "libshared.so"].map(|name| folder.path().join(name)));
    let builds: [(&[&str], _); 4] = [
        (&[], ""),
        (&[], "ubasic/inventory"),
        (&["opt-level=3", "codegen-units=16"], ""),
        (&["opt-level=3", "lto='thin'"], ""),
    ];
    let linkers = host_linkers();
    for (profile, features) in builds {
        let library = library(folder.path(), profile, features)?;
        for flags in linkers.iter().flat_map(|linker| [linker.clone(), format!("{linker} -Wl,--gc-sections")]) {
            // Nothing in a shared library would ask for the function.
            output_of(compiler(&format!("cc {flags} -shared -usum_of_words"), &shared).arg(&library))?;
            for words in [&library, &shared] {
                output_of(compiler(&format!("cc {flags}"), &program).arg(&main).arg(words))?;
                output_of(&mut Command::new(&program))
                    .with_context(|| format!("words are lost with {profile:?} {features} {flags}"))?;
            }
        }
    }
    Ok(format!("all {WORDS} survive in {} builds, each with {} linkers", builds.len(), linkers.len()))
}

/// rustc links a `dylib` whole, and without `--gc-sections`.
pub fn in_a_dylib() -> Result<String> {
    let folder = tempfile::tempdir()?;
    library(folder.path(), &[], "")?;
    output_of(cargo(folder.path()).args(["rustc", "--lib", "--crate-type=dylib"]))?;
    let (main, program) = (write_main(folder.path())?, folder.path().join("main"));
    let built = root().join("target/outside/debug");
    output_of(compiler("cc", &program).arg(main).arg(built.join("libwords.so")))?;
    output_of(Command::new(&program).env("LD_LIBRARY_PATH", built)).map(|_| "leave no symbol undefined".to_owned())
}

pub fn two_builds() -> Result<String> {
    let folder = tempfile::tempdir()?;
    let (words, main) = (library(folder.path(), &[], "")?, folder.path().join("main.c"));
    fs::write(&main, "#include <ubasic.h>\nint main(void) { ubasic_init(\"print word_1_\"); ubasic_run(); }")?;
    for libraries in [[words.clone(), LIBRARY.into()], [LIBRARY.into(), words]] {
        let mut link = compiler("cc -Iubasic-c/include", &folder.path().join("main"));
        link.arg(&main).args(libraries).arg("-lm");
        ensure_link_fails(link, "ubasic_is_in_two_libraries_build_them_as_one")?;
    }
    Ok("do not link, in either order".to_owned())
}
