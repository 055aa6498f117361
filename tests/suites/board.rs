//! The hardware words on `embedded-hal` pins, and inside a state of the host's own.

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

#[test]
fn hal_pins() {
    let pins = || {
        Hardware::new(
            HalPins { inputs: [(pin('a', 0), Wire(true))], outputs: [(pin('f', 7), Wire(false))] },
            Access::ALL,
        )
    };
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
