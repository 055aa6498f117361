//! The host's hold on a script.

use ubasic::{Arithmetic, Builder, Checked, Error, ErrorKind, Interpreter, Limits, Program, Saturating, Status};
use ubasic_tests::{MODES, Mode, finish, image, memory, run, transcript};

/// What each step prints.
fn steps<P: Program>(mut script: Interpreter<'_, i32, P>) -> Vec<String> {
    let mut printed = Vec::new();
    loop {
        let mut output = Vec::new();
        let status = script.step(&mut output).unwrap();
        printed.push(String::from_utf8(output).unwrap());
        if status == Status::Finished {
            return printed;
        }
    }
}

#[test]
fn a_step_is_one_line_in_every_mode() {
    let text = "10 print 1; : print 2;\nrem nothing\n20 gosub 40 : print 4;\n30 for i = 5 to 6 : print i; : next : end\n40 print 3; : return";
    let wanted = ["12", "", "3", "4", "5", "6"];
    let builder = Builder::<i32>::new;
    assert_eq!(steps(builder().compile(text, &mut memory()).unwrap()), wanted);
    assert_eq!(steps(builder().stream(text, &mut memory()).unwrap()), wanted);
    assert_eq!(steps(builder().load(image(&builder(), text).unwrap(), &mut memory()).unwrap()), wanted);
}

#[test]
fn no_endless_loop_holds_a_step() {
    for text in ["10 goto 10", "for i = 1 to 2 : i = 1 : next", "10 if a = 0 then 10"] {
        let mut memory = memory();
        let mut script = Builder::<i32>::new().compile(text, &mut memory).unwrap();
        assert_eq!(script.step(&mut Vec::new()), Ok(Status::Running));
    }
}

#[test]
fn fuel_is_one_unit_per_instruction() {
    let mut memory = memory();
    let mut script = Builder::<i32>::new().compile("10 a = a + 1 : if a < 600 goto 10", &mut memory).unwrap();
    assert_eq!(script.run(&mut Vec::new(), 0), Ok(Status::Running));
    assert_eq!(script.run(&mut Vec::new(), 1000), Ok(Status::Running));
    assert_eq!((script.variable('a'), script.fuel_left()), (Some(500), 0));
    assert_eq!(script.run(&mut Vec::new(), 1000), Ok(Status::Finished));
    assert_eq!(script.fuel_left(), 799);
    assert_eq!(script.run(&mut Vec::new(), 1), Ok(Status::Finished));
}

#[test]
fn two_interpreters_interleave() {
    let (mut first_memory, mut second_memory, mut output) = (memory(), memory(), Vec::new());
    let mut first = Builder::<i16>::new().compile("10 a = a + 1 : print a; : goto 10", &mut first_memory).unwrap();
    let mut second = Builder::<i32>::new().stream("10 a = a - 1 : print a; : goto 10", &mut second_memory).unwrap();
    for _ in 0..3 {
        first.step(&mut output).unwrap();
        second.step(&mut output).unwrap();
    }
    assert_eq!(output, b"1-12-23-3");
}

#[test]
fn the_host_reads_and_sets_variables_and_arrays() {
    let mut memory = memory();
    let mut script = Builder::<i16>::new().compile("dim v(2)\nb = a + v(1)", &mut memory).unwrap();
    *script.variable_mut('A').unwrap() = 40;
    assert_eq!(script.array_mut('v'), Some(&mut [][..]));
    script.step(&mut Vec::new()).unwrap();
    script.array_mut('v').unwrap()[1] = 2;
    script.run(&mut Vec::new(), 10).unwrap();
    assert_eq!([script.variable('b'), script.variable('1'), script.variable('é')], [Some(42), None, None]);
}

#[test]
fn input_suspends() {
    let (mut memory, mut output) = (memory(), Vec::new());
    let mut script = Builder::<i32>::new().terminal_echoes(true).compile("input a : print a * 2", &mut memory).unwrap();
    assert!(!script.input("1"));
    assert_eq!(script.run(&mut output, 100), Ok(Status::NeedsInput));
    assert_eq!(script.run(&mut output, 100), Ok(Status::NeedsInput));
    assert!(script.input("21"));
    assert!(!script.input("22"));
    assert_eq!(script.run(&mut output, 100), Ok(Status::Finished));
    assert_eq!(output, b"? 42\n");
}

