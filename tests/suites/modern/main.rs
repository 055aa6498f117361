//! The modern dialect in a host. The conformance suite has the language itself.

mod control;
mod images;
mod limits;
mod shell;
mod words;

use ubasic::{Arithmetic, Builder, Dialect, Handler};
use ubasic_tests::{MODES, run};

#[derive(Default)]
struct World {
    log: Vec<String>,
    handlers: Vec<Handler>,
}

fn builder<A: Arithmetic>(world: &mut World) -> Builder<'_, A, World> {
    Builder::with_state(world).dialect(Dialect::Modern)
}

/// What a script prints, what its words log, and its error, which must be the same in every mode.
fn transcript<A: Arithmetic>(script: &str) -> String {
    let [compiled, streamed, image] = MODES.map(|mode| {
        let mut world = World::default();
        let ran = run(builder::<A>(&mut world), mode, script, "");
        ran.output + &world.log.join("|") + &ran.error.map(|error| error.to_string()).unwrap_or_default()
    });
    assert_eq!((&streamed, &image), (&compiled, &compiled), "{script}");
    compiled
}
