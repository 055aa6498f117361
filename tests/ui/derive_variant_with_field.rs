use ubasic::IntoBasic;

#[derive(IntoBasic)]
enum Shape {
    Dot,
    Circle(i16),
}

fn main() {}
