//! Registrations across crates.

use plugin::scripting::{self, Builder, basic_call};

#[test]
fn a_plugins_words_reach_the_program() {
    let output = std::process::Command::new(env!("CARGO_BIN_EXE_plugin-host")).output().unwrap();
    assert_eq!(output.stdout, b"42\n");
}

#[basic_call(crate = scripting)]
fn seven() -> u8 {
    7
}

#[test]
fn the_attributes_work_through_a_re_export() {
    let (mut memory, mut output) = ([0; 8192], Vec::new());
    Builder::<i16>::new().compile("print triple(seven)", &mut memory).unwrap().run(&mut output, 100).unwrap();
    assert_eq!(output, b"21\n");
}
