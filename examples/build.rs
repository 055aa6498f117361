//! Builds the C library of the `c_function` example.

fn main() {
    println!("cargo::rerun-if-changed=hosts/parity.c");
    cc::Build::new().file("hosts/parity.c").cargo_metadata(false).compile("parity");
    println!("cargo::rustc-link-search={}", std::env::var("OUT_DIR").unwrap_or_default());
}
