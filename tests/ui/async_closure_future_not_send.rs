fn main() {
    _ = ubasic::Engine::<f64>::new().async_function("later", |x: f64| async move {
        let shared = std::rc::Rc::new(x);
        std::future::ready(()).await;
        *shared
    });
}
