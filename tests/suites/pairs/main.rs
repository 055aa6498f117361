//! Crosses the features in pairs. Each mode and the shell must do as the compiled run, and that as a model.

mod model;
mod plan;

use std::{fs, task::Poll};

use fastrand::Rng;
use ubasic::{
    Builder, Bundle, Dialect, Error, ErrorKind, Handler, Interpreter, Limits, Program, Sleep, Status, basic_call,
    basic_statement, shell::ShellHost, store::FolderStore,
};
use ubasic_tests::{MODES, image, memory, run};

use model::Model;
use plan::{FEATURES, Feature, PROGRAMS, Plan, Planner, Writer};

struct Host {
    store: FolderStore,
    handler: Option<Handler>,
    /// The argument of the suspended call, if it has one.
    asked: Option<i32>,
}

impl ShellHost for Host {
    type Store = FolderStore;

    fn store(&mut self) -> Result<&mut FolderStore, ErrorKind> {
        Ok(&mut self.store)
    }
}

#[basic_statement]
fn arm(host: &mut Host, handler: Handler) {
    host.handler = Some(handler);
}

#[basic_statement]
fn nap() -> Sleep {
    Sleep(1)
}

#[basic_call]
fn late(host: &mut Host, number: i32) -> Poll<i32> {
    host.asked = Some(number);
    Poll::Pending
}

#[basic_call(name = "late$")]
fn late_text() -> Poll<&'static str> {
    Poll::Pending
}

/// What was printed, and the error's number, BASIC line and program.
type Outcome = (String, Option<(u8, Option<u32>, String)>);

/// Answers what the script waits for, and tells whether there is more to run.
fn serve(script: &mut Interpreter<'_, i32, impl Program, Host>, status: Status) -> bool {
    let is_served = match (status, script.state_mut().asked.take()) {
        (Status::Finished, _) => return false,
        (Status::Sleeping { .. }, _) => script.state().handler.is_none_or(|handler| script.raise(handler)),
        (Status::NeedsInput, _) => script.input("7"),
        (Status::Waiting, Some(-1)) => script.resume(Err::<i32, _>(ErrorKind::NoDevice)),
        (Status::Waiting, Some(number)) => script.resume(number + 1),
        (Status::Waiting, None) => script.resume("late"),
        _ => true,
    };
    assert!(is_served, "{status:?}");
    true
}

/// Takes turns until one gives false or fails.
fn outcome(mut turn: impl FnMut(&mut Vec<u8>) -> Result<bool, Error>) -> Outcome {
    let mut output = Vec::new();
    let last = (0..10_000_000).map(|_| turn(&mut output)).find(|more| *more != Ok(true)).expect("the script ends");
    let error = last.err().map(|error| (error.number(), error.basic_line(), error.program().to_owned()));
    (String::from_utf8(output).unwrap(), error)
}

/// With no fuel, it goes line by line.
fn drive(script: Result<Interpreter<'_, i32, impl Program, Host>, Error>, fuel: usize) -> Outcome {
    let mut script = script.unwrap();
    outcome(|output| {
        let status = if fuel == 0 { script.step(output) } else { script.run(output, fuel) }?;
        Ok(serve(&mut script, status))
    })
}

