use ubasic::basic_call;

struct World;

#[basic_call]
impl World {
    fn log<T>(&mut self, _value: T) {}
}

fn main() {}
