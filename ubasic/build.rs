//! Puts the registry's linker scripts on the search path of every program that links this crate,
//! and chooses the registry and the dispatch that suit the target.

use std::{env, fs, io, path::Path};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=linker");
    println!(
        "cargo::rustc-check-cfg=cfg(assembly_loop, backends, elf_archives, engine, quick_calls, threaded_dispatch)"
    );
    println!("cargo::rustc-check-cfg=cfg(inventory_registry, linkme_registry, section_registry)");
    let setting = |name: &str| env::var(name).unwrap_or_default();
    let is_wasm = setting("CARGO_CFG_TARGET_FAMILY").split(',').any(|family| family == "wasm");
    // Only an optimiser turns the calls of src/vm/inner/threaded.rs into jumps, and only depth.rs makes them safe.
    let knows_depth =
        matches!(setting("CARGO_CFG_TARGET_ARCH").as_str(), "x86_64" | "x86" | "aarch64" | "arm" | "riscv64")
            && env::var_os("CARGO_CFG_MIRI").is_none();
    let is_threaded = setting("CARGO_CFG_TARGET_OS") != "none"
        && knows_depth
        && matches!(setting("OPT_LEVEL").as_str(), "1" | "2" | "3");
    let has_feature = |name: &str| env::var_os(format!("CARGO_FEATURE_{name}")).is_some();
    // An `Engine` shares its programs through `Arc`, which a chip without compare-and-swap does not have.
    let has_engine = has_feature("ALLOC") && setting("CARGO_CFG_TARGET_HAS_ATOMIC").contains("ptr");
    // src/vm/framed/quick.rs is the threaded loop on a thread's own stack.
    let has_quick_calls = has_engine && is_threaded && has_feature("STD");
    // src/registry/archive.rs needs ELF objects and an inline assembler.
    let system = setting("CARGO_CFG_TARGET_OS");
    let has_archives = ["linux", "android", "freebsd", "netbsd", "openbsd", "espidf", "none"].contains(&&*system)
        && ["x86_64", "x86", "aarch64", "arm", "riscv32", "riscv64", "avr"]
            .contains(&&*setting("CARGO_CFG_TARGET_ARCH"))
        && env::var_os("CARGO_CFG_MIRI").is_none();
    // src/vm/inner/avr needs an ATmega's instructions, and its `ijmp` reaches only the first 128 KiB.
    let has_instruction = |name: &str| setting("CARGO_CFG_TARGET_FEATURE").split(',').any(|feature| feature == name);
    let has_assembly_loop = has_feature("AVR_ASSEMBLY")
        && (has_feature("COMPILER") || has_feature("IMAGES"))
        && setting("CARGO_CFG_TARGET_ARCH") == "avr"
        && ["mul", "movw", "lpmx", "jmpcall"].into_iter().all(has_instruction)
        && !has_instruction("eijmpcall");
    for (name, is_on) in [
        ("assembly_loop", has_assembly_loop),
        ("threaded_dispatch", is_threaded),
        ("engine", has_engine),
        ("backends", has_engine && has_feature("BACKENDS")),
        ("quick_calls", has_quick_calls),
        ("elf_archives", has_archives),
    ] {
        if is_on {
            println!("cargo::rustc-cfg={name}");
        }
    }
    let is_mingw = system == "windows" && setting("CARGO_CFG_TARGET_ENV") == "gnu";
    let registry = if system == "none" && !is_wasm {
        // Bare-metal start-up code runs no constructors.
        supply_scripts(&setting("CARGO_CFG_TARGET_ARCH"), Path::new(&setting("OUT_DIR")))?;
        "section"
    } else if is_wasm || system == "espidf" || is_mingw || has_feature("INVENTORY") {
        // linkme knows neither WebAssembly nor ESP-IDF, and MinGW's linker throws its entries away.
        "inventory"
    } else {
        "linkme"
    };
    println!("cargo::rustc-cfg={registry}_registry");
    Ok(())
}

fn supply_scripts(architecture: &str, folder: &Path) -> io::Result<()> {
    let (placement, check) = match architecture {
        "avr" => ("avr.x", "check-avr.x"),
        "arm" => ("arm.x", "check.x"),
        _ => ("any.x", "check.x"),
    };
    fs::copy("linker/words.x", folder.join("ubasic-words.x"))?;
    for (script, name) in [(placement, "ubasic.x"), (check, "ubasic-check.x")] {
        // GNU ld 2.40 refuses a script that it finds through `-l` if that has a `*` or a `<`, but not what that includes.
        fs::copy(Path::new("linker").join(script), folder.join(format!("ubasic-for-{script}")))?;
        fs::write(folder.join(name), format!("INCLUDE ubasic-for-{script}\n"))?;
    }
    println!("cargo::rustc-link-search={}", folder.display());
    // A library is all that a dependency can add to a link, and a linker takes a script for one.
    println!("cargo::rustc-link-lib=dylib:+verbatim=ubasic-check.x");
    Ok(())
}
