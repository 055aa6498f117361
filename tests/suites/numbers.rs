//! The number types: as they are read from literals, `data`, `input` and `val`, and as hosts get them.

use ubasic::{Arithmetic, Builder, Checked, Saturating, Status};
use ubasic_tests::{MODES, memory, run};

/// What each way of reading `number` gives.
fn floats(number: &str) -> Result<[f32; 4], u8> {
    let (text, mut memory) =
        (format!("a = {number} : read b : input c : d = val(\"{number}\") : data {number}"), memory());
    let mut script = Builder::<f32>::new().compile(&text, &mut memory).map_err(|error| error.number())?;
    while script.run(&mut Vec::new(), 100).unwrap() != Status::Finished {
        script.input(number);
    }
    Ok(['a', 'b', 'c', 'd'].map(|letter| script.variable(letter).unwrap()))
}

fn assert_nearest(number: &str) {
    let nearest = Some(number.parse::<f32>().unwrap()).filter(|nearest| nearest.is_finite());
    assert_eq!(floats(number), nearest.map(|nearest| [nearest; 4]).ok_or(27), "{number}");
}

#[test]
fn a_decimal_becomes_the_nearest_float() {
    ["4.19328955", "0", "0.0", ".5", "7.", "16777217", "16777217.0001", "0.00000000001"]
        .into_iter()
        .for_each(assert_nearest);
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..3000 {
        let (zeros, count) = (random.usize(..2) * random.usize(..50), [9, random.usize(1..45)][random.usize(..2)]);
        let mut number = "0".repeat(zeros) + &(0..count).map(|_| random.digit(10)).collect::<String>();
        number.insert(random.usize(..=if zeros > 0 { 1 } else { count }), '.');
        assert_nearest(&number);
    }
}

#[test]
fn halfway_between_two_floats_the_last_digit_decides() {
    let mut random = fastrand::Rng::with_seed(2);
    let edges = [0, 1, 0x007f_ffff, 0x0080_0000, 0x00ff_ffff, 0x0100_0000, 0x7f7f_fffe];
    for bits in edges.into_iter().chain((0..500).map(|_| random.u32(..0x7f7f_ffff))) {
        let halfway = (f64::from(f32::from_bits(bits)) + f64::from(f32::from_bits(bits + 1))) / 2.0;
        [format!("{halfway:.150}"), format!("{halfway:.160}1"), format!("{:.200}", halfway.next_down())]
            .iter()
            .for_each(|number| assert_nearest(number));
    }
}

/// What a 16-bit script prints, or its error, which must be the same in every mode.
fn printed<A: Arithmetic>(text: &str, input: &str) -> Result<String, u8> {
    let [first, others @ ..] = MODES.map(|mode| {
        let run = run(Builder::<A>::new().terminal_echoes(true), mode, text, input);
        run.error.map_or(Ok(run.output.trim_matches(['?', ' ', '\n']).to_owned()), |error| Err(error.number()))
    });
    assert!(others.iter().all(|other| *other == first), "{text}");
    first
}

#[test]
fn a_decimal_that_does_not_fit_follows_the_arithmetic() {
    for (number, wrapped, checked, saturated) in [
        ("32767", Some("32767"), Some("32767"), "32767"),
        ("-32768", Some("-32768"), Some("-32768"), "-32768"),
        ("32768", Some("-32768"), None, "32767"),
        ("40000", Some("-25536"), None, "32767"),
        ("040000", Some("-25536"), None, "32767"),
        ("-32769", Some("32767"), None, "-32768"),
        ("70000", None, None, "32767"),
        ("-99999999999", None, None, "-32768"),
        ("0xffff", Some("-1"), Some("-1"), "-1"),
    ] {
        for (text, error) in [
            (format!("print {number}"), 27),
            (format!("data {number} : read a : print a"), 27),
            (format!("print val(\"{number}\")"), 27),
            ("input a : print a".to_owned(), 19),
        ] {
            let wanted = |value: Option<&str>| value.map(str::to_owned).ok_or(error);
            assert_eq!(printed::<i16>(&text, number), wanted(wrapped), "{text}");
            assert_eq!(printed::<Checked<i16>>(&text, number), wanted(checked), "{text}");
            assert_eq!(printed::<Saturating<i16>>(&text, number), wanted(Some(saturated)), "{text}");
        }
    }
    assert_eq!(printed::<Checked<i32>>("print 2147483648", ""), Err(27));
    assert_eq!(printed::<Saturating<i32>>("print 4294967295, -4294967296", "").unwrap(), "2147483647 -2147483648");
    assert_eq!(printed::<Saturating<i16>>("print 0x10000", ""), Err(27));
}

