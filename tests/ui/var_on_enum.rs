#[ubasic::basic_var]
pub enum Mode { Fast }

fn main() {}
