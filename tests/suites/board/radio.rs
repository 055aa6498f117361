//! The radio clock's decoder, over more minutes than a simulated chip has time for.

use ubasic::ErrorKind;
use ubasic_plc::{RadioTime, devices::Dcf77};

use crate::telegram::Telegram;

fn hold(radio: &mut Dcf77, is_high: bool, millis: u32) {
    (0..millis / 5).for_each(|_| _ = radio.sample(is_high, 5));
}

/// The hour and the minute that are passed on at the end of each telegram, or a dash.
fn received(telegrams: impl IntoIterator<Item = Telegram>) -> String {
    let (mut radio, mut times) = (Dcf77::new(), Vec::new());
    hold(&mut radio, false, 3000);
    for Telegram(bits) in telegrams.into_iter().chain([Telegram(vec![false])]) {
        for (second, bit) in bits.into_iter().enumerate() {
            let pulse = if bit { 200 } else { 100 };
            hold(&mut radio, true, pulse);
            match (second, radio.take().unwrap()) {
                (0, Some(time @ RadioTime { hour, minute, .. })) => {
                    assert_eq!(time, RadioTime { year: 26, month: 12, day: 24, weekday: 4, hour, minute });
                    times.push(format!("{hour}:{minute:02}"));
                }
                (0, None) => times.push("-".to_owned()),
                (_, time) => assert_eq!(time, None),
            }
            hold(&mut radio, false, 1000 - pulse);
        }
        hold(&mut radio, false, 1000);
    }
    times[1..].join(" ")
}

#[test]
fn no_flipped_bit_gives_a_wrong_time() {
    for bit in 0..59 {
        let is_other_news = (1..17).contains(&bit) || bit == 19;
        assert_eq!(received([Telegram::at(7, 45).flipped(bit)]), if is_other_news { "7:45" } else { "-" }, "bit {bit}");
    }
}

#[test]
fn a_time_that_cannot_be_is_dropped() {
    let no_digit = Telegram::at(0, 0).flipped(22).flipped(24);
    assert_eq!(received([Telegram::at(24, 0), Telegram::at(0, 60), no_digit, Telegram::at(23, 59)]), "- - - 23:59");
}

#[test]
fn two_that_agree_put_a_wrong_first_one_right() {
    assert_eq!(
        received([(3, 0), (12, 1), (12, 2), (15, 3), (12, 4)].map(|(hour, minute)| Telegram::at(hour, minute))),
        "3:00 - 12:02 - 12:04"
    );
}

#[test]
fn they_agree_within_an_hour() {
    for (gap, last) in [(60, "11:00"), (61, "-")] {
        let silence = (1..gap).map(|_| Telegram::at(0, 0).flipped(20));
        let times = received([Telegram::at(10, 0)].into_iter().chain(silence).chain([Telegram::at(11, gap - 60)]));
        assert_eq!(times.rsplit(' ').next(), Some(last));
    }
}

#[test]
fn a_minute_has_a_further_second_only_if_that_is_announced() {
    let longer = |Telegram(bits)| Telegram([bits, vec![false]].concat());
    let shorter = Telegram(Telegram::at(1, 2).0[..58].to_vec());
    let telegrams = [
        Telegram::at(0, 59),
        longer(Telegram::at(1, 0).flipped(19)),
        longer(Telegram::at(1, 1)),
        shorter,
        Telegram::at(1, 3),
    ];
    assert_eq!(received(telegrams), "0:59 1:00 - - 1:03");
}

#[test]
fn an_input_that_stays_high_has_no_receiver() {
    let mut radio = Dcf77::new();
    let outcomes =
        [(true, 100), (false, 100), (true, 2000), (true, 1000), (false, 100_000)].map(|(is_high, millis)| {
            hold(&mut radio, is_high, millis);
            radio.take().err()
        });
    assert_eq!(outcomes, [Some(ErrorKind::NoDevice), None, None, Some(ErrorKind::NoDevice), None]);
}
