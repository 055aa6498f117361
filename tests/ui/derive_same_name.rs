use ubasic::FromBasic;

#[derive(FromBasic)]
enum Light {
    Red,
    #[basic(name = "RED")]
    Crimson,
}

fn main() {}
