fn main() {
    let mut script = ubasic::Engine::<f64>::new().compile("").unwrap().instantiate();
    _ = script.call::<f64>(&mut (), "half", 8.0);
}
