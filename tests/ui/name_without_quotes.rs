#[ubasic::basic_call(name = go)]
fn start() {}

fn main() {}
