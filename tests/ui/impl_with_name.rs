use ubasic::basic_call;

struct World;

#[basic_call(name = "turn")]
impl World {
    fn spin(&mut self) {}
}

fn main() {}
