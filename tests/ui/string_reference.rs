use ubasic::basic_call;

#[basic_call]
fn greet(_name: &String) {}

fn main() {}
