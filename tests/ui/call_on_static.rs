#[ubasic::basic_call]
static SPEED: i16 = 0;

fn main() {}
