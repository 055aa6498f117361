#[ubasic::basic_call]
fn pair() -> (i16, i16) { (1, 2) }

fn main() {}
