#[ubasic::basic_statement(name = "go", syntax = "move")]
fn go() {}

fn main() {}
