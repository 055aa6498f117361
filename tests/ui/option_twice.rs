#[ubasic::basic_call(name = "go", name = "start")]
fn start() {}

fn main() {}
