fn main() {
    _ = ubasic::Engine::<f64>::new().function("sum", |values: Vec<f64>| values.len());
}
