#[ubasic::basic_call]
fn send(_bytes: &[u16]) {}

fn main() {}
