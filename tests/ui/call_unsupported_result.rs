fn main() {
    let mut script = ubasic::Engine::<f64>::new().compile("").unwrap().instantiate();
    _ = script.call::<&str>(&mut (), "name$", ());
}
