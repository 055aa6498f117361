#[ubasic::basic_var]
static LIST: std::sync::Mutex<i16> = std::sync::Mutex::new(0);

fn main() {}
