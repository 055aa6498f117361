//! What a host sees of the backend.

use std::{panic::AssertUnwindSafe, thread};

use ubasic::{Arithmetic, Budget, Builder, Engine, ErrorKind, Handler, Status, basic_call, basic_statement};
use ubasic_jit::{Jit, Refusal};
use ubasic_tests::{finish, memory};

const TOTAL: &str = "function total(n)\n for i = 1 to n : sum += i mod 10 : next\n return sum\nend function";

#[test]
fn only_what_is_hot_is_compiled() {
    let jit = Jit::new();
    let mut script = Engine::<f64>::new().backend(jit.clone()).compile(TOTAL).unwrap().instantiate();
    assert_eq!(script.call(&mut (), "total", (1000,)), Ok(4500));
    assert_eq!(jit.native_fuel(), 0);
    assert_eq!(script.call(&mut (), "total", (1_000_000,)), Ok(4_500_000));
    assert!(jit.native_fuel() > 2_800_000, "{}", jit.native_fuel());
}

#[test]
fn many_short_calls_make_a_function_hot() {
    let jit = Jit::new();
    let mut script = Engine::<i32>::new().backend(jit.clone()).compile(TOTAL).unwrap().instantiate();
    (0..2000).for_each(|_| assert_eq!(script.call(&mut (), "total", (100,)), Ok(450)));
    assert!(jit.native_fuel() > 300_000, "{}", jit.native_fuel());
}

#[test]
fn threads_share_the_code() {
    let jit = Jit::new();
    let module = Engine::<i64>::new().backend(jit.clone()).compile(TOTAL).unwrap();
    thread::scope(|scope| {
        for count in 1..5 {
            let mut script = module.instantiate();
            scope.spawn(move || assert_eq!(script.call(&mut (), "total", (count * 400_000,)), Ok(count * 1_800_000)));
        }
    });
    assert!(jit.native_fuel() > 0);
}

#[test]
fn an_endless_loop_keeps_to_its_budget() {
    for (budget, kind) in [
        (Budget::new().fuel(3_000_000), ErrorKind::StepLimit),
        (Budget::new().time(std::time::Duration::from_millis(50)), ErrorKind::TimeLimit),
    ] {
        let jit = Jit::eager();
        let module = Engine::<f64>::new().backend(jit.clone()).budget(budget).compile("do : loop").unwrap();
        assert_eq!(module.instantiate().run(&mut ()).unwrap_err().kind(), kind);
        assert!(jit.native_fuel() > 0);
    }
}

#[basic_call(group = "hosts")]
fn fragile(number: i32) -> i32 {
    assert!(number < 500, "too much");
    number
}

#[test]
fn a_word_may_panic() {
    let (text, jit) = ("for i = 1 to 999 : a = a + fragile(i) : next", Jit::eager());
    let module = Engine::<i32>::new().groups(&["hosts"]).backend(jit.clone()).compile(text).unwrap();
    let error = module.instantiate().run(&mut ()).unwrap_err();
    assert!(error.to_string().contains("too much"), "{error}");

    let mut memory = memory();
    let mut script = Builder::<i32>::new().groups(&["hosts"]).compile(text, &mut memory).unwrap();
    script.set_backend(&jit);
    let panic = std::panic::catch_unwind(AssertUnwindSafe(|| script.run(&mut Vec::new(), 100_000))).unwrap_err();
    assert_eq!((panic.downcast_ref(), script.variable('a')), (Some(&"too much"), Some(499 * 500 / 2)));
}

#[basic_statement(syntax = "on alarm gosub {handler}", group = "alarm")]
fn on_alarm(state: &mut Option<Handler>, handler: Handler) {
    *state = Some(handler);
}

#[test]
fn an_event_comes_between_the_same_statements() {
    let text = "on alarm gosub 90\n10 for i = 1 to 99 : gosub 50 : b = b + a : next : goto 10\n\
                50 a = a + i : return\n90 print a, b, i : return";
    let (jit, mut printed) = (Jit::eager(), [Vec::new(), Vec::new()]);
    for (backend, output) in [None, Some(&jit)].into_iter().zip(&mut printed) {
        let (mut handler, mut memory) = (None, memory());
        let mut script =
            Builder::<i32>::with_state(&mut handler).groups(&["alarm"]).compile(text, &mut memory).unwrap();
        backend.into_iter().for_each(|jit| script.set_backend(jit));
        for fuel in 700..730 {
            assert_eq!(script.run(output, fuel), Ok(Status::Running));
            assert!(script.raise(script.state().unwrap()));
        }
    }
    assert_eq!((printed[0].iter().filter(|&&byte| byte == b'\n').count(), &printed[0]), (29, &printed[1]));
    assert!(jit.native_fuel() > 10_000);
}

struct Clock;

impl Arithmetic for Clock {
    type Number = i32;

    fn add(left: i32, right: i32) -> Result<i32, ErrorKind> {
        Ok((left + right) % 12)
    }
}

#[test]
fn what_it_cannot_run_is_left_to_the_vm_with_a_reason() {
    let (text, mut memory) = ("for i = 1 to 5 : a = a + 7 : next : print a", memory());
    let jit = Jit::eager();
    let mut script = Builder::<Clock>::new().compile(text, &mut memory).unwrap();
    script.set_backend(&jit);
    assert_eq!((finish(Ok(script), "").output.as_str(), jit.refusal()), ("11\n", Some(&Refusal::OwnArithmetic)));

    let jit = Jit::eager();
    let mut script = Builder::<i32>::new().stream(text, &mut memory).unwrap();
    script.set_backend(&jit);
    assert_eq!((finish(Ok(script), "").output.as_str(), jit.refusal()), ("35\n", Some(&Refusal::Streamed)));
    assert_eq!(jit.native_fuel(), 0);
}
