pub struct Robot;

#[ubasic::basic_call]
fn drive(_speed: i16, _robot: &mut Robot) {}

fn main() {}
