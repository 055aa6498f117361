#[ubasic::basic_call(rename = "go")]
fn start() {}

fn main() {}
