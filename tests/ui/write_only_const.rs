#[ubasic::basic_var(write_only)]
const SPEED: i16 = 0;

fn main() {}
