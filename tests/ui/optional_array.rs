#[ubasic::basic_call]
fn mean(_values: Option<&[i16]>) {}

fn main() {}
