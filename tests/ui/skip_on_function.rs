use ubasic::basic_call;

#[basic_call(skip)]
fn spin() {}

fn main() {}
