#[ubasic::basic_call]
fn _hidden() {}

fn main() {}
