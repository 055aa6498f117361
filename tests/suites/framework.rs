//! The three attributes. CI runs this on both registry back ends.
#![deny(warnings)]
#![forbid(unsafe_code)]

use std::{
    cell::Cell,
    pin::pin,
    sync::atomic::{AtomicBool, AtomicI32, AtomicU8, Ordering},
    task::{Context, Poll, Waker},
};

use critical_section::Mutex;
use ubasic::{
    Builder, ErrorKind, FromBasic, Handler, Host, Interpreter, IntoBasic, Letter, Program, Rest, Sleep, Status,
    basic_call, basic_statement, basic_var,
};
use ubasic_tests::{Mode, image, memory, run, transcript, transcript_with};

#[derive(Default)]
struct Robot {
    log: Vec<String>,
    gain: u8,
    samples: Vec<i16>,
    handlers: Vec<Handler>,
}

fn logged(script: &str) -> Vec<String> {
    let mut robot = Robot::default();
    assert_eq!(run(Builder::<i32>::with_state(&mut robot), Mode::Compiled, script, "").error, None);
    robot.log
}

fn with_robot(script: &str) -> String {
    transcript_with(script, || Robot { samples: vec![5, 6], ..Robot::default() }, &[])
}

#[basic_call]
fn tally(robot: &mut Robot, step: u8) -> u8 {
    robot.gain += step;
    robot.gain
}

#[test]
fn each_interpreter_has_its_own_state() {
    assert_eq!(with_robot("print tally(2), tally(3)"), "2 5\n");
    assert_eq!(tally(&mut Robot::default(), 7), 7);
}

#[test]
fn another_state_is_refused_before_running() {
    let refusal = "error 36: host state of the wrong type: `tally` takes another state than the interpreter was given";
    assert!(transcript("tally 1").starts_with(refusal));
    let made_for_robot = image(&Builder::<i32>::with_state(&mut Robot::default()), "tally 1").unwrap();
    assert_eq!(Builder::<i32>::new().load(made_for_robot, &mut memory()).unwrap_err().kind(), ErrorKind::WrongState);
}

#[basic_call]
#[allow(clippy::too_many_arguments)]
fn every(a: i8, b: u8, c: i16, d: u16, e: i32, f: u32, g: i64, h: u64, i: isize, j: usize, k: bool) -> i64 {
    [a.into(), b.into(), c.into(), d.into(), e.into(), f.into(), g, h as i64, i as i64, j as i64, k.into()].iter().sum()
}

#[test]
fn every_integer_type_is_checked() {
    assert_eq!(transcript("print every(-128, 255, -1, 65535, 1, 1, 1, 1, 1, 1, 9)"), "65668\n");
    assert!(
        transcript("every -129, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0")
            .starts_with("error 28: value out of range: -129 does not fit i8")
    );
    assert!(transcript("every 0, 0, 0, 0, 0, -1, 0, 0, 0, 0, 0").contains("-1 does not fit u32"));
    assert!(
        transcript("every 0, 0, 0, 0, 2147483647, 1, 0, 0, 0, 0, 0")
            .contains("2147483648 does not fit the script's numbers")
    );
}

#[basic_call]
fn total(first: i32, others: Rest<i16>) -> i32 {
    first * 100 + others.len() as i32 * 1000 + others.map(i32::from).sum::<i32>()
}

#[basic_statement]
fn say<'a>(robot: &mut Robot, texts: Rest<'a, &'a str>) {
    robot.log.push(texts.collect::<Vec<_>>().join("+"));
}

#[basic_call]
fn pick(first: Option<i32>, second: Option<i32>) -> i32 {
    first.unwrap_or(1) * 10 + second.unwrap_or(2)
}

