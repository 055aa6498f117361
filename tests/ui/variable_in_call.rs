#[ubasic::basic_call]
fn fill(_into: &mut i16) {}

fn main() {}
