pub struct Robot;

#[ubasic::basic_call]
fn look(_robot: &Robot) {}

fn main() {}
