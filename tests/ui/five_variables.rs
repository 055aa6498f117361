#[ubasic::basic_statement]
fn many(_a: &mut i16, _b: &mut i16, _c: &mut i16, _d: &mut i16, _e: &mut i16) {}

fn main() {}