#[test]
fn rest_and_optional_parameters() {
    assert_eq!(transcript("print total(1), total(1, 2, 3), call(\"total\", 0, 9)"), "100 2105 1009\n");
    assert!(transcript("print total(1, 2, 40000)").contains("40000 does not fit i16"));
    assert_eq!(transcript(&format!("print total(0{})", ", 1".repeat(200))), "200200\n");
    assert_eq!(logged(r#"say : say "a", "", "c""#), ["", "a++c"]);
    assert_eq!(transcript("print pick(), pick(3), pick(3, 4), pick - 1; pick 5"), "12 32 34 1152\n");
    assert_eq!(total(2, Rest::default()), 200);
}

#[basic_call]
fn dot(left: &[i32], right: &[i32]) -> i32 {
    left.iter().zip(right).map(|(left, right)| left * right).sum()
}

#[basic_statement]
fn sorted(to: &mut [i32], from: &[i32]) {
    to.iter_mut().zip(from).for_each(|(to, from)| *to = *from);
    to.sort_unstable();
}

#[test]
fn arrays_are_slices() {
    let filled = "dim a(3), b(3) : a(0) = 3 : a(1) = 1 : a(2) = 2 : ";
    assert_eq!(transcript(&format!("{filled}sorted b, a() : print b(0); b(2), dot(a, a), dot(a, c)")), "13 14 0\n");
    assert!(transcript(&format!("{filled}sorted a, a")).contains("cannot be passed twice"));
    assert!(transcript("print dot(a(1), b)").contains("a whole array"));
    let narrow = run(Builder::<i16>::new(), Mode::Compiled, "print dot(a, b)", "").error.unwrap();
    assert_eq!(narrow.detail(), "here `dot` takes an array of another number type than the script's");
}

#[basic_call]
fn number(text: &str) -> Result<i32, std::num::ParseIntError> {
    text.parse()
}

#[basic_call]
fn refuse() -> Result<(), ErrorKind> {
    Err(ErrorKind::UnknownPort)
}

#[basic_call]
fn ramble() -> Result<(), String> {
    Err("ä".repeat(100))
}

#[test]
fn an_err_is_an_error_at_its_line() {
    assert_eq!(
        transcript("print number(\"12\")\n20 print number(\"x\")"),
        "12\nerror 30: host function failed: invalid digit found in string, at line 2, column 4 (BASIC line 20)"
    );
    assert!(transcript("refuse").starts_with("error 3:"));
    assert!(transcript("ramble").contains("ää..., at line 1"));
}

#[derive(Clone, Copy)]
enum Side {
    Left,
    Right,
}

impl<'a> FromBasic<'a> for Side {
    type Raw = &'a str;

    fn from_basic(raw: &str) -> Result<Self, ErrorKind> {
        [("left", Self::Left), ("right", Self::Right)]
            .into_iter()
            .find(|side| side.0 == raw)
            .map(|side| side.1)
            .ok_or(ErrorKind::BadValue)
    }
}

impl IntoBasic for Side {
    type Raw = i8;

    fn into_basic(self) -> i8 {
        if matches!(self, Self::Left) { -1 } else { 1 }
    }
}

#[basic_call]
fn side(side: Option<Side>) -> Side {
    side.unwrap_or(Side::Right)
}

#[basic_call]
fn letter(Letter(letter): Letter) -> u8 {
    letter
}

#[basic_call]
#[cfg(any())]
fn missing() {}

#[test]
fn own_types_letters_and_cfg() {
    assert_eq!(transcript(r#"print side("left"), side(), letter(b), letter("C")"#), "-1 1 98 99\n");
    assert!(transcript(r#"side "up""#).starts_with("error 28"));
    assert!(transcript(r#"call("missing")"#).starts_with("error 6"));
}

#[basic_var]
static FLAG: AtomicBool = AtomicBool::new(false);
#[basic_var]
static SHARED: Mutex<Cell<i64>> = Mutex::new(Cell::new(0));
#[basic_var]
static CELLS: [Mutex<Cell<u8>>; 2] = [const { Mutex::new(Cell::new(0)) }; 2];
#[basic_var(read_only)]
static TICKS: AtomicI32 = AtomicI32::new(77);
#[basic_var(write_only, name = "Secret")]
static PIN_CODE: AtomicU8 = AtomicU8::new(0);
#[basic_var]
const PRIMES: [u8; 3] = [2, 3, 5];
#[basic_var]
const HOME: Side = Side::Left;

#[test]
fn statics_and_constants() {
    assert_eq!(
        transcript("flag = 5 : shared = -9 : cells[1] = 4 : print flag, shared, cells[1], ticks, primes[2], home"),
        "1 -9 4 77 5 -1\n"
    );
    assert_eq!(transcript("secret = 200"), "");
    assert_eq!(PIN_CODE.load(Ordering::Relaxed), 200);
    for (script, error) in [
        ("print secret", "error 37: access not allowed: `secret` is write-only"),
        ("ticks = 1", "error 37: access not allowed: `ticks` is read-only"),
        ("primes[0] = 1", "error 37"),
        ("print cells[-1]", "error 15"),
        ("print primes[3]", "error 15"),
        ("print flag[0]", "error 7"),
    ] {
        assert!(transcript(script).starts_with(error), "{script}");
    }
}

#[basic_var(set = set_gain)]
fn gain(robot: &mut Robot) -> u8 {
    robot.gain
}

fn set_gain(robot: &mut Robot, gain: u8) -> Result<(), &'static str> {
    robot.gain = Some(gain).filter(|&gain| gain < 10).ok_or("too loud")?;
    Ok(())
}

#[basic_var(set = set_sample, len = sample_count)]
fn sample(robot: &mut Robot, index: usize) -> i16 {
    robot.samples[index]
}

fn set_sample(robot: &mut Robot, index: usize, value: i16) {
    robot.samples[index] = value;
}

fn sample_count(robot: &Robot) -> usize {
    robot.samples.len()
}

#[basic_var]
fn appended(robot: &mut Robot, value: i16) {
    robot.samples.push(value);
}

#[test]
fn properties() {
    assert_eq!(with_robot("gain = 4 : gain = gain + 1 : print gain"), "5\n");
    assert!(with_robot("gain = 10").contains("too loud"));
    assert_eq!(with_robot("sample[0] = 9 : appended = 7 : print sample[0], sample(1), sample[2]"), "9 6 7\n");
    assert!(with_robot("print sample[2]").starts_with("error 15"));
    assert!(with_robot("print appended").starts_with("error 37"));
}

#[basic_statement(syntax = "move {from} to {to} [at {speed}] [fast]")]
fn travel(robot: &mut Robot, from: i32, to: i32, speed: Option<u8>) {
    robot.log.push(format!("{from} {to} {speed:?}"));
}

#[basic_statement(syntax = "set rel {relay}")]
fn set_relay(robot: &mut Robot, relay: u8) {
    robot.log.push(format!("relay {relay}"));
}

#[basic_statement(syntax = "lamp({name}, {index}) = {level}")]
fn lamp(robot: &mut Robot, level: u8, name: &str, index: u8) {
    robot.log.push(format!("{name}{index}={level}"));
}

#[basic_statement(syntax = "fetch {count} [, {size}] order {kind}")]
fn fetch(robot: &mut Robot, count: i32, size: Option<i32>, kind: i32) {
    robot.log.push(format!("{count} {size:?} {kind}"));
}

#[test]
fn syntax_of_its_own() {
    assert_eq!(logged("a = 2 : move 10 to a * 10 : MOVEaTO3AT4FAST"), ["10 20 None", "2 3 Some(4)"]);
    assert_eq!(logged(r#"set rel 1 : setrel2 : lamp("x", 1 + 1) = 3"#), ["relay 1", "relay 2", "x2=3"]);
    assert_eq!(logged("fetch 1 or 2 order 3 : fetch 1, 2 order 4"), ["3 None 3", "1 Some(2) 4"]);
    assert!(with_robot("move 1, 2").starts_with("error 1: syntax error: expected `to`, at line 1, column 7"));
    assert!(with_robot("move 1 to").contains("`move` needs more arguments"));
    assert!(with_robot("set rel 1, 2").contains("`set rel` has too many arguments"));
}

#[basic_statement]
fn swap(first: &mut i32, second: &mut i32) {
    std::mem::swap(first, second);
}

#[basic_statement]
fn probe(address: u8, value: &mut i32, offset: Option<i32>) {
    *value = i32::from(address) * 2 + offset.unwrap_or(0);
}

#[test]
fn variables_to_write_to() {
    assert_eq!(transcript("a = 1 : b = 2 : swap a, b : probe 16, c : probe 1, d, 5 : print a, b, c, d"), "2 1 32 7\n");
    assert_eq!(
        transcript("dim v(3) : v(0) = 8 : i = 1 : swap v(i - 1), v(i * 2) : swap i, v(i) : print v(0); v(1); v(2); i"),
        "0180\n"
    );
    assert!(transcript("swap a, 1").contains("here `swap` takes a variable"));
    assert!(transcript("swap a, v(0)").starts_with("error 15"));
}

#[basic_statement(syntax = "when bump gosub {handler}")]
fn when_bump(robot: &mut Robot, handler: Handler) {
    robot.handlers.push(handler);
}

/// Raises each handler after every possible number of instructions.
fn assert_events<P: Program>(mut script: Interpreter<'_, i32, P, Robot>, fuel: usize) {
    let mut output = Vec::new();
    while script.state().handlers.len() < 2 {
        script.run(&mut output, 1).unwrap();
    }
    script.run(&mut output, fuel).unwrap();
    let [first, second] = script.state().handlers[..] else { unreachable!() };
    assert!(script.raise(first));
    assert!(!script.raise(second));
    while !script.raise(second) {
        script.run(&mut output, 1).unwrap();
    }
    assert_eq!(script.run(&mut output, 10_000), Ok(Status::Finished));
    assert_eq!(String::from_utf8(output).unwrap(), "<1><2>2870\n", "after {fuel}");
}

#[test]
fn events_run_between_statements_and_one_at_a_time() {
    let text = "when bump gosub 100 : n = 2 : when bump gosub n * 100
        for i = 1 to 20 : s = (s + 1) * 1 + (i * i - 1) : next : print s : end
        100 print \"<\"; : t = (7 + t) * (8 + t) : print 1; \">\"; : return
        200 print \"<2>\"; : return";
    for fuel in 0..30 {
        assert_events(Builder::with_state(&mut Robot::default()).compile(text, &mut memory()).unwrap(), fuel);
        assert_events(Builder::with_state(&mut Robot::default()).stream(text, &mut memory()).unwrap(), fuel);
    }
    assert!(with_robot("when bump gosub 5").starts_with("error 18"));
}

/// The handler that a script passes first.
fn handler_of<P: Program>(script: &mut Interpreter<'_, i32, P, Robot>) -> Handler {
    script.run(&mut Vec::new(), 20).ok();
    script.state().handlers[0]
}

/// Evaluates `$body` with `$script` in each mode, and gives the results.
macro_rules! in_each_mode {
    ($text:expr, |$script:ident| $body:expr) => {{
        let (robot, memory) = (&mut Robot::default(), &mut memory());
        let image = image(&Builder::<i32, _>::with_state(robot), $text).unwrap();
        [
            Builder::<i32>::with_state(&mut Robot::default()).compile($text, memory).map(|mut $script| $body).unwrap(),
            Builder::<i32>::with_state(&mut Robot::default()).stream($text, memory).map(|mut $script| $body).unwrap(),
            Builder::<i32>::with_state(&mut Robot::default()).load(&image, memory).map(|mut $script| $body).unwrap(),
        ]
    }};
}

#[test]
fn a_handler_belongs_to_its_program() {
    let own = "when bump gosub 20\n10 goto 10\n20 print 1 : end";
    let handlers = in_each_mode!(own, |script| handler_of(&mut script));
    for (text, takers) in [
        (own, [[true, false, false], [false, true, false], [false, false, true]]),
        (&own.replace("1 :", "2 :"), Default::default()),
    ] {
        let taken = in_each_mode!(text, |script| handlers.map(|handler| script.raise(handler)));
        assert_eq!(taken, takers);
    }
}

#[test]
fn raise_tells_whether_the_handler_will_run() {
    for (ending, printed) in [("a = 1 / 0", None), ("goto 30", None), ("end", Some("1\n")), ("10 goto 10", Some("1\n"))]
    {
        let text = &format!("when bump gosub 20\n{ending}\n20 print 1 : return\n30");
        let outcomes = in_each_mode!(text, |script| {
            let (handler, mut output) = (handler_of(&mut script), Vec::new());
            script
                .raise(handler)
                .then(|| script.run(&mut output, 20).map(|_| String::from_utf8(output)).unwrap().unwrap())
        });
        assert_eq!(outcomes.each_ref().map(Option::as_deref), [printed; 3], "{ending}");
    }
    let twice = in_each_mode!("when bump gosub 20 : end\n20 end", |script| {
        let handler = handler_of(&mut script);
        [(); 2].map(|()| script.raise(handler) && script.run(&mut Vec::new(), 20).is_ok())
    });
    assert_eq!(twice, [[true, false]; 3]);
}

#[basic_call(group = "late", name = "late$")]
fn late_text() -> Poll<&'static str> {
    Poll::Pending
}

#[basic_call(group = "late")]
fn late(_number: i32) -> Poll<i32> {
    Poll::Pending
}

#[basic_statement(group = "late")]
fn linger() -> Poll<()> {
    Poll::Pending
}

#[basic_statement(group = "late")]
fn obtain(_variable: ubasic::Receiver) -> Poll<ubasic::Value<i32, &'static str>> {
    Poll::Pending
}

#[test]
fn resume_takes_only_what_the_call_gives() {
    use ubasic::Value;
    let text = "print late(1); : print late$; : linger : linger : obtain a : obtain a$ : print a; a$ : a = late(2)";
    let (mut memory, mut output) = (memory(), Vec::new());
    let mut script = Builder::<i32>::new().groups(&["late"]).compile(text, &mut memory).unwrap();
    macro_rules! answer {
        ($($wrong:expr),*; $right:expr) => {
            assert_eq!(script.run(&mut output, 100), Ok(Status::Waiting));
            $(assert!(!script.resume($wrong), stringify!($wrong));)*
            assert!(script.resume($right));
        };
    }
    answer!("text", (), Sleep(1), Ok::<_, ErrorKind>(()), Poll::Ready("text"), Value::<i32, _>::Text("text"); 5);
    answer!(5, (), true, Value::<_, &str>::Number(5); "six");
    answer!(; "anything");
    answer!(; u64::MAX);
    answer!("text", (); 7);
    answer!(7, (); Value::<i32, _>::Text("eight"));
    answer!(; Err::<(), _>(ErrorKind::NoDevice));
    assert_eq!(script.run(&mut output, 100).unwrap_err().kind(), ErrorKind::NoDevice);
    assert_eq!(output, b"5six7eight\n");
}

#[test]
fn the_async_driver_yields_though_all_is_ready() {
    struct Instant;
    impl Host<ubasic::NoState> for Instant {
        async fn sleep(&mut self, _: u32) {}

        async fn complete(&mut self, _: &mut ubasic::NoState) -> Result<i32, ErrorKind> {
            Ok(1)
        }

        async fn read_line(&mut self, _: &mut [u8]) -> Result<usize, ErrorKind> {
            Ok(0)
        }
    }
    for (waiting, number) in [("nap 1", None), ("a = late(1)", None), ("input a", None), ("a$ = late$", Some(22))] {
        let (text, mut memory) = (format!("for i = 1 to 1000 : {waiting} : next"), memory());
        let mut script = Builder::<i32>::new().groups(&["late"]).compile(&text, &mut memory).unwrap();
        let polled =
            pin!(script.run_async(&mut Vec::new(), &mut Instant, 100)).poll(&mut Context::from_waker(Waker::noop()));
        assert_eq!(
            polled.map(|ended| ended.unwrap_err().number()),
            number.map_or(Poll::Pending, Poll::Ready),
            "{waiting}"
        );
        assert!(script.variable('i') <= Some(50));
    }
}

#[basic_call]
fn turn(robot: &mut Robot, label: &str, degrees: i16) -> Poll<i16> {
    robot.log.push(label.to_owned());
    if degrees == 0 { Poll::Ready(0) } else { Poll::Pending }
}

#[basic_statement]
fn nap(millis: u32) -> Sleep {
    Sleep(millis)
}

const TURNING: &str = "print 1 + turn(\"a\", 0) + 2 * turn(\"b\", 90) : nap 30\nprint turn(\"c\", 1)";

#[test]
fn a_call_can_suspend_and_sleep() {
    let (mut robot, mut memory, mut output) = (Robot::default(), memory(), Vec::new());
    let mut script = Builder::<i16>::with_state(&mut robot).stream(TURNING, &mut memory).unwrap();
    assert!(!script.resume(1));
    assert_eq!(script.run(&mut output, 100), Ok(Status::Waiting));
    assert_eq!(script.step(&mut output), Ok(Status::Waiting));
    assert!(script.resume(44));
    assert_eq!(script.run(&mut output, 100), Ok(Status::Sleeping { millis: 30 }));
    assert_eq!(script.run(&mut output, 100), Ok(Status::Waiting));
    assert!(script.resume(Err::<i16, _>("stalled")));
    let error = script.run(&mut output, 100).unwrap_err();
    assert_eq!((error.detail(), error.line(), output.as_slice()), ("stalled", Some(2), &b"89\n"[..]));
    assert_eq!(robot.log, ["a", "b", "c"]);
}

#[test]
fn the_async_driver_needs_no_executor() {
    struct Motors(u32);
    impl Host<Robot> for Motors {
        async fn sleep(&mut self, millis: u32) {
            self.0 += millis;
        }

        async fn complete(&mut self, robot: &mut Robot) -> Result<i32, ErrorKind> {
            Ok(robot.log.len() as i32)
        }
    }
    let (mut robot, mut memory, mut output, mut motors) = (Robot::default(), memory(), Vec::new(), Motors(0));
    let mut script = Builder::<i16>::with_state(&mut robot).compile(TURNING, &mut memory).unwrap();
    let polls = {
        let mut future = pin!(script.run_async(&mut output, &mut motors, 2));
        (1..).find(|_| future.as_mut().poll(&mut Context::from_waker(Waker::noop())) == Poll::Ready(Ok(()))).unwrap()
    };
    assert!(polls > 3, "it yields between slices");
    assert_eq!((output.as_slice(), motors.0), (&b"5\n3\n"[..], 30));
}

/// Opens the door
/// for good.
///
/// This part is left out.
#[basic_call(group = "admin")]
fn unlock(door: u8, seconds: Option<u8>) -> u8 {
    door + seconds.unwrap_or(0)
}

#[basic_call(group = "guest", name = "unlock")]
fn knock(_door: u8) -> bool {
    false
}

#[test]
fn groups_give_different_powers() {
    assert_eq!(transcript_with("print unlock(4), pick()", || (), &["admin"]), "4 12\n");
    assert_eq!(transcript_with("print unlock(4)", || (), &["guest"]), "0\n");
    assert!(transcript("print unlock(4)").starts_with("error 6"));
    let clash = transcript_with("", || (), &["guest", "admin"]);
    assert!(clash.starts_with("error 35: name clash: `unlock` is registered twice, at "), "{clash}");
    let powerful = image(&Builder::<i32>::new().groups(&["admin"]), "unlock 1").unwrap();
    assert_eq!(Builder::<i32>::new().load(powerful, &mut memory()).unwrap_err().kind(), ErrorKind::ImportMissing);
}

#[test]
fn reflection() {
    let mut robot = Robot::default();
    let builder = Builder::<i32>::with_state(&mut robot).groups(&["admin"]);
    let unlock = builder.words().find(|word| word.name == "unlock").unwrap();
    assert_eq!((unlock.signature, unlock.doc), ("unlock(door [, seconds])", "Opens the door for good."));
    let markdown = builder.markdown().to_string();
    assert!(markdown.contains("| `gosub line \\| gosub \"name\"` | keyword |"));
    let registered: Vec<&str> = markdown.lines().filter(|line| !line.contains("| keyword |")).collect();
    insta::with_settings!({ snapshot_path => "../../snapshots", prepend_module_to_snapshot => false, omit_expression => true }, {
        insta::assert_snapshot!("reference", registered.join("\n"));
    });
}
