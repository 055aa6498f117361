//! Puts the registry's linker script on the search path of every program that links this crate,
//! and chooses the registry and the dispatch that suit the target.

use std::{env, fs, io, path::PathBuf};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=linker");
    println!("cargo::rustc-check-cfg=cfg(engine, inventory_registry, quick_calls, threaded_dispatch)");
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
    for (name, is_on) in [("threaded_dispatch", is_threaded), ("engine", has_engine), ("quick_calls", has_quick_calls)]
    {
        if is_on {
            println!("cargo::rustc-cfg={name}");
        }
    }
    let script = match (setting("CARGO_CFG_TARGET_ARCH").as_str(), setting("CARGO_CFG_TARGET_OS").as_str()) {
        ("avr", _) => Some("linker/avr.x"),
        (_, "none") if !is_wasm => Some("linker/cortex-m.x"),
        _ => None,
    };
    if let Some(script) = script {
        let folder = PathBuf::from(setting("OUT_DIR"));
        fs::copy(script, folder.join("ubasic.x"))?;
        println!("cargo::rustc-link-search={}", folder.display());
    } else if is_wasm || has_feature("INVENTORY") {
        // Bare-metal start-up code runs no constructors, so chips always use linkme.
        println!("cargo::rustc-cfg=inventory_registry");
    }
    Ok(())
}
