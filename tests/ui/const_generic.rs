#[ubasic::basic_call]
fn size<const N: usize>() -> usize { N }

fn main() {}
