#[ubasic::basic_var(set = "set_speed")]
fn speed() -> i16 { 0 }

fn main() {}
