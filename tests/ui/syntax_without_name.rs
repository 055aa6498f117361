#[ubasic::basic_statement(syntax = "{from} moves")]
fn go(_from: i16) {}

fn main() {}
