#[ubasic::basic_var]
static mut SPEED: i16 = 0;

fn main() {}
