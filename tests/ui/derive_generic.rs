use ubasic::FromBasic;

#[derive(FromBasic)]
struct Wrapper<T>(T);

fn main() {}
