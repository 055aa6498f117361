//! Runs the example hosts.

fn output(program: &str) -> String {
    let output = std::process::Command::new(program).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn first() {
    assert_eq!(output(env!("CARGO_BIN_EXE_first")), "480 Hz for 100 ms\n");
}

#[test]
fn the_robot_follows_the_wall_to_its_dock() {
    let trail = "docked after 25 cells\n############\n#......#...#\n#.    .#. .#\n#.... ... .#\n###       .#\n###    D...#\n############\n";
    assert_eq!(output(env!("CARGO_BIN_EXE_robot")), trail);
}

#[test]
fn three_scripts_take_turns() {
    assert_eq!(
        output(env!("CARGO_BIN_EXE_cooperative")),
        "blink 1\nblink 2\nsensor 225\nsum 1125750\nblink 3\nsensor 250\n"
    );
}

#[test]
fn asynchronous() {
    assert_eq!(output(env!("CARGO_BIN_EXE_asynchronous")), "25\n");
}

#[test]
fn c_function() {
    assert_eq!(output(env!("CARGO_BIN_EXE_c_function")), "01101001\n");
}
