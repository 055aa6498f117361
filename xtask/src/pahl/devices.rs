//! Each device, through the words that a script has for it.

use anyhow::{Result, ensure};

use super::{Bench, COUNTER, FREQUENCY};
use crate::{
    devices::{Dcf77, Ds18s20, Signals},
    simulator::pin,
    telegram::Telegram,
};

pub fn missing() -> Result<()> {
    let mut bench = Bench::bare()?;
    for line in ["lcd 1", "locate 1, 1", "? key", "inkey A", "? temp", "? sync"] {
        bench.expect(&[(line, "error 149")])?;
    }
    bench.expect(&[("write 1", "error 17"), ("read A", "error 17"), ("dir", ""), ("load \"x\"", "error 18")])?;
    ensure!(bench.0.micros() < 2e6, "the errors have taken {} µs", bench.0.micros());
    Ok(())
}

pub fn display() -> Result<()> {
    let mut bench = Bench::whole()?;
    bench.shows("|||")?;
    bench.expect(&[("lcd 1 : ? \"one\" : ? 2 : ? \"a row that is longer.\" : ? chr 7; : ? 4; : lcd 0", "")])?;
    bench.shows("one|2|a row that is longer| 4")?;
    bench.expect(&[("locate 1, 20 : ? \"ab\"; : locate 3, 1 : ? \"A\"; : locate 4, 19 : ? 99; : lcd 0", "")])?;
    bench.shows("one                a|2|A row that is longer| 4                99")?;
    bench.expect(&[("lcd 1 : cls : ? \"new\"; : lcd 0", "")])?;
    bench.shows("new|||")
}

pub fn keypad() -> Result<()> {
    const ALL: &str = "1 2 3 del + 4 5 6 ( - 7 8 9 ) * . 0 return esc /";
    let mut bench = Bench::whole()?;
    bench.paste("10 do : A = key : if A then ? A\r20 loop\r")?;
    bench.0.send("run\r");
    bench.0.run_until("run\r\n", 100)?;
    // The second time, each resistor is off the other way.
    bench.press(&format!("{ALL} 1 {ALL}"))?;
    let codes = b"123\x08+456(-789)*.0\r\x1b/";
    let wanted: String = [codes, &b"1"[..], codes].concat().iter().map(|code| format!("{code}\r\n")).collect();
    let printed = bench.0.take_text();
    ensure!(printed == wanted, "the keys give {printed:?}");
    bench.0.send("\x03locate 2, 3 : inkey A, 2 : lcd 0 : ? A\r");
    bench.0.run_for(200)?;
    bench.press("- 1 . 7 del 5")?;
    bench.shows("|  -1.5_||")?;
    bench.press("return")?;
    bench.0.run_until("\n-1.5\r\n", 100)?;
    bench.shows("|  -1.5||")
}

pub fn thermometer() -> Result<()> {
    let mut bench = Bench::whole()?;
    bench.expect(&[("? temp", "21.5")])?;
    // Both inputs are as busy as they may be, and their interrupts must not spoil a slot.
    let now = bench.0.micros();
    bench.0.device::<Signals>().pulse(FREQUENCY, now, [33.0; 2], 80_000);
    bench.0.device::<Signals>().pulse(COUNTER, now, [50.0; 2], 50_000);
    for (halves, wanted) in [(-1, "-0.5"), (-110, "-55"), (250, "125"), (170, "85"), (0, "0")] {
        bench.0.device::<Ds18s20>().half_degrees = halves;
        bench.expect(&[(if halves == 170 { "wait 27 : ? temp" } else { "wait 18 : ? temp" }, wanted)])?;
    }
    let rounds = "time = 0 : N = 0 : do : inc N : A = temp : loop until time = 2 : ? N";
    let [with, without] =
        [rounds, &rounds.replace("temp", "dig1")].map(|line| Ok::<f64, anyhow::Error>(bench.enter(line)?.parse()?));
    let (with, without) = (with?, without?);
    ensure!(with > 0.9 * without && with > 500.0, "a loop makes {with} rounds with `temp`, and {without} without");

    let watch = "time = 0 : H = 0 : do : H = H or temp : loop until time = 3 : ? H";
    bench.0.device::<Ds18s20>().damaged_readings = 2;
    bench.expect(&[(watch, "0")])?;
    bench.0.device::<Ds18s20>().restart();
    bench.expect(&[(watch, "0")])?;
    bench.0.device::<Ds18s20>().failing_conversions = 2;
    bench.expect(&[(watch, "0"), ("wait 10", "")])?;
    bench.0.device::<Ds18s20>().failing_conversions = 4;
    bench.expect(&[("wait 36 : ? temp", "error 133"), ("wait 20 : ? temp", "0")])?;
    bench.0.device::<Ds18s20>().damaged_readings = 4;
    bench.expect(&[("wait 30 : ? temp", "error 133"), ("wait 20 : ? temp", "0")])?;
    bench.0.device::<Ds18s20>().is_unplugged = true;
    bench.expect(&[("wait 30 : ? temp", "error 149")])?;
    *bench.0.device() = Ds18s20::at(-21);
    bench.expect(&[("wait 30 : ? temp", "-10.5")])
}

