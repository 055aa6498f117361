#[ubasic::basic_call]
fn sum(_all: ubasic::Rest<i16>, _last: i16) {}

fn main() {}
