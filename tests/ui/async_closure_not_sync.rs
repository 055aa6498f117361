fn main() {
    let rate = std::cell::Cell::new(0.25);
    _ = ubasic::Engine::<f64>::new().async_function("tax", move |x: f64| std::future::ready(x * rate.get()));
}
