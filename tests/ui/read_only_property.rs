#[ubasic::basic_var(read_only)]
fn speed() -> i16 { 0 }

fn main() {}
