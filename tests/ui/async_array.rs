use ubasic::basic_call;

#[basic_call]
async fn send(values: &[f64]) {
    let _ = values;
}

fn main() {}
