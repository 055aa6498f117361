#[ubasic::basic_call]
unsafe extern "C" {
    fn labs(x: i64) -> i64;
}

fn main() {}
