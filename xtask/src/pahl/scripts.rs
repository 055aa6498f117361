//! The scripts of examples/controller, as they are, from power-up.

use std::fs;

use anyhow::{Result, ensure};

use super::Bench;
use crate::{
    cable::Cable,
    devices::{Ds18s20, Signals},
    simulator::pin,
    toolchain::root,
};

/// Uploads a script, and starts the board anew with it.
fn running(name: &str) -> Result<Bench> {
    let mut cable = Cable::to(Bench::whole()?.0)?;
    cable.resets = false;
    cable.upload(&fs::read_to_string(root().join("examples/controller").join(name))?, "")?.says(0, &["verified"])?;
    let mut bench = Bench(cable.chip);
    bench.restart("free\r\n")?;
    bench.0.run_for(1800)?;
    Ok(bench)
}

fn set_first_input(bench: &mut Bench, seconds: f64) {
    let now = bench.0.micros();
    bench.0.device::<Signals>().pulse(pin('a', 4), now, [seconds * 1e6, 0.0], 1);
}

pub fn thermostat() -> Result<()> {
    let mut bench = running("thermostat.bas")?;
    bench.shows("Room 21.5 C|||")?;
    // The last three are at night.
    for (round, (halves, heats)) in
        [(39, true), (42, true), (44, false), (34, false), (31, true), (-7, true)].into_iter().enumerate()
    {
        if round == 3 {
            set_first_input(&mut bench, 60.0);
        }
        bench.0.device::<Ds18s20>().half_degrees = halves;
        bench.0.run_for(10_100)?;
        bench.shows(&format!("Room {} C|||", f32::from(halves) / 2.0))?;
        ensure!(bench.0.drives_high('b', 0) == heats, "the relay is wrong at {halves} half degrees");
    }
    Ok(())
}

pub fn door_lock() -> Result<()> {
    let [door, lamp, sound] = [pin('b', 0), pin('b', 1), pin('d', 7)];
    let mut bench = running("door-lock.bas")?;
    [door, lamp, sound].into_iter().for_each(|pin| bench.0.device::<Signals>().record(pin));
    bench.press("2 5 9 del 8")?;
    bench.shows("Code: 258_|||")?;
    bench.press("0 return")?;
    bench.shows("Welcome|||")?;
    bench.0.run_for(3200)?;
    for _ in 0..3 {
        bench.shows("Code: _|||")?;
        bench.press("1 return")?;
        bench.0.run_for(600)?;
    }
    bench.press("2 5 8 0 return")?;
    bench.shows("Locked|||")?;
    bench.0.run_for(60_000)?;
    bench.press("2 5 8 0 return")?;
    let signals = bench.0.device::<Signals>();
    let &[opened, closed, _] = signals.changes(door) else {
        anyhow::bail!("the door moves at {:?}", signals.changes(door))
    };
    let counts = [lamp, sound].map(|pin| signals.changes(pin).len());
    ensure!((closed - opened - 3e6).abs() < 10e3, "the door is open for {} µs", closed - opened);
    ensure!(
        (120..=122).contains(&counts[0]) && (594..=610).contains(&counts[1]),
        "the lamp and the speaker change {counts:?} times"
    );
    Ok(())
}

pub fn logger() -> Result<()> {
    let mut bench = running("logger.bas")?;
    bench.0.run_until("0 values so far", 100)?;
    bench.0.device::<Ds18s20>().half_degrees = -5;
    bench.0.run_for(602_000)?;
    bench.0.device::<Ds18s20>().half_degrees = 42;
    bench.restart("1 values so far")?;
    // The second ten minutes are skipped.
    bench.0.send("\x03time = 598\rcont\r");
    bench.0.run_for(4000)?;
    set_first_input(&mut bench, 0.1);
    bench.0.run_until("1         -2.5\r\n2         21\r\n", 1500).map(drop)
}
