fn main() {
    _ = ubasic::Engine::<f64>::new().value("point", (1, 2));
}
