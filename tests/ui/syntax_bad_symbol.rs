#[ubasic::basic_statement(syntax = "move {from} -> {to}")]
fn go(_from: i16, _to: i16) {}

fn main() {}
