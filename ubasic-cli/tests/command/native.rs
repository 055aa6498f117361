//! `--jit`, in a build with its feature and in one without.

use crate::Desk;

const SUM: &str = "for i = 1 to 300000 : a = a + i % 7 : next : print a\nprint 1 / (a - a)";

#[test]
fn it_changes_neither_output_nor_errors() {
    let desk = Desk::with(&[("p.bas", SUM)]);
    for options in ["", "--max-steps 700001", "--number i64"] {
        let [plain, native] = ["", "--jit"].map(|flag| desk.run(&format!("run p.bas {options} {flag}")));
        assert_eq!((native.status, &native.output), (1, &plain.output));
        assert!(native.errors.ends_with(&plain.errors), "{}", native.errors);
        assert_eq!(native.errors == plain.errors, cfg!(feature = "jit"), "{}", native.errors);
    }
}

#[test]
fn a_note_says_why_the_vm_runs_the_script() {
    let ran = Desk::with(&[("p.bas", "print 1")]).run("run --jit --stream p.bas");
    ran.prints("1\n");
    let reason = if cfg!(feature = "jit") { "a streamed script" } else { "`--features jit`" };
    assert!(ran.errors.starts_with("note: the VM runs the script") && ran.errors.contains(reason), "{}", ran.errors);
}
