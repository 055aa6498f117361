#[ubasic::basic_call]
unsafe fn raw() {}

fn main() {}
