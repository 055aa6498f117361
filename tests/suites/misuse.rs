//! Each misuse of an attribute gives one message, on the token that is wrong.

#[test]
fn misuses() {
    trybuild::TestCases::new().compile_fail("ui/*.rs");
}

#[test]
fn each_has_one_message() {
    let paths = std::fs::read_dir("ui").unwrap().map(|entry| entry.unwrap().path());
    for path in paths.filter(|path| path.extension().unwrap() == "stderr") {
        let messages = std::fs::read_to_string(&path).unwrap().lines().filter(|line| line.starts_with("error")).count();
        assert_eq!(messages, 1, "{}", path.display());
    }
}
