#[ubasic::basic_call]
async fn later() {}

fn main() {}
