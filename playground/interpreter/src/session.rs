//! One run of a program. It goes only as far as the page asks.

use std::sync::{Arc, Mutex, PoisonError};

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use ubasic::{Arithmetic, Budget, Engine, Error, Place, Script, Status, Watch};
use ubasic_avr::Pin;

use crate::{
    editing::{letters, mistake},
    language::{Language, Program, with_number},
    words::{LEDS, SWITCHES, Stage},
};

const MEMORY: usize = 16 << 20;
/// Of what is printed between two reports, the page gets at least so many of the last bytes.
const MOST_OUTPUT: usize = 1 << 15;
const MOST_VARIABLES: usize = 200;

#[derive(Clone, Copy, Serialize)]
#[serde(tag = "is", rename_all = "camelCase")]
pub enum State {
    Running,
    Sleeping { millis: u32 },
    Asking,
    Ended,
}

/// What the script finds when it goes on.
#[derive(Deserialize)]
pub struct Inputs {
    millis: u32,
    switches: Vec<bool>,
    /// The answer to an `input`.
    line: Option<String>,
}

/// A script of any number type.
trait AnyScript {
    fn go_on(&mut self, stage: &mut Stage, line: Option<&str>, fuel: usize) -> Result<Status, Error>;
    fn place(&self) -> Option<Place>;
    fn variables(&self) -> Vec<Watch>;
}

impl<A: Arithmetic> AnyScript for Script<A, Stage> {
    fn go_on(&mut self, stage: &mut Stage, line: Option<&str>, fuel: usize) -> Result<Status, Error> {
        match line {
            Some(line) => self.resume_with(stage, line, fuel),
            None => self.resume(stage, fuel),
        }
    }

    fn place(&self) -> Option<Place> {
        self.place()
    }

    fn variables(&self) -> Vec<Watch> {
        self.variables()
    }
}

#[derive(Clone, Default)]
struct Output(Arc<Mutex<String>>);

impl Output {
    fn add(&self, text: &str) {
        let mut output = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        output.push_str(text);
        if output.len() > 2 * MOST_OUTPUT {
            let cut = output.floor_char_boundary(output.len() - MOST_OUTPUT);
            output.drain(..cut);
        }
    }

    fn take(&self) -> String {
        std::mem::take(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner))
    }
}

pub struct Session {
    pub stage: Stage,
    pub state: State,
    /// `None` if the text has a mistake.
    script: Option<Box<dyn AnyScript>>,
    letters: Vec<String>,
    output: Output,
    error: Option<Error>,
}

impl Session {
    pub fn start(program: Program, seed: u32) -> Self {
        let (language, output) = (program.language(), Output::default());
        let compiled = with_number!(language, N => compile::<N>(&program, seed, output.clone()));
        let (state, error) =
            compiled.as_ref().map_or_else(|error| (State::Ended, Some(error.clone())), |_| (State::Running, None));
        Self { stage: Stage::new(), state, script: compiled.ok(), letters: letters(&program), output, error }
    }

    pub fn resume(&mut self, fuel: usize, Inputs { millis, switches, line }: Inputs) -> State {
        let Some(script) = self.script.as_mut().filter(|_| !matches!(self.state, State::Ended)) else {
            return self.state;
        };
        self.stage.hardware.board.millis = millis;
        for (pin, is_on) in pins(SWITCHES).zip(switches) {
            self.stage.hardware.board.drive(pin, Some(is_on));
        }
        let line = line.filter(|_| matches!(self.state, State::Asking));
        if let Some(line) = &line {
            self.output.add(&format!("{line}\n"));
        }
        self.state = match script.go_on(&mut self.stage, line.as_deref(), fuel) {
            Ok(Status::Running) => State::Running,
            Ok(Status::Sleeping { millis }) => State::Sleeping { millis },
            Ok(Status::NeedsInput) => State::Asking,
            ended => {
                self.error = ended.err();
                State::Ended
            }
        };
        self.state
    }

    /// What has happened since the last one.
    pub fn report(&mut self) -> Value {
        let place = self.script.as_ref().and_then(|script| script.place());
        json!({
            "state": self.state,
            "output": self.output.take(),
            "leds": Value::from_iter(pins(LEDS).map(|pin| self.stage.hardware.board.level(pin))),
            "hasDrawn": std::mem::take(&mut self.stage.screen.has_changed),
            "place": place.map(|place| json!({ "line": place.line, "column": place.column })),
            "error": self.error.as_ref().map(mistake),
        })
    }

    pub fn variables(&self) -> Value {
        let Some(script) = &self.script else { return json!([]) };
        let mut all =
            Vec::from_iter(script.variables().into_iter().map(|watch| (!watch.is_local, watch.name, watch.value)));
        for letter in &self.letters {
            let blank = (true, letter.clone(), if letter.contains('$') { "\"\"" } else { "0" }.to_owned());
            all.extend(all.iter().all(|(_, name, _)| name != letter).then_some(blank));
        }
        all.sort();
        let shown =
            |(is_of_main, name, value): (bool, _, _)| json!({ "name": name, "value": value, "isLocal": !is_of_main });
        let rest = (all.len() > MOST_VARIABLES)
            .then(|| (true, "...".to_owned(), format!("and {} more", all.len() - MOST_VARIABLES)));
        all.into_iter().take(MOST_VARIABLES).chain(rest).map(shown).collect()
    }
}

fn compile<A: Arithmetic + 'static>(program: &Program, seed: u32, output: Output) -> Result<Box<dyn AnyScript>, Error> {
    let language = program.language();
    let engine = Engine::<A, Stage>::new()
        .dialect(language.dialect())
        .groups(language.groups())
        .budget(Budget::new().memory(MEMORY))
        .memory_window(1 << 16)
        .terminal_echoes(true)
        .on_print(move |text| output.add(text));
    let mut script = engine.compile(program.text.as_str())?.instantiate();
    script.seed(seed);
    Ok(Box::new(script))
}

fn pins(port: char) -> impl Iterator<Item = Pin> {
    (0..8).filter_map(move |bit| Pin::new(port, bit))
}
