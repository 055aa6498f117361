//! Fuel, suspension, events, steps and hooks.

use std::{ops::ControlFlow, task::Poll};

use ubasic::{ErrorKind, Handler, Limits, Sleep, Status, basic_call, basic_statement};
use ubasic_tests::{Mode, memory, run};

use crate::{World, builder};

#[test]
fn fuel_stops_every_endless_loop_and_no_try_catches_that() {
    for endless in
        ["do: loop", "again: goto again", "do: try: spin: catch: end try: loop", "for i = 1 to 2 step 0: next"]
    {
        let text = format!("sub spin: spin: end sub\ntry\n{endless}\ncatch\nprint \"caught\"\nend try");
        let (world, memory, mut output) = (&mut World::default(), &mut memory(), Vec::new());
        let mut script = builder::<f64>(world).compile(&text, memory).unwrap();
        assert_eq!(script.run(&mut output, 50_000), Ok(Status::Running), "{endless}");
        assert_eq!(script.abort(ErrorKind::StepLimit).number(), 44);
        assert_eq!(script.run(&mut output, 100).unwrap_err().number(), 44);
        assert_eq!(output, b"");
    }
}

#[test]
fn work_on_much_memory_takes_fuel() {
    for work in ["b$ = a$ + a$", "n = instr(a$, \"y\")", "n = a$ < c$", "redim v(9999)", "b$ = ucase$(a$)"] {
        let text =
            format!("a$ = \"x\": for i = 1 to 16: a$ += a$: next: c$ = a$ + \"\"\ndo: {work}: print \".\";: loop");
        let (world, memory, mut output) = (&mut World::default(), &mut vec![0; 1 << 21], Vec::new());
        assert_eq!(builder::<f64>(world).compile(&text, memory).unwrap().run(&mut output, 20_000), Ok(Status::Running));
        assert!((1..100).contains(&output.len()), "{work}: {} passes", output.len());
    }
}

#[basic_call]
fn late(world: &mut World, label: &str) -> Poll<i32> {
    world.log.push(label.into());
    if world.log.len() == 4 { Poll::Ready(100) } else { Poll::Pending }
}

#[basic_call(name = "late$")]
fn late_text() -> Poll<String> {
    Poll::Pending
}

#[basic_call]
fn later(_number: i32) -> Poll<i32> {
    Poll::Pending
}

#[basic_statement]
fn nap(millis: u32) -> Sleep {
    Sleep(millis)
}

#[test]
fn a_call_waits_in_the_middle_of_a_recursion() {
    let text = r#"function sum(n): if n = 0 then nap 5: return later(0)
        return n * 1000 + late("at " + str$(n)) + sum(n - 1): end function
        print sum(3); "<" + late$ + ">"
        try: n = later(1): catch: print err: end try"#;
    let (world, memory, mut output) = (&mut World::default(), &mut memory(), Vec::new());
    let mut script = builder::<i64>(world).compile(text, memory).unwrap();
    macro_rules! answer {
        ($status:expr, $answer:expr) => {
            assert_eq!(script.run(&mut output, 1000), Ok($status));
            assert!($answer);
        };
    }
    answer!(Status::Waiting, !script.resume("text") && script.resume(1));
    answer!(Status::Waiting, script.resume(20));
    answer!(Status::Waiting, script.retry());
    answer!(Status::Sleeping { millis: 5 }, script.state().log == ["at 3", "at 2", "at 1", "at 1"]);
    answer!(Status::Waiting, script.resume(400));
    answer!(Status::Waiting, !script.resume(1) && script.resume("x".repeat(300)));
    answer!(Status::Waiting, script.resume(Err::<i32, _>(ErrorKind::NoDevice)));
    assert_eq!(script.run(&mut output, 1000), Ok(Status::Finished));
    assert_eq!(String::from_utf8(output).unwrap(), format!("6521<{}>\n49\n", "x".repeat(300)));
}

#[basic_statement(syntax = "when bump do {handler}")]
fn when_bump(world: &mut World, handler: Handler) {
    world.handlers.push(handler);
}

