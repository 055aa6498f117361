use ubasic::basic_call;

#[basic_call]
async fn echo(text: &str) -> &str {
    text
}

fn main() {}
