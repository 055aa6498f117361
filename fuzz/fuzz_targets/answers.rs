#![no_main]

// The command is no library.
#[path = "../../ubasic-cli/src/serial/answers.rs"]
#[expect(dead_code, reason = "the command uses the rest")]
mod answers;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let lines: Vec<String> = String::from_utf8_lossy(bytes).lines().map(str::to_owned).collect();
    _ = answers::Firmware::described_by(&lines);
    for line in &lines {
        if let Some(Err(answers::Refusal { number, line })) = answers::after("#= ", line) {
            let again = answers::after("#= ", &format!("#= {number} {line}"));
            assert!(matches!(again, Some(Err(again)) if (again.number, again.line) == (number, line)));
        }
    }
});
