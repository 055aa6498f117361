#[ubasic::basic_var]
fn speed() {}

fn main() {}
