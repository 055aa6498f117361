#[ubasic::basic_call]
fn twice<T>(x: T) -> T { x }

fn main() {}
