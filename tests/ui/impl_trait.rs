#[ubasic::basic_call]
fn show(_x: impl Into<i32>) {}

fn main() {}
