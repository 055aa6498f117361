//! Random pahl programs, as only they have floats in flat code. A handler lets them go on after errors.

use fastrand::Rng;

const LITERALS: &[&str] =
    &["0", "1", "2", "3", "4", "9", "10", "0.5", "2.5", "0.1", "(0 - 0.5)", "(0 - 1)", "(9 ^ 39)"];
const OPERATORS: &[&str] = &["+", "+", "-", "-", "*", "*", "/", "/", "^", "mod", "and", "xor", "<<"];

struct Writer(Rng);

pub fn program(seed: u64) -> String {
    let (mut writer, lines) = (Writer(Rng::with_seed(seed)), 3 + seed % 6);
    let main = String::from_iter((0..lines).map(|line| format!("{} {}\n", 10 + line, writer.statement(2))));
    let [first, second] = [(); 2].map(|()| writer.statement(0));
    format!(
        "1 on err gosub 999\n{main}90 inc W : goto 10\n900 {first} : return\n901 {second} : return\n\
         999 let X = W mod 7 : let Y = 2 : return\n"
    )
}

impl Writer {
    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.0.usize(..choices.len())]
    }

    fn place(&mut self) -> &'static str {
        self.pick(&["X", "Y", "Z", "X", "Y", "Z", "A", "A(X)", "B(W mod 10)", "A(3)"])
    }

    fn operand(&mut self) -> &'static str {
        if self.0.bool() { self.pick(LITERALS) } else { self.place() }
    }

    fn expression(&mut self) -> String {
        match self.0.u8(..8) {
            0 => format!("{}({})", self.pick(&["abs", "sqr", "sin", "log"]), self.operand()),
            1 => format!("{} {} {}", self.expression(), self.pick(OPERATORS), self.operand()),
            _ => format!("{} {} {}", self.operand(), self.pick(OPERATORS), self.operand()),
        }
    }

    fn statement(&mut self, depth: u8) -> String {
        let deeper = depth.saturating_sub(1);
        match self.0.u8(..if depth == 0 { 6 } else { 14 }) {
            0 if depth > 0 => format!("gosub {}", self.pick(&["900", "901", "900 + (W mod 2)"])),
            6..9 => {
                let (counter, step) =
                    (self.pick(&["U", "V", "X"]), self.pick(&["", "", "step 0.5", "step Y", "step -2"]));
                let range = format!("{} to {} {step}", self.operand(), self.operand());
                format!("for {counter} = {range} : {} : next {counter}", self.statement(deeper))
            }
            9 => format!("do : {} : inc W : loop until W mod 4 = 0", self.statement(deeper)),
            10 | 11 if depth == 2 => {
                let condition = format!("{} {} {}", self.operand(), self.pick(&["<", "=", ">=", "<>"]), self.operand());
                format!("if {condition} then {}", self.statement(deeper))
            }
            12 => format!("{} : {}", self.statement(deeper), self.statement(deeper)),
            _ => format!("let {} = {}", self.place(), self.expression()),
        }
    }
}
