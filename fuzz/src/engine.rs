//! The targets that go through an `Engine`.

use std::{sync::LazyLock, task::Poll};

use ubasic::{Budget, Dialect, Engine, Error, Module, Script, Status};

fn engine(dialect: Dialect) -> Engine {
    let budget = Budget::new().fuel(3000).memory(40_000);
    Engine::new()
        .dialect(dialect)
        .budget(budget)
        .memory_window(16)
        .on_print(|_| {})
        .function("ask", || Poll::<i64>::Pending)
}

/// Does all that a host can do, and saves and restores on the way.
fn exercise(module: &Module, mut script: Script) {
    let show = |outcome: Result<(), Error>| drop(outcome.map_err(|error| error.render()));
    let mut status = Ok(Status::Running);
    for fuel in [0, 1, 3, 20, 200] {
        status = match status {
            Ok(Status::Waiting | Status::NeedsInput) => script.resume_with(&mut (), 1, fuel),
            _ => script.resume(&mut (), fuel),
        };
        show(status.clone().map(drop));
        for procedure in module.procedures().take(3) {
            show(script.call(&mut (), &procedure, &vec![2; procedure.parameters().len()][..]));
        }
        show(script.call(&mut (), 200, ()));
        show(script.restore(&script.save()));
    }
    for name in module.globals().take(8).chain(["a", "b$"]) {
        _ = (
            script.get::<Vec<String>>(name),
            script.get::<String>(name),
            script.dimensions(name),
            script.array_mut(name),
        );
        _ = (script.set(name, "text"), script.set(name, ["one", "two"]), script.set(name, [1, 2, 3]));
    }
    show(script.reload(&mut (), module));
}

/// The first byte chooses the dialect, or a formula.
pub fn text(bytes: &[u8]) {
    let [choice, text @ ..] = bytes else { return };
    let Some(&dialect) = [Dialect::Modern, Dialect::Classic, Dialect::Tiny, Dialect::Pahl].get(usize::from(choice % 5))
    else {
        let formula = engine(Dialect::Modern).formula(&String::from_utf8_lossy(text), &["a", "b"]);
        return drop(
            formula.and_then(|formula| formula.eval::<()>(&mut (), &[2.0, 0.0])).map_err(|error| error.render()),
        );
    };
    match engine(dialect).compile(text) {
        Ok(module) => exercise(&module, module.instantiate()),
        Err(error) => drop(error.render()),
    }
}

/// The bytes are a state of one of the fixtures' scripts, and get right checksums: the state's, and that of an image in it.
pub fn state(bytes: &[u8]) {
    static MODULES: LazyLock<[Module; 2]> = LazyLock::new(|| {
        let texts = [
            include_str!("../../tests/fixtures/state-1-modern.bas"),
            include_str!("../../tests/fixtures/state-1-classic.bas"),
        ];
        texts.map(|text| engine(Dialect::Classic).compile(text).unwrap())
    });
    fn seal(bytes: &mut [u8]) {
        if let Some((content, sum)) = bytes.split_last_chunk_mut() {
            *sum = crc32fast::hash(content).to_le_bytes();
        }
    }
    let mut bytes = bytes.to_vec();
    if let Some(start) = bytes.windows(4).position(|magic| magic == b"\x89uBC")
        && let Some(&field) = bytes.get(start + 20..).and_then(<[u8]>::first_chunk)
    {
        bytes[start..].get_mut(..u32::from_le_bytes(field) as usize + 4).into_iter().for_each(seal);
    }
    seal(&mut bytes);
    for module in &*MODULES {
        if let Ok(script) = module.restore(&bytes) {
            exercise(module, script);
        }
    }
}
