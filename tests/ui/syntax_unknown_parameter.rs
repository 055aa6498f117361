#[ubasic::basic_statement(syntax = "move {whence}")]
fn go(_from: i16) {}

fn main() {}