#[test]
fn an_error_has_its_place_and_stays() {
    let mut memory = memory();
    let mut script =
        Builder::<i32>::new().compile("rem ä\n\n  70 a = 1 : print \"ä\" : a = a / b", &mut memory).unwrap();
    let error = script.run(&mut Vec::new(), 100).unwrap_err();
    assert_eq!((error.kind(), error.number()), (ErrorKind::DivisionByZero, 24));
    assert_eq!((error.line(), error.basic_line(), error.column()), (Some(3), Some(70), Some(26)));
    assert_eq!(script.step(&mut Vec::new()), Err(error.clone()));
    let boxed: Box<dyn core::error::Error> = error.into();
    assert_eq!(boxed.to_string(), "error 24: division by zero, at line 3, column 26 (BASIC line 70)");
}

#[test]
fn a_mistake_is_found_before_running_unless_streamed() {
    let outputs = MODES.map(|mode| run(Builder::<i32>::new(), mode, "print 1\nprint )", ""));
    assert_eq!(outputs.each_ref().map(|run| run.output.as_str()), ["", "1\n", ""]);
    assert!(outputs.iter().all(|run| run.error == outputs[0].error && run.error.as_ref().unwrap().number() == 1));
}

#[test]
fn the_host_can_give_up() {
    let mut memory = memory();
    let mut script = Builder::<i32>::new().compile("a = 1\n20 a = a + 1 : goto 20", &mut memory).unwrap();
    script.run(&mut Vec::new(), 100).unwrap();
    let error = script.abort(ErrorKind::StepLimit);
    assert_eq!((error.number(), error.basic_line()), (44, Some(20)));
    assert_eq!(script.run(&mut Vec::new(), 1), Err(error));
}

#[test]
fn a_full_output_is_an_error() {
    let (mut memory, mut room) = (memory(), [0; 4]);
    let mut script = Builder::<i32>::new().compile("print 1\nprint 2345", &mut memory).unwrap();
    let error = script.run(&mut room.as_mut_slice(), 100).unwrap_err();
    assert_eq!((error.number(), error.line()), (32, Some(2)));
}

#[test]
fn the_overhead_is_enough_at_any_alignment() {
    let limits = Limits::CHIP;
    let mut memory = memory();
    for start in 0..16 {
        let room = &mut memory[start..][..limits.overhead::<i32>() + 45 + 40];
        assert_eq!(
            finish(Builder::<i32>::new().limits(limits).compile("dim a(10) : a(9) = 7 : print a(9)", room), "").output,
            "7\n"
        );
        let room = &mut memory[start..][..limits.streaming_overhead::<i32>() + 40];
        assert_eq!(
            finish(Builder::<i32>::new().limits(limits).stream("dim a(10) : print a(9)", room), "").output,
            "0\n"
        );
    }
}

#[test]
fn too_little_memory_is_error_16_at_every_size() {
    let text = "10 dim a(4) : if a = 0 then a = 30\n20 goto a\n30 print \"done\"";
    let runs =
        (0..1500).map(|size| finish(Builder::<i16>::new().limits(Limits::CHIP).compile(text, &mut vec![0; size]), ""));
    let outcomes: Vec<_> = runs.map(|run| run.error.map(|error| error.number()).ok_or(run.output)).collect();
    let refused = outcomes.iter().take_while(|outcome| **outcome == Ok(16)).count();
    assert!((100..1400).contains(&refused));
    assert!(outcomes[refused..].iter().all(|outcome| *outcome == Err("done\n".to_owned())));
}

#[test]
fn too_little_memory_says_how_much_the_limits_need() {
    let (builder, memory) = (Builder::<i32>::new, &mut [0; 100]);
    let image = image(&builder(), "end").unwrap();
    for (error, needed) in [
        (builder().compile("end", memory).unwrap_err(), Limits::PC.overhead::<i32>()),
        (builder().load(&image, memory).unwrap_err(), Limits::PC.overhead::<i32>()),
        (builder().stream("end", memory).unwrap_err(), Limits::PC.streaming_overhead::<i32>()),
        (builder().stream("end", &mut [0; 8000]).unwrap_err(), Limits::PC.streaming_overhead::<i32>()),
    ] {
        assert!(error.number() == 16 && error.detail().contains(&format!("need {needed} bytes")), "{error}");
        assert!(error.detail().ends_with("`Limits::CHIP`"));
    }
}

