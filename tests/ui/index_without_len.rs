#[ubasic::basic_var]
fn level(index: usize) -> usize { index }

fn main() {}
