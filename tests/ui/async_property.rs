use ubasic::basic_var;

#[basic_var]
async fn level() -> i16 {
    1
}

fn main() {}
