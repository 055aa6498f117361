#[ubasic::basic_statement]
fn count() -> i16 { 1 }

fn main() {}
