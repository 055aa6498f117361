#[ubasic::basic_call(group = "")]
fn start() {}

fn main() {}
