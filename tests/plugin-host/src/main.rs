//! A host that names nothing of its plugin. CI also tests it as a release build, with LTO.

use plugin as _;

fn main() -> Result<(), ubasic::Error> {
    ubasic::run("print triple(pressure)")
}
