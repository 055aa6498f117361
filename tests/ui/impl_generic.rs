use ubasic::basic_call;

struct World<T>(T);

#[basic_call]
impl<T> World<T> {
    fn spin(&mut self) {}
}

fn main() {}
