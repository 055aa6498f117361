//! Seeded property tests: the modes agree with each other, and expressions with a plain evaluator.

use fastrand::Rng;
use ubasic::Builder;
use ubasic_tests::{MODES, Mode, run};

/// The values of `a` to `d`.
const VALUES: [i64; 4] = [7, -3, 0, 12_345];
const PRELUDE: &str = "a = 7 : b = -3 : d = 12345 : e = 7 : dim v(4) : v(0) = a : v(1) = b : v(3) = d\n";

/// Writes random expressions and evaluates them as it goes. `None` is a division by zero.
struct Writer {
    random: Rng,
    bits: u32,
}

type Written = (String, Option<i64>);

impl Writer {
    fn wrapped(&self, value: i64) -> i64 {
        value << (64 - self.bits) >> (64 - self.bits)
    }

    fn apply(&self, operator: &str, left: i64, right: i64) -> Option<i64> {
        let count = if (0..self.bits.into()).contains(&right) { right } else { self.bits.into() };
        Some(self.wrapped(match operator {
            "+" => left + right,
            "-" => left - right,
            "*" => left * right,
            "/" => left.checked_div(right)?,
            "%" | "mod" => left.checked_rem(right)?,
            "&" | "and" => left & right,
            "|" | "or" => left | right,
            "xor" => left ^ right,
            "shl" => left << count,
            _ => left >> count,
        }))
    }

    fn chain(&mut self, operators: &[&str], mut operand: impl FnMut(&mut Self) -> Written) -> Written {
        let (mut text, mut value) = operand(self);
        while self.random.u8(..5) < 2 {
            let (operator, right) = (self.random.choice(operators).unwrap(), operand(self));
            text = format!("{text} {operator} {}", right.0);
            value = value.zip(right.1).and_then(|(left, right)| self.apply(operator, left, right));
        }
        (text, value)
    }

    fn expression(&mut self, depth: u8) -> Written {
        let sums = ["+", "-", "+", "-", "&", "|", "and", "or", "xor", "shl", "shr"];
        self.chain(&sums, |writer| writer.chain(&["*", "*", "/", "%", "mod"], |writer| writer.operand(depth)))
    }

    fn operand(&mut self, depth: u8) -> Written {
        let (index, large) = (self.random.usize(..4), self.random.i64(0..1 << self.bits));
        let mut wrap = |form: &str, apply: fn(i64) -> i64| {
            let (text, value) = self.expression(depth - 1);
            (form.replace('#', &text), value.map(|value| self.wrapped(apply(value))))
        };
        match large % if depth == 0 { 5 } else { 10 } {
            0 => (format!("{}", large % 37), Some(large % 37)),
            1 => (format!("{large:#x}"), Some(self.wrapped(large))),
            2 => (format!("v(e - {})", 7 - index), Some(VALUES[index])),
            3 | 4 => (["a", "b", "c", "d"][index].to_owned(), Some(VALUES[index])),
            5 => wrap("(#)", |value| value),
            6 => wrap("-(#)", |value| -value),
            7 => wrap("abs(#)", i64::abs),
            8 => wrap("not(#)", |value| !value),
            _ => wrap("v((#) & 1 + 2)", |value| VALUES[(value & 1) as usize + 2]),
        }
    }

    fn condition(&mut self, depth: u8) -> Written {
        self.chain(&["and", "or"], |writer| {
            if depth > 0 && writer.random.u8(..3) == 0 {
                let (text, value) = writer.condition(depth - 1);
                return (format!("({text})"), value);
            }
            let (left, right, relation) = (writer.operand(1), writer.operand(1), writer.random.usize(..6));
            let holds =
                left.1.zip(right.1).map(|(x, y)| [x == y, x != y, x < y, x <= y, x > y, x >= y][relation].into());
            (format!("{} {} {}", left.0, ["=", "<>", "<", "<=", ">", ">="][relation], right.0), holds)
        })
    }

    /// A statement that only jumps forward, so that programs end.
    fn statement(&mut self, line: u32, depth: u8) -> String {
        let (variable, later) = (self.random.char('a'..='d'), self.random.u32(line + 1..=30));
        match self.random.u8(..if depth == 0 { 9 } else { 14 }) {
            0 | 1 => format!("{variable} = {}", self.expression(1).0),
            2 | 3 => format!("print {}, \"x\";", self.expression(1).0),
            4 => format!("v({variable} & 1 + 1) = {}", self.operand(1).0),
            5 => format!("gosub {}", ["40", "41", "40 + (a & 1)"][self.random.usize(..3)]),
            6 => format!("read {variable}"),
            7 => format!("data {}, 2 : restore", self.random.i8(..)),
            8 => "print rand(99)".to_owned(),
            9 => format!("if {} then {}", self.condition(1).0, self.statement(line, depth - 1)),
            10 => format!("if {} then {later} else {}", self.condition(0).0, self.statement(line, depth - 1)),
            11 => format!("if {} goto {later} + 0", self.condition(0).0),
            12 => format!(
                "for {0} = 3 downto 1 : {1} : next {0}",
                ["i", "j"][usize::from(depth) % 2],
                self.statement(line, depth - 1)
            ),
            _ => format!("{} : {}", self.statement(line, depth - 1), self.statement(line, depth - 1)),
        }
    }
}

fn outcome(bits: u32, mode: Mode, text: &str) -> ubasic_tests::Run {
    if bits == 16 { run(Builder::<i16>::new(), mode, text, "") } else { run(Builder::<i32>::new(), mode, text, "") }
}

fn assert_evaluates(write: impl Fn(&mut Writer) -> Written) {
    for (seed, bits) in (0..3000).zip([16, 32].into_iter().cycle()) {
        let (text, value) = write(&mut Writer { random: Rng::with_seed(seed), bits });
        let run = outcome(bits, MODES[seed as usize % 3], &format!("{PRELUDE}{text}"));
        let got = run.error.map_or(Ok(run.output), |error| Err(error.number()));
        assert_eq!(got, value.map(|value| format!("{value}\n")).ok_or(24), "{text} at {bits} bits");
    }
}

#[test]
fn expressions_equal_the_reference() {
    assert_evaluates(|writer| {
        let (text, value) = writer.expression(2);
        (format!("a = {text} : print a"), value)
    });
}

#[test]
fn conditions_equal_the_reference() {
    assert_evaluates(|writer| {
        let (text, value) = writer.condition(2);
        (format!("if {text} then print 1 else print 0"), value)
    });
}

#[test]
fn programs_do_the_same_in_every_mode() {
    let mut finished = 0;
    for (seed, bits) in (0..400).zip([16, 32].into_iter().cycle()) {
        let mut writer = Writer { random: Rng::with_seed(seed), bits };
        let lines: String = (1..30).map(|line| format!("{line} {}\n", writer.statement(line, 2))).collect();
        let text =
            format!("{PRELUDE}{lines}30 end\n40 c = c + 1\n41 for k = 1 to 2 : print c; : return\ndata 1, 2, 3, 4, 5");
        let [compiled, streamed, image] = MODES.map(|mode| outcome(bits, mode, &text));
        assert!(compiled == streamed && compiled == image, "{text}\n{compiled:?}\n{streamed:?}\n{image:?}");
        assert!(compiled.error.as_ref().is_none_or(|error| [17, 24].contains(&error.number())), "{text}\n{compiled:?}");
        finished += usize::from(compiled.error.is_none());
    }
    assert!(finished > 40, "only {finished} programs ran to their end");
}
