#[ubasic::basic_var(len = count)]
fn level() -> i16 { 0 }

fn main() {}
