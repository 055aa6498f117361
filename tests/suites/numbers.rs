//! Numbers that are read from text: literals, `data`, `input` and `val`.

use ubasic::{Builder, Status};
use ubasic_tests::memory;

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
