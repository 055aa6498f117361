//! The conformance suite, with all code compiled as soon as it is reached.

#[allow(dead_code, reason = "the other users of this file need more of it")]
#[path = "../../../conformance/cases.rs"]
mod cases;
#[path = "../../../conformance/host.rs"]
mod host;

use std::path::Path;

use cases::{Case, Text, cases, expected};
use ubasic::{Arithmetic, Builder, Bundle, Dialect, Limits};
use ubasic_avr::{Hardware, SimulatedBoard};
use ubasic_jit::Jit;
use ubasic_tests::{finish, memory};

ubasic_avr::words!(Hardware<SimulatedBoard>, group = "board");

fn transcript<A: Arithmetic>(dialect: Dialect, case: &Case, jit: &Jit) -> String {
    let (mut hardware, mut window, mut memory) =
        (Hardware::new(SimulatedBoard::new(), host::ACCESS), [0; 64], memory());
    let builder = Builder::<A>::with_state(&mut hardware).dialect(dialect);
    let builder = match dialect {
        Dialect::Pahl => builder.limits(Limits::PC),
        _ => builder.limits(host::LIMITS).groups(&["board"]).seed(1).memory_window(&mut window),
    };
    let mut programs = host::programs(Text::Main(&case.script));
    let mut script =
        ubasic_tests::image(&builder, Bundle::new(&mut programs)).and_then(|image| builder.load(image, &mut memory));
    script.iter_mut().for_each(|script| script.set_backend(jit));
    finish(script, &case.input).transcript()
}

/// It is one test, as the host's variables are statics.
#[test]
fn every_case() {
    type Runner = fn(Dialect, &Case, &Jit) -> String;
    let types: [(_, Runner); 5] = [
        ("16", transcript::<i16>),
        ("32", transcript::<i32>),
        ("64", transcript::<i64>),
        ("f32", transcript::<f32>),
        ("f64", transcript::<f64>),
    ];
    let repository = &Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    for (folder, dialect, types) in [
        ("classic", Dialect::Classic, &types[..2]),
        ("extras", Dialect::Classic, &types[..2]),
        ("tiny", Dialect::Tiny, &types[..2]),
        ("pahl", Dialect::Pahl, &types[3..4]),
        ("modern", Dialect::Modern, &types),
    ] {
        let jit = Jit::eager();
        for case in cases(repository, folder) {
            for (kind, run) in types.iter().filter(|(kind, _)| case.runs_with(kind)) {
                let transcript = run(dialect, &case, &jit);
                let (printed, _) = transcript.split_once("[end]").unwrap();
                assert_eq!(printed, expected(repository, folder, &case), "{folder}/{}, {kind}", case.name);
            }
        }
        assert_eq!(jit.refusal(), None);
        assert!(jit.native_fuel() > 200, "{folder} has spent only {} natively", jit.native_fuel());
    }
}
