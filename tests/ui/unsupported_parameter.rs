#[ubasic::basic_call]
fn greet(_name: String) {}

fn main() {}
