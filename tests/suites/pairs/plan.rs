//! Random programs that use a chosen set of features, and their text.

use fastrand::Rng;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Feature {
    Subprograms,
    Data,
    Strings,
    Arrays,
    Loops,
    Trapping,
    Events,
    Suspension,
}

use Feature::*;
pub const FEATURES: [Feature; 8] = [Subprograms, Data, Strings, Arrays, Loops, Trapping, Events, Suspension];

/// The main program and two subprograms, each of which calls only later ones.
pub const PROGRAMS: usize = 3;
pub const ELEMENTS: i32 = 3;

#[derive(Clone, Copy, Debug)]
pub enum LoopKind {
    Variable,
    Element,
    Do,
}

#[derive(Clone, Debug)]
pub enum Step {
    Count,
    Call(usize),
    Read,
    ReadText,
    Restore,
    Append,
    /// Makes the array `v` anew.
    Dim,
    /// Writes and prints an element of `v`, or fails if there is none.
    Store(i32),
    Push,
    Pop,
    /// It makes two passes, or leaves after the body of the first.
    Loop {
        kind: LoopKind,
        exits: bool,
        body: Vec<Step>,
    },
    /// Runs the step if the count is odd.
    IfOdd(Box<Step>),
    Trap,
    Fail,
    Arm,
    /// The host raises the event while the script sleeps.
    Nap,
    Suspend,
    SuspendText,
    /// A suspended call that the host fails.
    SuspendAndFail,
    Input,
}

#[derive(Clone, Copy, Debug)]
pub enum Datum {
    Number(i32),
    Text(char),
}

pub struct Plan {
    pub steps: Vec<Step>,
    pub on_error: Vec<Step>,
    pub on_event: Vec<Step>,
    pub data: Vec<Datum>,
}

pub struct Planner<'a> {
    pub random: Rng,
    pub features: &'a [Feature],
}

impl Planner<'_> {
    pub fn plan(&mut self, program: usize) -> Plan {
        let has = |feature| self.features.contains(&feature);
        let (has_texts, mut steps) = (has(Strings) && has(Data), Vec::new());
        if program == 0 {
            steps.extend(
                [(Arrays, Step::Dim), (Trapping, Step::Trap), (Events, Step::Arm)]
                    .into_iter()
                    .filter(|(feature, _)| has(*feature))
                    .map(|(_, step)| step),
            );
        }
        steps.extend(self.steps(program, 2, 8));
        let data = (0..self.random.i32(10..40)).map(|index| match has_texts && self.random.u8(..4) == 0 {
            true => Datum::Text(self.random.lowercase()),
            false => Datum::Number(100 * program as i32 + index),
        });
        Plan { data: data.collect(), steps, on_error: self.handler(), on_event: self.handler() }
    }

    /// No loops and no calls, whose counters the interrupted code may be using; and no further events.
    fn handler(&mut self) -> Vec<Step> {
        self.steps(PROGRAMS - 1, 0, 3)
            .into_iter()
            .filter(|step| !matches!(step, Step::Nap | Step::Trap | Step::Arm))
            .collect()
    }

    fn steps(&mut self, program: usize, depth: u8, most: usize) -> Vec<Step> {
        (0..self.random.usize(1..=most)).map(|_| self.step(program, depth)).collect()
    }

    fn step(&mut self, program: usize, depth: u8) -> Step {
        let has = |feature| self.features.contains(&feature);
        let (feature, choice) = (self.features[self.random.usize(..self.features.len())], self.random.u8(..12));
        let step = match (feature, choice) {
            (_, 0) => Step::Count,
            (Subprograms, _) if program + 1 < PROGRAMS => Step::Call(self.random.usize(program + 1..PROGRAMS)),
            (Data, 1 | 2) => Step::Restore,
            (Data, 3 | 4) if has(Strings) => Step::ReadText,
            (Data, _) => Step::Read,
            (Strings, _) => Step::Append,
            (Arrays, 1) => Step::Dim,
            (Arrays, 2..5) => Step::Push,
            (Arrays, 5) => Step::Pop,
            (Arrays, _) => Step::Store(self.random.i32(0..ELEMENTS + i32::from(has(Trapping)))),
            (Loops, _) if depth > 0 => {
                let kind = [LoopKind::Variable, LoopKind::Element, LoopKind::Do][usize::from(choice % 3)];
                return Step::Loop { kind, exits: choice > 8, body: self.steps(program, depth - 1, 4) };
            }
            (Trapping, 1..4) => Step::Trap,
            (Trapping, _) => Step::Fail,
            (Events, 1..4) => Step::Arm,
            (Events, _) => Step::Nap,
            (Suspension, 1 | 2) if has(Trapping) => Step::SuspendAndFail,
            (Suspension, 3..6) if has(Strings) => Step::SuspendText,
            (Suspension, 6..9) => Step::Input,
            (Suspension, _) => Step::Suspend,
            _ => Step::Count,
        };
        if depth > 0 && self.random.u8(..5) == 0 { Step::IfOdd(Box::new(step)) } else { step }
    }
}

