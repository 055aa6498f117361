fn main() {
    _ = ubasic::Engine::<f64>::new().async_function("half", |x: f64| x / 2.0);
}
