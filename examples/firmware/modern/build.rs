//! Compiles script.bas to an image, so that a mistake in it fails the build.

use std::{env, error::Error, fs, path::Path};

use ubasic::{Builder, LineTable};
use ubasic_avr::{Access, Hardware, SimulatedBoard};

// An image names its words, so it runs on any board that has them.
ubasic_avr::words!(Hardware<SimulatedBoard>);

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=script.bas");
    let (mut hardware, mut image) = (Hardware::new(SimulatedBoard::new(), Access::NONE), Vec::new());
    let builder = Builder::<i16>::with_state(&mut hardware);
    builder.write_image(fs::read("script.bas")?, &mut [], LineTable::Keep, &mut image)?;
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("script.ubc"), image)?)
}