pub fn radio_clock() -> Result<()> {
    let mut bench = Bench::whole()?;
    let now = bench.0.micros();
    bench.0.device::<Dcf77>().crackle(now, 100);
    bench.0.run_for(25_000)?;
    bench.expect(&[("? sync", "0")])?;
    bench.0.device::<Signals>().record(pin('b', 4));
    let start = bench.0.micros() + 3e6;
    // A wrong parity; a right telegram; two flipped bits, which parity cannot see; and one that agrees with the second.
    let telegrams = [
        Telegram::at(18, 57).flipped(29),
        Telegram::at(18, 58),
        Telegram::at(18, 59).flipped(29).flipped(33),
        Telegram::at(19, 0),
    ];
    bench.0.device::<Dcf77>().receive(start, &telegrams);
    for (minutes, wanted) in [(1, "0"), (2, "1 18:58:00"), (3, "1 18:59:00"), (4, "2 19:00:00")] {
        bench.0.run_for((start + f64::from(minutes) * 60e6 + 2e5 - bench.0.micros()) as u64 / 1000)?;
        bench.expect(&[("? sync : if sync then ? clock", wanted)])?;
    }
    bench.expect(&[("? date", "Do, 24.12.2026"), ("min = 5", "error 10")])?;
    let flashes = bench.0.device::<Signals>().changes(pin('b', 4)).len() / 2;
    ensure!((4 * 59..=4 * 59 + 1).contains(&flashes), "the LED has flashed {flashes} times");
    Ok(())
}

pub fn outputs() -> Result<()> {
    const SOUND: usize = pin('d', 7);
    let mut bench = Bench::whole()?;
    for hertz in [120.0, 226.0, 440.0, 1000.0, 3601.0, 14_000.0, 15_000.0] {
        bench.0.device::<Signals>().record(SOUND);
        bench.expect(&[(&format!("sound {hertz}, 20 : wait 1"), "")])?;
        let changes = bench.0.device::<Signals>().changes(SOUND).to_vec();
        let [first, .., last, _] = changes[..] else { anyhow::bail!("there is no sound") };
        let (found, millis) = ((changes.len() - 2) as f64 / 2.0 / (last - first) * 1e6, (last - first) / 1000.0);
        ensure!(
            (found / hertz - 1.0).abs() < 0.01 && (183.0..210.0).contains(&millis),
            "{hertz} Hz are {found} for {millis} ms"
        );
        ensure!(!bench.0.drives_high('d', 7), "the speaker is left on");
    }
    for relay in 0..4 {
        bench.expect(&[(&format!("clear : set rel {}", relay + 1), "")])?;
        ensure!(
            (0..4).all(|bit| bench.0.drives_high('b', bit) == (bit == relay)),
            "relay {} is not PB{relay}",
            relay + 1
        );
    }
    bench.expect(&[("pwm1 = 200 : pwm2 = 7", "")])?;
    // simavr makes no phase-correct PWM, so these are the registers: the mode, and the duties of OC1A (PD5) and OC1B (PD4).
    let registers = [0x80, 0x81, 0x88, 0x8a].map(|address| bench.0.data(address));
    let are_outputs = [4, 5].iter().all(|&bit| bench.0.pins().output(pin('d', bit)).is_some());
    ensure!(registers == [0xa1, 3, 200, 7] && are_outputs, "the PWM's registers are {registers:?}");
    let start = bench.0.micros();
    bench.expect(&[("wait 100", "")])?;
    let millis = (bench.0.micros() - start) / 1000.0;
    ensure!((10_000.0..10_040.0).contains(&millis), "ten seconds take {millis} ms");
    Ok(())
}

pub fn inputs() -> Result<()> {
    let mut bench = Bench::whole()?;
    for (channel, millivolts) in [(0, 1000), (1, 5000), (2, 2500)] {
        bench.0.set_analogue(channel, millivolts);
    }
    bench.expect(&[("? ad1 : ? ad2 : ? ad3", "204 1023 511")])?;
    for input in 0..4 {
        let now = bench.0.micros();
        bench.0.device::<Signals>().pulse(pin('a', 4 + input), now, [1e5, 0.0], 1);
        bench.expect(&[("? dig1 + (2 * dig2) + (4 * dig3) + (8 * dig4) : wait 1", &(1 << input).to_string())])?;
    }
    // The frequency input, and how long the counter's pulses are high and low.
    for (hertz, pulse, count, length) in [
        (50, [4e5, 1e5], 3, 90),
        (15_000, [50.0, 50.0], 0, 0),
        (0, [2.0, 98.0], 10_000, 0),
        (5000, [100.0, 100.0], 9999, 0),
    ] {
        bench.expect(&[("count = 7", "")])?;
        let now = bench.0.micros();
        bench.0.device::<Signals>().pulse(FREQUENCY, now, [5e5 / f64::from(hertz); 2], hertz * 23 / 10);
        bench.0.device::<Signals>().pulse(COUNTER, now, pulse, count);
        let printed = bench.enter("wait 21 : ? freq : ? count : ? pulse : wait 3")?;
        let found: Vec<u32> = printed.split(' ').map(str::parse).collect::<Result<_, _>>()?;
        let is_right = found[0].abs_diff(hertz) <= 1 + hertz / 200
            && found[1] == 7 + count
            && (count == 0 || found[2].abs_diff(length) <= 1);
        ensure!(is_right, "{hertz} Hz and {count} pulses of {pulse:?} µs give {printed}");
    }
    Ok(())
}
