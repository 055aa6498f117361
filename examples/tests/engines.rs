//! Runs the two example applications, on copies of their scripts.

use std::{
    fs,
    io::Write,
    path::Path,
    process::{Command, Stdio},
};

use tempfile::TempDir;

fn copy_of(folder: &str) -> TempDir {
    let copy = tempfile::tempdir().unwrap();
    for entry in Path::new(folder).read_dir().unwrap().map(Result::unwrap) {
        fs::copy(entry.path(), copy.path().join(entry.file_name())).unwrap();
    }
    copy
}

/// What it prints, what it reports, and whether it succeeds.
fn run(command: &mut Command, input: &str) -> (String, String, bool) {
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    (String::from_utf8(output.stdout).unwrap(), String::from_utf8(output.stderr).unwrap(), output.status.success())
}

fn play(folder: &TempDir, turns: usize) -> (String, String, bool) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_meadow"));
    run(command.arg(folder.path()).arg(folder.path().join("game")).arg(turns.to_string()), "")
}

/// How many sheep are alive, and their meals.
fn sheep(shown: &str) -> Vec<u32> {
    let line = shown.lines().find_map(|line| line.split_once("sheep.bas:")).unwrap().1;
    line.split_whitespace().filter_map(|word| word.parse().ok()).collect()
}

#[test]
fn a_saved_game_goes_on_as_if_it_had_never_stopped() {
    let (whole, in_parts) = (play(&copy_of("meadow"), 30), copy_of("meadow"));
    let first = play(&in_parts, 11);
    assert_eq!((play(&in_parts, 19), whole.1.as_str()), (whole.clone(), ""));
    let (early, late) = (sheep(&first.0), sheep(&whole.0));
    assert!(400 > early[0] && early[0] > late[0] && early[1] < late[1], "{early:?} {late:?}");
}

#[test]
fn a_changed_script_takes_over_and_a_broken_one_does_not() {
    let folder = copy_of("meadow");
    let before = sheep(&play(&folder, 10).0);
    fs::write(folder.path().join("sheep.bas"), "dim meals\nsub live\nmeals += 1000\nend sub").unwrap();
    assert_eq!(sheep(&play(&folder, 0).0), before);

    fs::write(folder.path().join("sheep.bas"), "sub live\nwalk nroth\nend sub").unwrap();
    let (shown, reported, _) = play(&folder, 1);
    assert!(
        reported.contains("sheep.bas:2:6") && reported.ends_with("did you mean `north`?\nThe old sheep.bas goes on.\n"),
        "{reported}"
    );
    assert_eq!(sheep(&shown)[1] / 1000, sheep(&shown)[0] + before[1] / 1000);
}

#[test]
fn a_damaged_game_is_left_as_it_is() {
    let folder = copy_of("meadow");
    play(&folder, 1);
    let mut saved = fs::read(folder.path().join("game")).unwrap();
    *saved.last_mut().unwrap() ^= 1;
    fs::write(folder.path().join("game"), &saved).unwrap();
    let (_, reported, is_good) = play(&folder, 1);
    assert!(
        !is_good && reported.contains("the state is damaged") && fs::read(folder.path().join("game")).unwrap() == saved
    );
}

const ORDERS: &str = "50 1 DE\n200 5 at\n100 20 FR\n";
const PRICES: &str = "50.00\n184.30, five or more, a neighbour\n79.20, wholesale, order number 3\n";

#[test]
fn rules_apply_in_the_order_of_their_names() {
    assert_eq!(
        run(Command::new(env!("CARGO_BIN_EXE_rules")).arg("rules"), ORDERS),
        (PRICES.into(), String::new(), true)
    );
}

#[test]
fn the_manifest_beside_the_scripts_is_the_one_that_their_host_writes() {
    // The features are those of the whole build.
    let words = |text: &str| String::from_iter(text.split_inclusive('\n').filter(|line| !line.starts_with("features")));
    for (host, kept) in
        [(env!("CARGO_BIN_EXE_rules"), "rules/shop.manifest"), (env!("CARGO_BIN_EXE_meadow"), "meadow/meadow.manifest")]
    {
        assert_eq!(words(&run(Command::new(host).arg("--manifest"), "").0), words(&fs::read_to_string(kept).unwrap()));
    }
}

#[test]
fn a_bad_rule_is_reported_and_the_others_go_on() {
    let folder = copy_of("rules");
    for (name, text) in [
        ("11-misspelt.bas", "sub apply\n  if itmes > 1 then grant 1 percent because 7\nend sub"),
        ("12-nameless.bas", "sub aply\nend sub"),
        ("13-endless.bas", "sub apply\n  while items = 1: wend\nend sub"),
        (
            "14-greedy.bas",
            "sub apply\n  if items = 20 then grant 1 percent because \"x\": grant 90 percent because \"y\"\nend sub",
        ),
    ] {
        fs::write(folder.path().join(name), text).unwrap();
    }
    let (prices, reported, is_good) = run(Command::new(env!("CARGO_BIN_EXE_rules")).arg(folder.path()), ORDERS);
    assert_eq!((prices.as_str(), is_good), (PRICES, false));
    for wanted in [
        "11-misspelt.bas:2:6",
        "did you mean `items`?",
        "11-misspelt.bas:2:45",
        "did you mean `aply`?\n12-nameless.bas is left out.",
        "13-endless.bas is left out for `50 1 DE`.",
        "and this is 90\n --> 14-greedy.bas:2:51",
        "Ask the manager.",
    ] {
        assert!(reported.contains(wanted), "{wanted} is not in {reported}");
    }
}
