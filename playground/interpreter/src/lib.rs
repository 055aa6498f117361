//! The playground's host. The page's worker sends it requests in JSON, and gets an answer to each.

mod editing;
#[cfg(any(target_family = "wasm", clippy))]
#[allow(unsafe_code)]
mod exports;
mod language;
mod screen;
mod session;
mod shapes;
mod words;

use language::{Language, Program};
use serde::Deserialize;
use serde_json::{Value, json};
use session::{Inputs, Session};

/// src/protocol.ts has the same, and the answers.
#[derive(Deserialize)]
#[serde(tag = "type", rename_all = "camelCase")]
enum Request {
    Check { program: Program },
    Format { program: Program },
    Words { dialect: Language },
    Start { program: Program, seed: u32 },
    Resume { fuel: usize, inputs: Inputs },
    Report,
    Variables,
}

/// What lasts from one request to the next.
#[derive(Default)]
pub struct Playground {
    session: Option<Session>,
}

impl Playground {
    pub fn answer(&mut self, request: &[u8]) -> serde_json::Result<Value> {
        Ok(match (serde_json::from_slice(request)?, &mut self.session) {
            (Request::Check { program }, _) => editing::check(&program),
            (Request::Format { program }, _) => json!(editing::format(&program)),
            (Request::Words { dialect }, _) => editing::words(dialect),
            (Request::Start { program, seed }, session) => json!(session.insert(Session::start(program, seed)).state),
            (Request::Resume { fuel, inputs }, Some(session)) => json!(session.resume(fuel, inputs)),
            (Request::Report, Some(session)) => session.report(),
            (Request::Variables, Some(session)) => session.variables(),
            (_, None) => Value::Null,
        })
    }

    /// Red, green, blue and opacity for each pixel of the screen.
    pub fn picture(&self) -> Vec<u8> {
        self.session.as_ref().map_or(Vec::new(), |session| session.stage.screen.picture())
    }
}
