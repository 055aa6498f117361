//! Runs a script with a backend and without one, and compares all that a host can see at each pause.

use std::{
    fmt::Debug,
    sync::{Arc, Mutex},
    task::Poll,
};

use fastrand::Rng;
use ubasic::{Arithmetic, Budget, Builder, Dialect, Engine, Error, Limits, LineTable, Status, basic_call};
use ubasic_jit::Jit;

use crate::damage::damaged;

const LIMITS: Limits = Limits::PC.gosub_depth(12).for_depth(6).nesting(30).array_space(200);
const MEMORY: usize = 20_000;
const PAUSES: usize = 24;

/// Native code needs some fuel to start at all, and it must also stop at the right place without that.
fn slices(seed: u64) -> impl Iterator<Item = usize> {
    let mut random = Rng::with_seed(seed);
    (0..PAUSES).map(move |_| if random.u8(..4) == 0 { random.usize(..20) } else { random.usize(..3000) })
}

fn assert_same<T: PartialEq + Debug>([of_vm, native]: [Vec<T>; 2], text: &[u8], seed: u64) {
    let text = String::from_utf8_lossy(text);
    for (pause, (of_vm, native)) in of_vm.iter().zip(&native).enumerate() {
        assert!(of_vm == native, "seed {seed}, pause {pause}:\n{text}\nthe VM: {of_vm:?}\nnative: {native:?}");
    }
    assert_eq!(of_vm.len(), native.len(), "seed {seed}:\n{text}");
}

/// Of all that `tally` has been given.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Sum(i16);

#[basic_call(group = "twins")]
fn tally(sum: &mut Sum, number: i16) -> i16 {
    sum.0 = sum.0.wrapping_mul(3).wrapping_add(number);
    sum.0 & 15
}

#[basic_call(group = "twins")]
fn odd(number: i16) -> Result<i16, &'static str> {
    if number & 1 == 1 { Ok(number) } else { Err("it is even") }
}

#[basic_call(group = "twins")]
fn ask(number: i16) -> Poll<i16> {
    if number & 7 == 0 { Poll::Pending } else { Poll::Ready(number) }
}

fn builder<A: Arithmetic>(sum: &mut Sum, dialect: Dialect) -> Builder<'_, A, Sum> {
    Builder::with_state(sum).dialect(dialect).limits(LIMITS).groups(&["twins"]).seed(1)
}

fn engine<A: Arithmetic>(dialect: Dialect) -> Engine<A, Sum> {
    Engine::new()
        .dialect(dialect)
        .limits(LIMITS)
        .budget(Budget::new().memory(MEMORY))
        .memory_window(16)
        .groups(&["twins"])
}

pub fn compare_engines<A: Arithmetic>(dialect: Dialect, text: &[u8], seed: u64, jit: &Jit) -> Result<(), Error> {
    let [of_vm, native] = [engine::<A>(dialect), engine(dialect).backend(jit.clone())].map(|engine| {
        let printed = Arc::new(Mutex::new(String::new()));
        let printer = printed.clone();
        let engine = engine.on_print(move |text| printer.lock().unwrap().push_str(text));
        let module = engine.compile(text)?;
        let (mut script, mut sum, mut status, mut seen) =
            (module.instantiate(), Sum(0), Ok(Status::Running), Vec::new());
        script.seed(seed as u32);
        for fuel in slices(seed) {
            status = match status {
                Ok(Status::Waiting | Status::NeedsInput) => script.resume_with(&mut sum, 1, fuel),
                Ok(Status::Finished) | Err(_) => break,
                _ => script.resume(&mut sum, fuel),
            }
            .map_err(|error| error.render());
            let (mut outcome, saved) = (format!("{status:?}"), script.save());
            if fuel % 5 == 0 {
                script.restore(&saved).expect("what was just saved can be restored");
            }
            // A call by the host, on top of the paused run.
            if let Some(procedure) = module.procedures().nth(fuel % 16) {
                let arguments = vec![3; procedure.parameters().len()];
                script.set_budget(Budget::new().fuel(2000).memory(MEMORY));
                let result = script.call::<f64>(&mut sum, &procedure, &arguments[..]);
                script.set_budget(Budget::new().memory(MEMORY));
                outcome += &format!(" {:?}", result.map_err(|error| error.render()));
            }
            seen.push((outcome, std::mem::take(&mut *printed.lock().unwrap()), sum, saved));
        }
        Ok::<_, Error>(seen)
    });
    assert_same([of_vm?, native?], text, seed);
    Ok(())
}

pub fn compare_damaged<A: Arithmetic>(dialect: Dialect, text: &[u8], seed: u64, jit: &Jit) -> Result<(), Error> {
    // The old dialects have no images with 64 bits.
    if dialect != Dialect::Modern && size_of::<A::Number>() == 8 {
        return Ok(());
    }
    let mut image = Vec::new();
    builder::<A>(&mut Sum(0), dialect).write_image(text, &mut vec![0; 1 << 17], LineTable::Keep, &mut image)?;
    let image = damaged(&image, seed);
    let seen = [None, Some(jit)].map(|jit| {
        let (mut memory, mut sum) = (vec![0; MEMORY], Sum(0));
        let Ok(mut script) = builder::<A>(&mut sum, dialect).load(&image[..], &mut memory) else { return Vec::new() };
        jit.into_iter().for_each(|jit| script.set_backend(jit));
        let run = |fuel| {
            let mut printed = Vec::new();
            let status = script.run(&mut printed, fuel);
            _ = (script.input("1"), script.resume(1));
            let variables = Vec::from_iter(('a'..='z').map(|letter| script.variable(letter)));
            format!("{status:?} {} {variables:?} {}", script.fuel_left(), String::from_utf8_lossy(&printed))
        };
        Vec::from_iter(slices(seed).map(run))
    });
    assert_same(seen, text, seed);
    Ok(())
}