/// Raises the first handler after `fuel` instructions, and gives what is printed and the error's number.
fn with_event(text: &str, fuel: usize) -> (String, Option<u8>) {
    let (world, memory, mut output) = (&mut World::default(), &mut memory(), Vec::new());
    let mut script = builder::<f64>(world).compile(text, memory).unwrap();
    while script.state().handlers.is_empty() {
        script.run(&mut output, 1).unwrap();
    }
    script.run(&mut output, fuel).unwrap();
    assert!(script.raise(script.state().handlers[0]));
    let error = script.run(&mut output, 100_000).err().map(|error| error.number());
    (String::from_utf8(output).unwrap(), error)
}

#[test]
fn an_event_disturbs_nothing_whenever_it_comes() {
    let text = r#"dim bumps$: when bump do bumped
        sub bumped: dim scratch(9): for i = 1 to 400: t$ = str$(i) + "..": next: gosub note: exit sub
        note: bumps$ += t$: return: end sub
        function f$(n): if n = 0 then return "!"
        select case n: case 2: gosub twice: end select: return str$(n) + f$(n - 1)
        twice: own$ += "x": return: end function
        for i = 1 to 3: all$ += f$(i): next: print all$; bumps$"#;
    for fuel in 0..100 {
        assert_eq!(with_event(text, fuel), ("1!21!321!400..\n".into(), None), "after {fuel}");
    }
}

#[test]
fn no_try_catches_the_error_of_an_event_that_interrupts_it() {
    let text = "when bump do failing\nsub failing: error \"bump\": end sub\ntry: gosub spin: catch: print err: end try\nspin: do: loop";
    assert_eq!(with_event(text, 20), (String::new(), Some(52)));
}

#[test]
fn an_event_runs_after_the_end() {
    assert_eq!(with_event("when bump do bumped\nsub bumped: print 1: end sub", 20), ("1\n".into(), None));
}

const STEPPED: &str = "function twice(n)
    return 2 * n
end function
for i = 1 to 2
    print twice(i);: print \",\";
next";

#[test]
fn a_step_is_a_line() {
    let (world, memory) = (&mut World::default(), &mut memory());
    let (mut script, mut output) = (builder::<f64>(world).compile(STEPPED, memory).unwrap(), Vec::new());
    while script.step(&mut output).unwrap() == Status::Running {
        output.push(b'|');
    }
    assert_eq!(String::from_utf8(output).unwrap(), "||2,|||4,|");
}

#[test]
fn a_hook_sees_each_statement_and_can_pause_in_a_procedure() {
    let (world, memory, mut seen) = (&mut World::default(), &mut memory(), Vec::new());
    let (mut script, mut output) = (builder::<f64>(world).compile(STEPPED, memory).unwrap(), Vec::new());
    let mut hook = |place: ubasic::Place, _: &mut Vec<u8>| {
        seen.push((place.line, place.column));
        if place.line == 2 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    let statuses = [(); 3].map(|()| (script.run_hooked(&mut output, 100, &mut hook).unwrap(), output.len()));
    assert_eq!(statuses, [(Status::Paused, 0), (Status::Paused, 2), (Status::Finished, 4)]);
    let pass = [(5, 5), (2, 5), (5, 22), (6, 1)];
    assert_eq!(seen, [&[(4, 1)][..], &pass, &pass].concat());
}

#[test]
fn an_error_has_its_chain_of_calls() {
    let text = "sub down(n)\nif n then down n - 1 else fail\nend sub\nsub fail: print 1 / 0: end sub\ndown 40";
    for mode in [Mode::Compiled, Mode::Image] {
        let error = run(builder::<f64>(&mut World::default()), mode, text, "").error.unwrap();
        let calls: Vec<_> = error.calls().iter().map(|call| (call.procedure.as_str(), call.line, call.count)).collect();
        assert_eq!((error.line(), calls), (Some(4), vec![("fail", 2, 1), ("down", 2, 40), ("down", 5, 1)]));
    }
}

#[test]
fn the_host_limits_the_depth_of_calls() {
    let text = "dim depth\nsub down: depth += 1: down: end sub\ntry: down: catch: print err, depth: end try";
    let limited = run(builder::<f64>(&mut World::default()).limits(Limits::PC.call_depth(7)), Mode::Compiled, text, "");
    assert_eq!(limited.output, "10 7\n");
}
