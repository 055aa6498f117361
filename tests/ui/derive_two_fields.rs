use ubasic::FromBasic;

#[derive(FromBasic)]
struct Point(i16, i16);

fn main() {}
