#[ubasic::basic_var(read_only, write_only)]
static SPEED: i16 = 0;

fn main() {}
