//! Runs every conformance script in every mode against one snapshot.

#[path = "../conformance/cases.rs"]
mod cases;
#[path = "../conformance/host.rs"]
mod host;
#[path = "../conformance/owned.rs"]
mod owned;

use std::{path::Path, sync::Mutex};

use cases::{Case, Text, cases, expected};
use owned::run_in_engine;
use ubasic::{Arithmetic, Builder, Bundle, Dialect, Limits, WordKind};
use ubasic_avr::{Hardware, SimulatedBoard};
use ubasic_tests::{MODES, Mode, Run, run};

ubasic_avr::words!(Hardware<SimulatedBoard>, group = "board");

fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

fn run_on_board<A: Arithmetic>(dialect: Dialect, case: &Case, mode: Mode, limits: Limits) -> Run {
    let (mut hardware, mut window) = (Hardware::new(SimulatedBoard::new(), host::ACCESS), [0; 64]);
    let builder = Builder::<A>::with_state(&mut hardware)
        .dialect(dialect)
        .limits(limits)
        .groups(&["board"])
        .seed(1)
        .memory_window(&mut window);
    run(builder, mode, Bundle::new(&mut host::programs(Text::Main(&case.script))), &case.input)
}

fn assert_suite(folder: &str, runs: impl Fn(&Case, Mode) -> Vec<Run>, in_engine: impl Fn(&Case) -> Option<Run>) {
    // The host variables are statics.
    static ONE_AT_A_TIME: Mutex<()> = Mutex::new(());
    let _turn = ONE_AT_A_TIME.lock();
    let mut settings = insta::Settings::clone_current();
    settings.set_snapshot_path(repository().join("snapshots/conformance").join(folder));
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    for case in cases(repository(), folder) {
        let all: Vec<String> = MODES.into_iter().flat_map(|mode| runs(&case, mode)).map(Run::transcript).collect();
        assert!(!all.is_empty(), "{} names no number type", case.name);
        assert!(all.iter().all(|other| *other == all[0]), "{} differs between modes or widths: {all:#?}", case.name);
        // An engine is given whole lines of input, and may add a detail to an error.
        // Optimising its code too would take CI a minute.
        if const { cfg!(debug_assertions) }
            && let Some(run) =
                in_engine(&case).filter(|_| !["input__ends", "input__line_ends"].contains(&case.name.as_str()))
        {
            let owned = run.transcript();
            assert!(owned.starts_with(&all[0]), "{} differs in an engine: {owned}", case.name);
        }
        settings.bind(|| insta::assert_snapshot!(case.name.as_str(), all[0]));
    }
}

fn assert_integer_suite(folder: &str, dialect: Dialect) {
    assert_suite(
        folder,
        |case, mode| {
            // With all the registers, the VM takes its other inner loop.
            let most = if case.name.ends_with("too_many_partial_results") {
                host::LIMITS
            } else {
                host::LIMITS.temporaries(u8::MAX)
            };
            let runs = |limits| {
                let narrow = case.runs_with("16").then(|| run_on_board::<i16>(dialect, case, mode, limits));
                narrow.into_iter().chain(case.runs_with("32").then(|| run_on_board::<i32>(dialect, case, mode, limits)))
            };
            [host::LIMITS, most].into_iter().flat_map(runs).collect()
        },
        |case| case.runs_with("32").then(|| run_in_engine::<i32>(dialect, case, host::LIMITS)),
    );
}

/// Every keyword is in a script, and every error number in a snapshot.
fn assert_covered(folders: &[&str], words: Vec<&str>, numbers: impl IntoIterator<Item = u8>) {
    let all =
        || folders.iter().flat_map(|folder| cases(repository(), folder).into_iter().map(move |case| (folder, case)));
    let scripts: String = all().map(|(_, case)| case.script.to_lowercase()).collect();
    let snapshots: String = all().map(|(folder, case)| expected(repository(), folder, &case)).collect();
    let unused: Vec<_> = words.into_iter().filter(|word| !scripts.contains(word)).collect();
    assert!(unused.is_empty(), "no script has {unused:?}");
    let unseen: Vec<_> =
        numbers.into_iter().filter(|number| !snapshots.contains(&format!("error {number} at"))).collect();
    assert!(unseen.is_empty(), "no script gives the errors {unseen:?}");
}

fn keywords(dialect: Dialect) -> Vec<&'static str> {
    Builder::<i32>::new()
        .dialect(dialect)
        .words()
        .filter(|word| word.kind == WordKind::Keyword)
        .map(|word| word.name)
        .collect()
}

#[test]
fn classic() {
    assert_integer_suite("classic", Dialect::Classic);
}

/// The other errors need a host that fails or lacks something, and the other suites have them.
#[test]
fn classic_is_covered() {
    assert_covered(
        &["classic", "extras"],
        keywords(Dialect::Classic),
        (1..=13).chain(15..=22).chain(24..=28).chain([30, 31, 37, 50, 51, 61, 62]),
    );
}

/// What the classic dialect has beyond the `classic` feature.
#[test]
fn extras() {
    assert_integer_suite("extras", Dialect::Classic);
}

#[test]
fn tiny() {
    assert_integer_suite("tiny", Dialect::Tiny);
}

#[test]
fn tiny_is_covered() {
    assert_covered(&["tiny"], keywords(Dialect::Tiny), [1, 18, 24, 37]);
}

/// The language. The command's tests have the controller.
#[test]
fn pahl() {
    assert_suite(
        "pahl",
        |case, mode| vec![run(Builder::<f32>::new().dialect(Dialect::Pahl), mode, case.script.as_str(), &case.input)],
        |case| Some(run_in_engine::<f32>(Dialect::Pahl, case, Limits::PC)),
    );
}

/// Errors 1, 12, 16 and 17 need a shell, and 10 and 18 a controller.
#[test]
fn pahl_is_covered() {
    assert_covered(&["pahl"], keywords(Dialect::Pahl), (2..=9).chain([11, 13, 14, 15, 19, 20]));
}

#[test]
fn modern() {
    assert_suite(
        "modern",
        |case, mode| {
            type Runner = fn(Dialect, &Case, Mode, Limits) -> Run;
            let types: [(_, Runner); 5] = [
                ("16", run_on_board::<i16>),
                ("32", run_on_board::<i32>),
                ("64", run_on_board::<i64>),
                ("f32", run_on_board::<f32>),
                ("f64", run_on_board::<f64>),
            ];
            let suited = types.into_iter().filter(|(kind, _)| case.runs_with(kind));
            suited.map(|(_, run)| run(Dialect::Modern, case, mode, host::LIMITS)).collect()
        },
        |case| {
            let whole = || case.runs_with("32").then(|| run_in_engine::<i32>(Dialect::Modern, case, host::LIMITS));
            whole().or_else(|| case.runs_with("f32").then(|| run_in_engine::<f32>(Dialect::Modern, case, host::LIMITS)))
        },
    );
}

/// The suite of messages has the mistakes in a text.
#[test]
fn modern_is_covered() {
    assert_covered(
        &["modern"],
        keywords(Dialect::Modern),
        [10, 12, 13, 15, 16, 17, 18, 20, 22, 24, 27, 28, 34, 37, 52],
    );
}
