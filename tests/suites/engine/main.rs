//! `Engine` and its scripts. The conformance suite runs the language itself through it.

mod asynchronous;
mod binding;
mod budgets;
mod calling;
mod debugging;
mod dialects;
mod errors;
mod formulas;
mod lives;
mod main_program;
mod memory;
mod pausing;
mod reloading;
mod saving;
mod variables;
mod variants;

use std::{
    sync::{Arc, Mutex},
    task::Poll,
};

use ubasic::{Error, Handler, Sleep, basic_call};

#[derive(Default)]
struct World {
    gold: i64,
    log: Vec<String>,
    handlers: Vec<Handler>,
}

#[derive(Debug, PartialEq)]
struct TooDear(i64);

impl std::fmt::Display for TooDear {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "{} coins are missing", self.0)
    }
}

impl std::error::Error for TooDear {}

#[basic_call]
impl World {
    fn spend(&mut self, amount: i64) -> Result<i64, TooDear> {
        if amount > self.gold {
            return Err(TooDear(amount - self.gold));
        }
        self.gold -= amount;
        Ok(self.gold)
    }

    fn note(&mut self, text: String) {
        self.log.push(text);
    }

    fn subscribe(&mut self, handler: Handler) {
        self.handlers.push(handler);
    }

    /// Ready once there is gold.
    fn ask(&self) -> Poll<i64> {
        if self.gold > 0 { Poll::Ready(self.gold) } else { Poll::Pending }
    }

    #[basic_call(name = "ask$")]
    fn ask_text(&self, _question: &str) -> Poll<String> {
        Poll::Pending
    }

    fn nap(&self, millis: u32) -> Sleep {
        Sleep(millis)
    }

    fn explode(&self) {
        panic!("the fuse was short")
    }
}

type Engine = ubasic::Engine<f64, World>;
type Script = ubasic::Script<f64, World>;

fn script(text: &str) -> Script {
    Engine::new().compile(text).unwrap().instantiate()
}

/// One whose main program has run.
fn ran(text: &str) -> Script {
    let mut script = script(text);
    script.run(&mut world()).unwrap();
    script
}

fn world() -> World {
    World::default()
}

/// Gives what the script has printed since the last look.
fn capture(script: &mut Script) -> impl Fn() -> String + use<> {
    let printed = Arc::new(Mutex::new(String::new()));
    let shared = printed.clone();
    script.on_print(move |text| shared.lock().unwrap().push_str(text));
    move || std::mem::take(&mut printed.lock().unwrap())
}

/// Its number and its message.
#[track_caller]
fn said<T: std::fmt::Debug>(outcome: Result<T, Error>) -> String {
    let error = outcome.unwrap_err();
    format!("{}: {}", error.number(), error.message())
}
