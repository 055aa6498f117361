#[ubasic::basic_call]
fn shout(_text: &mut str) {}

fn main() {}
