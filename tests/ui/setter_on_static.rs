#[ubasic::basic_var(set = set_speed)]
static SPEED: i16 = 0;

fn main() {}
