use ubasic::basic_call;

struct World;

#[basic_call]
impl World {
    fn destroy(self) {}
}

fn main() {}
