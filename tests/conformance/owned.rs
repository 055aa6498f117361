//! Runs a conformance script in an `Engine`.

use std::sync::{Arc, Mutex};

use ubasic::{Arithmetic, Bundle, Dialect, Engine, Limits, Status};
use ubasic_avr::{Hardware, SimulatedBoard};
use ubasic_tests::Run;

use crate::{
    cases::{Case, Text},
    host,
};

/// The script is saved at each pause, and goes on in a new instance.
pub fn run_in_engine<A: Arithmetic>(dialect: Dialect, case: &Case, limits: Limits) -> Run {
    let (mut hardware, output) = (Hardware::new(SimulatedBoard::new(), host::ACCESS), Arc::new(Mutex::new(Vec::new())));
    let groups: &[&str] = if dialect == Dialect::Pahl { &[] } else { &["board"] };
    let engine = Engine::<A, _>::new().dialect(dialect).limits(limits).groups(groups).memory_window(64);
    let mut lines = case.input.lines();
    let ended = engine.compile(Bundle::new(&mut host::programs(Text::Main(&case.script)))).and_then(|module| {
        let (mut saved, mut status) = (module.instantiate().save(), Status::Running);
        // Statement by statement at first, and then in longer strides.
        for pauses in 0.. {
            let (mut script, fuel) = (module.restore(&saved)?, 1 + pauses / 50 * pauses);
            assert!(script.save() == saved, "{} changes by being restored", case.name);
            script.print_to(Shared(output.clone()));
            status = match status {
                Status::Finished => break,
                Status::NeedsInput => script.resume_with(&mut hardware, lines.next().unwrap_or("0"), fuel)?,
                _ => script.resume(&mut hardware, fuel)?,
            };
            saved = script.save();
        }
        Ok(())
    });
    Run { output: String::from_utf8_lossy(&output.lock().unwrap()).into_owned(), error: ended.err() }
}

struct Shared(Arc<Mutex<Vec<u8>>>);

impl embedded_io::ErrorType for Shared {
    type Error = std::convert::Infallible;
}

impl embedded_io::Write for Shared {
    fn write(&mut self, bytes: &[u8]) -> Result<usize, Self::Error> {
        self.0.lock().unwrap().write(bytes)
    }

    fn flush(&mut self) -> Result<(), Self::Error> {
        Ok(())
    }
}
