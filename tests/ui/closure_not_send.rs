static LOG: std::sync::Mutex<Vec<f64>> = std::sync::Mutex::new(Vec::new());

fn main() {
    let log = LOG.lock().unwrap();
    _ = ubasic::Engine::<f64>::new().function("entry", move |index: u8| log[usize::from(index)]);
}
