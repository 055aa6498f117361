#![no_main]

// The command is no library.
#[path = "../../ubasic-cli/src/encoding.rs"]
#[expect(dead_code, reason = "the command uses the rest")]
mod encoding;
#[path = "../../ubasic-cli/src/settings/keys.rs"]
mod keys;

libfuzzer_sys::fuzz_target!(|text: &str| {
    if let Err(fault) = keys::Keys::parse(text) {
        assert!((1..=text.split('\n').count()).contains(&fault.line), "{fault}");
    }
});