/// Writes a plan as numbered lines, with statements and `data` spread over them at random.
pub struct Writer<'a> {
    random: &'a mut Rng,
    program: usize,
    lines: Vec<String>,
    data: &'a [Datum],
    is_line_open: bool,
}

impl<'a> Writer<'a> {
    pub fn text(plan: &'a Plan, program: usize, random: &'a mut Rng) -> String {
        let mut writer = Self { random, program, lines: Vec::new(), data: &plan.data, is_line_open: false };
        if program == 0 {
            writer.put("dim c(6)");
        }
        let parts = [
            (1, &plan.steps, if program == 0 { "end" } else { "return" }),
            (8000, &plan.on_error, "return"),
            (9000, &plan.on_event, "return"),
        ];
        let mut text = String::new();
        for (first, steps, last) in parts {
            match first {
                8000 => writer.put("print \"!\"; err;"),
                9000 => writer.put("print \"*\";"),
                _ => {}
            }
            writer.steps(steps, 0);
            writer.put(last);
            if first == 9000 {
                writer.put_data(usize::MAX);
            }
            text.extend((first..).zip(writer.lines.drain(..)).map(|(number, line)| format!("{number} {line}\n")));
            writer.is_line_open = false;
        }
        text
    }

    fn put(&mut self, statement: &str) {
        match self.lines.last_mut().filter(|_| self.is_line_open && self.random.bool()) {
            Some(line) => *line += &format!(" : {statement}"),
            None => self.lines.push(statement.to_owned()),
        }
        self.is_line_open = !statement.starts_with("if");
    }

    fn put_data(&mut self, most: usize) {
        let (first, rest) = self.data.split_at(most.min(self.data.len()));
        let shown = |datum: &Datum| match datum {
            Datum::Number(number) => number.to_string(),
            Datum::Text(letter) => format!("\"{letter}\""),
        };
        self.data = rest;
        if !first.is_empty() {
            self.put(&format!("data {}", first.iter().map(shown).collect::<Vec<_>>().join(", ")));
        }
    }

    fn steps(&mut self, steps: &[Step], depth: usize) {
        for step in steps {
            let count = self.random.usize(..3);
            self.put_data(count);
            let Step::Loop { kind, exits, body } = step else {
                self.put(&statement(step));
                continue;
            };
            let slot = 2 * self.program + depth;
            let counter = match kind {
                LoopKind::Element => format!("c({slot})"),
                _ => char::from(b'f' + slot as u8).to_string(),
            };
            self.put(&if let LoopKind::Do = kind {
                format!("{counter} = 0 : do")
            } else {
                format!("for {counter} = 1 to 2")
            });
            self.steps(body, depth + 1);
            if *exits {
                self.put("exit");
            }
            let end = match kind {
                LoopKind::Do => format!("{counter} = {counter} + 1 : loop until {counter} = 2"),
                _ if self.random.bool() => "next".to_owned(),
                _ => format!("next {counter}"),
            };
            self.put(&end);
        }
    }
}

fn statement(step: &Step) -> String {
    match step {
        Step::Count => "n = n + 1 : print n,",
        Step::Call(program) => return format!("gosub \"p{program}\""),
        Step::Read => "read a : print a,",
        Step::ReadText => "read a$ : print a$,",
        Step::Restore => "restore",
        Step::Append => "a$ = right$(a$ + chr$(65 + n % 26), 4) : print a$,",
        Step::Dim => return format!("dim v({ELEMENTS})"),
        Step::Store(index) => return format!("v({index}) = v({index}) + n + 1 : print v(0) + v(1) + v(2),"),
        Step::Push => "push n + a",
        Step::Pop => "pop a : print a,",
        Step::IfOdd(step) => return format!("if n % 2 then {}", statement(step)),
        Step::Trap => "on err gosub 8000",
        Step::Fail => "print 1 + len(\"x\" + str$(1 / z)),",
        Step::Arm => "arm 9000",
        Step::Nap => "nap",
        Step::Suspend => "print n + late(a) * 2,",
        Step::SuspendText => "a$ = \"<\" + late$ : print a$,",
        Step::SuspendAndFail => "a = late(-1)",
        Step::Input => "input \"\"; a : print a,",
        Step::Loop { .. } => unreachable!(),
    }
    .to_owned()
}
