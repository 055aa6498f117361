fn main() {
    _ = ubasic::Engine::<f64>::new().function("clear", |log: &mut String| log.clear());
}
