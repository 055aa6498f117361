use ubasic::basic_call;

#[basic_call]
async fn wait() {
    let shared = std::rc::Rc::new(1);
    std::future::ready(()).await;
    drop(shared);
}

fn main() {}