fn assert_agree(features: &[Feature], seed: u64, folder: &std::path::Path) -> bool {
    let mut planner = Planner { random: Rng::with_seed(seed), features };
    let plans: Vec<Plan> = (0..PROGRAMS).map(|program| planner.plan(program)).collect();
    let random = &mut planner.random;
    let texts: Vec<String> =
        plans.iter().enumerate().map(|(program, plan)| Writer::text(plan, program, random)).collect();
    let programs: Vec<(&str, &str)> = ["main", "p1", "p2"].into_iter().zip(texts.iter().map(String::as_str)).collect();
    programs[1..].iter().for_each(|(name, text)| fs::write(folder.join(name).with_extension("bas"), text).unwrap());

    // Few registers choose the other inner loop, and little line space drops kept lines.
    let limits = [Limits::PC, Limits::PC.temporaries(12).line_space(700).line_cache(1)][random.usize(..2)];
    let mut fuel = || [0, 1, 2, 5, 100_000][random.usize(..5)];
    let host = || Host { store: FolderStore::open(folder).unwrap(), handler: None, asked: None };
    macro_rules! builder {
        () => {
            Builder::<i32>::with_state(&mut host()).limits(limits).terminal_echoes(true)
        };
    }
    let memory = &mut memory();
    let compiled = drive(builder!().compile(Bundle::new(&mut programs.clone()), memory), 100_000);
    let context = format!("{features:?}, seed {seed}:\n{}", texts.join("--\n"));
    assert_eq!((compiled.0.clone(), compiled.1.as_ref().map(|error| error.0)), Model::run(&plans), "{context}");

    let image = image(&builder!(), Bundle::new(&mut programs.clone())).unwrap();
    assert_eq!(
        drive(builder!().compile(Bundle::new(&mut programs.clone()), memory), fuel()),
        compiled,
        "in slices, {context}"
    );
    assert_eq!(
        drive(builder!().stream(Bundle::new(&mut programs.clone()), memory), fuel()),
        compiled,
        "streamed, {context}"
    );
    assert_eq!(drive(builder!().load(&image, memory), fuel()), compiled, "as an image, {context}");

    let (mut host, mut text, fuel) = (host(), vec![0; 1 << 15], fuel().max(1));
    let builder = Builder::<i32>::with_state(&mut host).limits(limits).terminal_echoes(true);
    let mut shell = builder.shell(&mut text, memory).unwrap();
    texts[0].lines().for_each(|line| shell.enter(line.as_bytes(), &mut Vec::new()).unwrap());
    // A second run must find nothing left of the first.
    for is_hooked in [false, true] {
        if is_hooked {
            shell.enter(b"break 30000", &mut Vec::new()).unwrap();
        }
        shell.enter(b"run", &mut Vec::new()).unwrap();
        let typed = outcome(|output| shell.run(output, fuel).map(|status| serve(shell.interpreter(), status)));
        assert_eq!(typed, compiled, "in the shell, {context}");
    }
    compiled.1.is_none()
}

fn assert_all_agree(features: &[Feature], seeds: u64) {
    let folder = tempfile::tempdir().unwrap();
    let finished = (0..seeds).filter(|&seed| assert_agree(features, seed, folder.path())).count() as u64;
    assert!(finished * 8 >= seeds, "{features:?}: only {finished} programs ran to their end");
}

#[test]
fn each_pair_of_features_does_the_same_everywhere() {
    for (index, &first) in FEATURES.iter().enumerate() {
        FEATURES[index + 1..].iter().for_each(|&second| assert_all_agree(&[first, second], 40));
    }
}

#[test]
fn all_features_at_once_do_the_same_everywhere() {
    assert_all_agree(&FEATURES, 600);
}

#[test]
fn each_program_has_its_own_order_of_lines() {
    let (sorted, shuffled) =
        ("1 ? 1; : gosub \"b\"\n2 gosub \"a\" : end", "20 ? 3; : goto 30\n30 ? 0;\n30 return\n10 ? 2;");
    let other = "2 return\n1 gosub \"a\" : ? 4;";
    for (main, wanted) in [(sorted, "123423"), ("9 end\n1 gosub \"c\" : gosub \"a\"", "523")] {
        for mode in MODES {
            let mut programs = [("main", main), ("a", shuffled), ("b", other), ("c", "1 ? 5;\n2 return")];
            let run = run(Builder::<f32>::new().dialect(Dialect::Pahl), mode, Bundle::new(&mut programs), "");
            assert_eq!((run.output.as_str(), run.error), (wanted, None), "{mode:?}");
        }
    }
}
