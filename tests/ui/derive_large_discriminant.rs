use ubasic::FromBasic;

#[derive(FromBasic)]
#[repr(u64)]
enum Size {
    Huge = 1 << 40,
}

fn main() {}
