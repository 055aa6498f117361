#[ubasic::basic_call]
fn greet(_name: Vec<String>) {}

fn main() {}
