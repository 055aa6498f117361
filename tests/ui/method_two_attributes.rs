use ubasic::basic_call;

struct World;

#[basic_call]
impl World {
    #[basic_call]
    #[basic_statement]
    fn spin(&mut self) {}
}

fn main() {}
