//! The hardware words on `embedded-hal` pins, and inside a state of the host's own.

mod radio;
mod telegram;

use core::convert::Infallible;

use embedded_hal::digital::{ErrorType, InputPin, OutputPin, StatefulOutputPin};
use ubasic::{Builder, Status};
use ubasic_avr::{Access, Board, HalPins, Hardware, HasHardware, Pin, SimulatedBoard};
use ubasic_tests::{Mode, memory, run, transcript_with};

struct Wire(bool);

impl ErrorType for Wire {
    type Error = Infallible;
}

impl InputPin for Wire {
    fn is_high(&mut self) -> Result<bool, Infallible> {
        Ok(self.0)
    }

    fn is_low(&mut self) -> Result<bool, Infallible> {
        Ok(!self.0)
    }
}

impl OutputPin for Wire {
    fn set_low(&mut self) -> Result<(), Infallible> {
        self.0 = false;
        Ok(())
    }

    fn set_high(&mut self) -> Result<(), Infallible> {
        self.0 = true;
        Ok(())
    }
}

impl StatefulOutputPin for Wire {
    fn is_set_high(&mut self) -> Result<bool, Infallible> {
        self.is_high()
    }

    fn is_set_low(&mut self) -> Result<bool, Infallible> {
        self.is_low()
    }
}

ubasic_avr::words!(Hardware<HalPins<Wire, Wire, 1, 1>>, group = "hal");

fn pin(port: char, bit: u8) -> Pin {
    Pin::new(port, bit).unwrap()
}

fn pins() -> Hardware<HalPins<Wire, Wire, 1, 1>> {
    Hardware::new(HalPins { inputs: [(pin('a', 0), Wire(true))], outputs: [(pin('f', 7), Wire(false))] }, Access::ALL)
}

#[test]
fn hal_pins() {
    let transcript = |script: &str| transcript_with(script, pins, &["hal"]);
    assert_eq!(
        transcript("dir(a, 0) = 0 : dir(f, 7) = 1 : print in(f, 7); : out(f, 7) = in(a, 0) : print in(f, 7)"),
        "01\n"
    );
    for refused in ["dir(a, 0) = 1", "out(a, 0) = 1", "print in(a, 1)", "print epeek(0)", "print in(a, -1)"] {
        assert!(transcript(refused).starts_with("error 3:"), "{refused}");
    }
    assert!(transcript("print adc(0)").starts_with("error 2:"));
}

struct Noisy;

impl Board for Noisy {
    fn entropy(&mut self) -> u32 {
        2
    }
}

#[test]
fn srand_takes_the_boards_entropy() {
    let mut hardware = Hardware::new(Noisy, Access::NONE);
    let builder = Builder::<i32>::with_state(&mut hardware).entropy(ubasic_avr::entropy);
    assert_eq!(run(builder, Mode::Compiled, "srand : print rand(99999)", "").output, "33614\n");
}

struct Greenhouse(Hardware<SimulatedBoard>);

impl HasHardware for Greenhouse {
    type Board = SimulatedBoard;

    fn hardware(&mut self) -> &mut Hardware<SimulatedBoard> {
        &mut self.0
    }
}

ubasic_avr::words!(Greenhouse, group = "greenhouse");

#[test]
fn inputs_pull_ups_and_wait_on_the_simulated_board() {
    let (mut state, mut memory, mut output) =
        (Greenhouse(Hardware::new(SimulatedBoard::new(), Access::ALL)), memory(), Vec::new());
    let text = "out(b, 0) = 1 : print in(b, 0) : wait 250 : print in(b, 0), adc(7)";
    let mut script = Builder::<i16>::with_state(&mut state).groups(&["greenhouse"]).compile(text, &mut memory).unwrap();
    assert_eq!(script.run(&mut output, 100), Ok(Status::Sleeping { millis: 250 }));
    let board = &mut script.state_mut().0.board;
    board.drive(pin('b', 0), Some(false)).unwrap();
    board.adc[7] = 1023;
    assert_eq!(script.run(&mut output, 100), Ok(Status::Finished));
    assert_eq!(output, b"1\n0 1023\n");
}

#[ubasic::basic_call(name = "millis", group = "own clock")]
fn own_millis(factor: i16) -> i16 {
    7 * factor
}

ubasic_avr::words!(Hardware<SimulatedBoard>, group = "simulated");

fn at_time<A: ubasic::Arithmetic>(millis: u32, groups: &[&str], script: &str) -> [String; 3] {
    ubasic_tests::MODES.map(|mode| {
        let mut hardware = Hardware::new(SimulatedBoard::new(), Access::NONE);
        hardware.board.millis = millis;
        let run = run(Builder::<A>::with_state(&mut hardware).groups(groups), mode, script, "");
        run.output + &run.error.map(|error| error.to_string()).unwrap_or_default()
    })
}

#[test]
fn millis_wraps_to_the_scripts_numbers() {
    let script = "option modern\nprint millis, millis - 32760";
    assert_eq!(at_time::<i16>(0x1_8002, &["simulated"], script), ["-32766 10\n"; 3]);
    assert_eq!(at_time::<i32>(u32::MAX, &["simulated"], script), ["-1 -32761\n"; 3]);
    assert_eq!(at_time::<f64>(u32::MAX, &["simulated"], script), ["4294967295 4294934535\n"; 3]);
    assert_eq!(at_time::<i32>(5, &["simulated"], "10 print millis + 1"), ["6\n"; 3]);
}

#[test]
fn millis_gives_way_to_a_hosts_word() {
    for script in ["print millis(2)", "print call(\"millis\", 2)", "option modern\nprint millis(2)"] {
        assert_eq!(at_time::<i32>(5, &["simulated", "own clock"], script), ["14\n"; 3]);
    }
}

#[test]
fn millis_needs_a_clock() {
    assert!(transcript_with("print millis", pins, &["hal"]).contains("error 49"));
}

#[test]
fn a_span_is_right_in_every_number_type_whenever_it_starts() {
    fn span<A: ubasic::Arithmetic>(from: u32) -> Vec<u8> {
        let (mut hardware, mut memory, mut output) =
            (Hardware::new(SimulatedBoard::new(), Access::NONE), memory(), Vec::new());
        hardware.board.millis = from;
        let text = "option modern\nstart = ticks: wait 1\nprint elapsed(start)";
        let mut script =
            Builder::<A>::with_state(&mut hardware).groups(&["simulated"]).compile(text, &mut memory).unwrap();
        script.run(&mut output, 100).unwrap();
        script.state_mut().board.millis = from.wrapping_add(501);
        script.run(&mut output, 100).unwrap();
        output
    }
    for from in [0, 32_700, 65_500, (1 << 24) - 9, 123_456_789, (1 << 31) - 9, u32::MAX - 9] {
        assert_eq!(
            [span::<i16>, span::<i32>, span::<f32>, span::<i64>, span::<f64>].map(|span| span(from)),
            [b"501\n"; 5]
        );
    }
}

#[test]
fn a_script_may_have_its_own_ticks_and_elapsed() {
    let script = "option modern\nticks += 1\nelapsed = millis - 2\nsub show(n)\nelapsed = n\nprint elapsed;\nend sub\nshow 7\nprint ticks; elapsed";
    assert_eq!(at_time::<i32>(5, &["simulated"], script), ["713\n"; 3]);
}
