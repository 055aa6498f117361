#[ubasic::basic_call(name)]
fn start() {}

fn main() {}
