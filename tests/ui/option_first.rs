#[ubasic::basic_call]
fn tone(_millis: Option<u16>, _hertz: u16) {}

fn main() {}
