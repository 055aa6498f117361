use ubasic::basic_call;

struct World;

#[basic_call]
impl World {
    fn merge(&mut self, _other: Vec<u8>) {}
}

fn main() {}
