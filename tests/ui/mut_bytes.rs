use ubasic::basic_call;

#[basic_call]
fn fill(bytes: &mut [u8]) {
    bytes.fill(0);
}

fn main() {}
