#[ubasic::basic_call]
fn send(_bytes: &[u8]) {}

fn main() {}
