use ubasic::IntoBasic;

#[derive(IntoBasic)]
struct Name(Vec<u8>);

fn main() {}
