//! Ordinary programs must stay in native code. Results cannot show that, as the VM steps in wherever it stops.

use ubasic::{Budget, Dialect, Engine, ErrorKind};
use ubasic_jit::Jit;
use ubasic_jit_tests::KINDS;

const FUEL: u64 = 2_000_000;

/// `body` is repeated after `head`.
fn assert_native(head: &str, body: &str) {
    assert_native_in(Dialect::Modern, &format!("{head}\ndo\n{body}\nloop"));
}

fn assert_native_in(dialect: Dialect, text: &str) {
    let jit = Jit::new();
    let engine = Engine::<i32>::new().dialect(dialect).backend(jit.clone()).budget(Budget::new().fuel(FUEL));
    let ended = engine.compile(text).unwrap_or_else(|error| panic!("{}", error.render())).instantiate().run(&mut ());
    assert_eq!(ended.unwrap_err().kind(), ErrorKind::StepLimit, "{text}");
    assert!(jit.native_fuel() > FUEL / 10 * 8, "only {} is spent natively by\n{text}", jit.native_fuel());
    for kind in KINDS.iter().filter(|kind| kind.dialect == dialect) {
        kind.compare(text.as_bytes(), 1, &Jit::eager()).unwrap_or_else(|error| panic!("{}", error.render()));
    }
}

#[test]
fn a_small_procedure_shares_a_variable_with_its_caller() {
    let draw =
        "dim seed = 1, counts(9)\nfunction draw()\nseed = (seed * 7 + 3) mod 101 : return seed mod 10\nend function";
    assert_native(draw, "seed += 1 : k = draw() : s = (s + seed + k) mod 99");
    assert_native(draw, "for i = 1 to 50 : seed += 1 : counts(draw()) = seed : next");
    let fill = format!("{draw}\nsub fill()\nfor i = 1 to 50 : seed += 1 : counts(draw()) = seed : next\nend sub");
    assert_native(&fill, "seed += 1 : fill : s = seed + draw()");
}

#[test]
fn a_recursive_procedure_counts_in_a_global() {
    let walk = "dim leaves, forks\nsub walk(n)\nif n = 0 then leaves += 1 : exit sub\n\
                walk n - 1 : forks += 1 : walk n - 1\nend sub";
    assert_native(walk, "leaves = 0 : forks = 0 : walk 6 : walk 0 : s = leaves - forks");
}

#[test]
fn a_procedure_has_a_global_counter_and_a_global_string() {
    let spell = "dim i, s$\nsub spell()\nfor i = 1 to 26 : s$ += chr$(64 + i) : next\nend sub";
    assert_native(spell, "s$ = \"\" : spell : n = len(s$) + i");
}

#[test]
fn flat_code_jumps_out_of_inner_loops() {
    for inner in ["for k = 1 to 9 : if k > i % 5 then goto 40", "for k = 9 downto 1 : do : if i & 1 then goto 40"] {
        let ending = if inner.contains("do :") { "loop until 1 : next k" } else { "next k" };
        let text = format!("10 for i = 1 to 100\n20 {inner}\n30 s = s + 1 : {ending}\n40 next i\n50 goto 10");
        assert_native_in(Dialect::Classic, &text);
    }
}

#[test]
fn a_large_loop_is_compiled_whole_once_that_is_paid_for() {
    let body = String::from_iter((0..250).map(|number| format!("s = (s + {number}) mod 7\n")));
    // A small loop before it saves time for each of its passes.
    let spent_in_the_vm = |passes: u64| {
        let (jit, fuel) = (Jit::new(), passes + FUEL);
        let engine = Engine::<i64>::new().backend(jit.clone()).budget(Budget::new().fuel(fuel));
        let module = engine.compile(&format!("for i = 1 to {passes} : next\ndo\n{body}loop")).unwrap();
        assert_eq!(module.instantiate().run(&mut ()).unwrap_err().kind(), ErrorKind::StepLimit);
        fuel - jit.native_fuel()
    };
    assert_eq!(spent_in_the_vm(0), FUEL);
    assert!(spent_in_the_vm(4_000_000_000) < FUEL / 10 * 8);
}

#[test]
fn the_statements_of_the_language() {
    let head = "dim a(9), grid(3, 3), t$ = \"a,b\"\ndata 1, 2, 3\nfunction first(list())\nreturn list(0)\nend function";
    for body in [
        "k = (k + 1) mod 5\nselect case k\ncase 0, 1\ns = 1\ncase 2 to 3\ns = 2\ncase else\ns = 3\nend select",
        "k = (k + 7) mod 10 : swap a(k), grid(k mod 4, 1) : s = first(a()) + ubound(a)",
        "k = (k + 7) mod 10 : s = max(k, 4) + min(k, s) + abs(k - 5) + sgn(k) : s = s mod 9",
        "restore : for i = 1 to 3 : read a(i) : next",
        "try\nk = (k + 1) mod 9\ncatch\nk = 0\nend try",
        "for i = 0 to 9 : a(i) = rand(i) : next",
        "u$ = ucase$(left$(t$, 2)) + str$(k) : k = instr(t$, \",\") + len(u$)",
        "redim a(9) : for i = 0 to 9 : a(i) = i : next",
    ] {
        assert_native(head, body);
    }
}
