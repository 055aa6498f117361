#[ubasic::basic_statement(syntax = "move [{to}")]
fn go(_to: Option<i16>) {}

fn main() {}
