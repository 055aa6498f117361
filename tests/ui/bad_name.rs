#[ubasic::basic_call(name = "2fast")]
fn fast() {}

fn main() {}
