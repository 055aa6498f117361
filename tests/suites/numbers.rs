//! Numbers that are read from text: literals, `data`, `input` and `val`.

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
