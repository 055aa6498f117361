use ubasic::FromBasic;

#[derive(FromBasic)]
enum Button {
    Back,
    Next,
}

fn main() {}
