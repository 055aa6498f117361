#[ubasic::basic_var]
fn speed(unit: i16) -> i16 { unit }

fn main() {}