#[test]
fn line_numbers_keep_the_unsigned_range() {
    let text = "on err gosub 60000 : gosub 50000 : if 1 then 40000\n40000 a = 1 / 0 : end\n50000 print 5; : return\n60000 print 6 : return";
    assert_eq!(printed::<Checked<i16>>(text, "").unwrap(), "56");
    assert_eq!(printed::<Saturating<i16>>(text, "").unwrap(), "56");
}

#[ubasic::basic_call]
fn successor(number: i64) -> i128 {
    i128::from(number) + 1
}

#[ubasic::basic_call]
fn third(number: f64) -> f64 {
    number / 3.0
}

#[ubasic::basic_call]
fn narrowed(number: f32) -> f32 {
    number
}

#[ubasic::basic_call]
fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

#[ubasic::basic_var]
static DISTANCE: std::sync::atomic::AtomicI64 = std::sync::atomic::AtomicI64::new(0);

/// What a classic script prints, and then its error's message, compiled and streamed alike.
fn outcome<A: Arithmetic>(script: &str, input: &str) -> String {
    let [compiled, streamed] = [MODES[0], MODES[1]].map(|mode| run(Builder::<A>::new(), mode, script, input));
    assert_eq!(compiled, streamed);
    compiled.output + &compiled.error.map(|error| error.message().to_string()).unwrap_or_default()
}

#[test]
fn wide_integers_keep_all_their_bits() {
    let script =
        "data -9223372036854775808, 5000000000\nread a, b : input c : print a, b * 3, c, 1 shl 40, 0xffffffffff";
    let wanted = "? \n-9223372036854775808 15000000000 9007199254740993 1099511627776 1099511627775\n";
    assert_eq!(outcome::<i64>(script, "9007199254740993"), wanted);
    assert_eq!(outcome::<i64>("print 9223372036854775807 + 1", ""), "-9223372036854775808\n");
    assert_eq!(outcome::<Checked<i64>>("print 9223372036854775807 + 1", ""), "arithmetic overflow");
    assert_eq!(outcome::<Saturating<i64>>("print 99999999999999999999", ""), "9223372036854775807\n");
}

#[test]
fn wide_floats_print_as_short_as_reads_back() {
    let script =
        "data 0.1\nread a : input b : print a + 0.2, b, 1 / 3, 0 - 4, 1000000000000 * 1000000000000, 1 / 80000000";
    let wanted = "? \n0.30000000000000004 4.19328955 0.3333333333333333 -4 1e24 1.25e-8\n";
    assert_eq!(outcome::<f64>(script, "4.19328955"), wanted);
    assert_eq!(outcome::<f64>("print 0 / 0", ""), "division by zero");
}

#[test]
fn hosts_take_and_give_wide_numbers() {
    assert_eq!(outcome::<i64>("distance = successor(5000000000) : print distance, third(9)", ""), "5000000001 3\n");
    assert_eq!(outcome::<f64>("dim v(2) : v(1) = 1 : print mean(v), third(1)", ""), "0.5 0.3333333333333333\n");
    assert_eq!(outcome::<f32>("print third(1)", ""), "0.33333\n");
}

#[test]
fn what_a_type_cannot_hold_is_an_error() {
    let refusal = |detail| format!("value out of range: {detail}");
    let unfit = |number| refusal(format!("{number} does not fit the script's numbers"));
    assert_eq!(outcome::<i32>("print successor(2147483647)", ""), unfit("2147483648"));
    assert_eq!(outcome::<f64>("print successor(9007199254740992)", ""), unfit("9007199254740993"));
    assert_eq!(outcome::<i64>("print third(3) / third(1)", ""), unfit("0.3333333333333333"));
    assert_eq!(outcome::<f64>("print successor(0.5)", ""), refusal("0.5 does not fit i64".into()));
    let large = format!("print narrowed(1{})", "0".repeat(39));
    assert_eq!(outcome::<f64>(&large, ""), refusal("1e39 does not fit f32".into()));
}

#[test]
fn format_1_holds_no_wide_numbers() {
    assert_eq!(ubasic_tests::image(&Builder::<i64>::new(), "print 1").unwrap_err().number(), 41);
}
