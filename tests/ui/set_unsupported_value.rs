fn main() {
    let mut script = ubasic::Engine::<f64>::new().compile("").unwrap().instantiate();
    _ = script.set("point", (1, 2));
}