#[test]
fn lines_in_any_order_are_found() {
    let mut labels: Vec<u32> = (1..=2000).collect();
    fastrand::Rng::with_seed(1).shuffle(&mut labels);
    let lines: String = labels.iter().map(|label| format!("{label} a = {label} : return\n")).collect();
    let text = format!("for i = 1 to 2000 : gosub i : if a <> i then print i\nnext : print \"ok\" : end\n{lines}");
    assert_eq!(run(Builder::<i32>::new(), Mode::Compiled, &text, "").output, "ok\n");
}

#[test]
fn the_largest_nesting_and_the_longest_line_are_errors() {
    assert!(
        transcript(&format!("print {}1", "(".repeat(100_000)))
            .starts_with("error 26: statement too complex: nested more than 64")
    );
    assert!(
        transcript(&"if 1 = 1 then ".repeat(100_000))
            .starts_with("error 26: statement too complex: nested more than 64")
    );
    assert!(transcript(&format!("a = {}1", "-".repeat(100_000))).contains("at most 32000 bytes"));
    assert!(transcript(&format!("rem {}", "x".repeat(100_000))).contains("at most 32000 bytes"));
}

fn at_the_edge<A: Arithmetic>(text: &str) -> Result<String, u8> {
    let run = run(Builder::<A>::new(), Mode::Compiled, format!("a = 32767 : b = -32768 : {text}"), "");
    run.error.as_ref().map(Error::number).map_or(Ok(run.output), Err)
}

#[test]
fn operator_policies() {
    for (text, wrapped, saturated) in [
        ("print a + 1", "-32768\n", "32767\n"),
        ("print b - 1", "32767\n", "-32768\n"),
        ("print a * 2", "-2\n", "32767\n"),
        ("print b / -1", "-32768\n", "32767\n"),
        ("print -b", "-32768\n", "32767\n"),
        ("print abs(b)", "-32768\n", "32767\n"),
    ] {
        assert_eq!(at_the_edge::<i16>(text), Ok(wrapped.to_owned()));
        assert_eq!(at_the_edge::<Saturating<i16>>(text), Ok(saturated.to_owned()));
        assert_eq!(at_the_edge::<Checked<i16>>(text), Err(34));
    }
    assert_eq!(at_the_edge::<Checked<i16>>("for i = a - 1 to a : next : print not(b)"), Ok("32767\n".to_owned()));
    assert_eq!(at_the_edge::<Saturating<i32>>("print 1 / 0"), Err(24));
}

#[test]
fn a_policy_of_the_hosts_own() {
    struct Flooring;
    impl Arithmetic for Flooring {
        type Number = i16;

        fn div(left: i16, right: i16) -> Result<i16, ErrorKind> {
            left.checked_div_euclid(right).ok_or(ErrorKind::BadValue)
        }
    }
    assert_eq!(at_the_edge::<Flooring>("print -7 / 2, a + 1"), Ok("-4 -32768\n".to_owned()));
    assert_eq!(at_the_edge::<Flooring>("print 1 / 0"), Err(28));
}

#[test]
fn srand_takes_the_hosts_entropy_unless_seeded() {
    let first = |builder: Builder<'_, i32>| run(builder, Mode::Compiled, "srand : print rand(2000000000)", "").output;
    assert_eq!(first(Builder::new().entropy(|_| 2)), "33614\n");
    assert_eq!(first(Builder::new().seed(3)), "50421\n");
    assert_eq!(first(Builder::new().seed(0)), "16807\n");
    assert!((0..3).any(|_| first(Builder::new()) != first(Builder::new())));
}

#[test]
fn an_interpreter_can_move_to_another_thread() {
    let mut memory = memory();
    let script = Builder::<i32>::new().stream("print 5", &mut memory);
    assert_eq!(std::thread::scope(|scope| scope.spawn(|| finish(script, "").output).join().unwrap()), "5\n");
}

#[test]
fn giving_up_right_after_a_jump_names_the_line_that_was_jumped_to() {
    for text in ["a = 1\n20 goto 20", "option modern: a = 1\ndo: loop"] {
        let mut memory = memory();
        let mut script = Builder::<i32>::new().compile(text, &mut memory).unwrap();
        script.run(&mut Vec::new(), 100).unwrap();
        assert_eq!(script.abort(ErrorKind::StepLimit).line(), Some(2), "{text}");
    }
}
