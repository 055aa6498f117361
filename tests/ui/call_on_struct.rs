#[ubasic::basic_call]
pub struct Motor;

fn main() {}
