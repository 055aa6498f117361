fn main() {
    _ = ubasic::Engine::<f64>::new().function("pair", |x: f64| (x, x));
}
