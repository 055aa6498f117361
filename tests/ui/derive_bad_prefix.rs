use ubasic::FromBasic;

#[derive(FromBasic)]
#[basic(prefix = "light-")]
enum Light {
    Red,
}

fn main() {}
