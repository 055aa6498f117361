pub struct Robot;

impl Robot {
    #[ubasic::basic_call]
    pub fn halt(&mut self) {}
}

fn main() {}
