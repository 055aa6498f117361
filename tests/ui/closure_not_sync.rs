fn main() {
    let total = std::cell::Cell::new(0.0);
    _ = ubasic::Engine::<f64>::new().function("add", move |x: f64| total.set(total.get() + x));
}
