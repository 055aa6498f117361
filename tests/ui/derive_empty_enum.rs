use ubasic::IntoBasic;

#[derive(IntoBasic)]
enum Never {}

fn main() {}
