//! Errors name what the person wrote, and `check` warns where text silently means something else.

use ubasic::{Builder, Bundle, Dialect, tools::Finding};
use ubasic_avr::{Access, Hardware, SimulatedBoard};
use ubasic_tests::{MODES, run};

ubasic_avr::words!(Hardware<SimulatedBoard>);

fn board() -> Hardware<SimulatedBoard> {
    Hardware::new(SimulatedBoard::new(), Access::ALL)
}

/// The error's number, column and detail, which must be the same in every mode.
fn mistake(dialect: Dialect, text: &str) -> String {
    let [first, others @ ..] = MODES.map(|mode| {
        let error = run(Builder::<f32>::with_state(&mut board()).dialect(dialect), mode, text, "").error.expect(text);
        format!("{} {} {}", error.number(), error.column().unwrap(), error.detail())
    });
    assert!(others.iter().all(|other| *other == first), "{text}");
    first
}

fn assert_mistakes(dialect: Dialect, cases: &[(&str, &str)]) {
    let found = cases.iter().map(|&(text, wanted)| (text, mistake(dialect, text), wanted));
    let wrong: Vec<_> = found.filter(|(_, found, wanted)| found != wanted).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn a_word_that_reads_as_pieces_is_named_whole() {
    assert_mistakes(
        Dialect::Classic,
        &[
            ("a=int(7/2)", "6 3 `int`"),
            ("a = sin (1)", "6 5 `sin`"),
            ("print sin(1)", "6 7 `sin`"),
            ("print 1; min (2, 3)", "6 10 `min`"),
            ("print sqr(4)", "6 7 `sqr`"),
            ("a$=string$(3)", "6 4 `string$`"),
            ("stop", "5 1 `stop`"),
            ("10 STOP", "5 4 `STOP`"),
            ("while a<3", "5 1 `while`"),
            ("wend", "5 1 `wend`"),
            ("total=3", "5 1 `total`"),
            ("10total=3", "5 3 `total`"),
            ("if a then a=1:total=3", "5 15 `total`"),
            ("format=1", "5 1 `format`"),
            ("letter=1", "5 1 `letter`"),
            ("printer = 1", "5 1 `printer`"),
            ("ready = 1", "5 1 `ready`"),
            ("ending=1", "5 1 `ending`"),
            ("door=1", "5 1 `door`"),
            ("index=1", "5 1 `index`"),
            ("elsewhere=1", "5 1 `elsewhere`"),
            ("x1=5", "5 1 `x1`"),
            ("my_value=5", "5 1 `my_value`"),
            ("_a=5", "5 1 `_a`"),
            ("größe=5", "5 1 `größe`"),
            ("name$=\"a\"", "5 1 `name$`"),
            ("let total=3", "20 5 `total`"),
            ("input name$", "20 7 `name$`"),
            ("for index=1 to 2", "20 5 `index`"),
            ("dim table(3)", "6 5 `table`"),
            ("print total", "20 7 `total`"),
            ("print remaining", "20 7 `remaining`"),
            ("a=b+order", "20 5 `order`"),
            ("a=length", "20 3 `length`"),
            ("if value>1 then end", "20 4 `value`"),
            ("goto start", "20 6 `start`"),
            ("a=2e3", "1 3 `2e3`: a number has no exponent here"),
            ("a=1.5E-3", "1 3 `1.5E-3`: a number has no exponent here"),
            ("step=1", "5 1 `step` is a keyword, not a variable"),
            ("end = 1", "1 1 `end` is a keyword, not a variable"),
            ("until a", "5 1 `until`"),
            ("form=1", "4 1 `form` reads as `for` and a variable"),
        ],
    );
    assert_mistakes(Dialect::Tiny, &[("10 ENDING = 1", "5 4 `ENDING`"), ("10 PRINT IFFY", "20 10 `IFFY`")]);
    assert_mistakes(
        Dialect::Pahl,
        &[
            ("10 Count = 1", "2 4 `Count`"),
            ("10 total = 1", "2 4 `total`"),
            ("10 PRINT 1", "2 4 `PRINT`"),
            ("10 A = int(1)", "2 8 `int`"),
            ("10 A = 2E3", "2 8 `2E3`: a number has no exponent here"),
        ],
    );
}

#[test]
fn words_without_blanks_keep_their_own_mistakes() {
    assert_mistakes(
        Dialect::Classic,
        &[
            ("printadc(1,2)", "7 6 `adc` has too many arguments"),
            ("a=in(1)", "7 6 here `in` takes one letter"),
            ("fori=1to2+*", "1 11 expected a number, a variable or a function"),
            ("ifa=1thengoto", "1 14 expected a number, a variable or a function"),
            ("ifa=)", "1 5 expected a number, a variable or a function"),
            ("a$=1", "22 5 expected a string before this"),
            ("a=1 b=2", "1 5 expected the end of the statement"),
            ("for i=1", "4 8 "),
        ],
    );
}

/// Each finding's name and column.
fn warnings(dialect: Dialect, main: &str, subprogram: &str) -> String {
    let mut programs = [("main", main), ("sub", subprogram)];
    let findings = Builder::<f32>::with_state(&mut board()).dialect(dialect).check(Bundle::new(&mut programs));
    let shown = findings.iter().map(|finding| match finding {
        Finding::Warning(warning) => format!("{} {}", warning.kind, warning.column),
        Finding::Error(error) => error.to_string(),
    });
    shown.collect::<Vec<_>>().join(", ")
}

#[test]
fn text_that_means_something_else_is_warned_of() {
    for (text, wanted) in [
        ("remaining=5", "name-as-remark 1"),
        ("a=1:remove a", "name-as-remark 5"),
        ("remark = 1", "name-as-remark 1"),
        ("REMARK so\nrem=====\nrem a=1\nrem", ""),
        ("print 2e3", "touching-items 7"),
        ("print 1, x2", "touching-items 10"),
        ("print min(b,1)", "touching-items 7"),
        ("print 2 e;3,a\"x\"b,0x1e:printa", ""),
        ("if a=2 and b then end", "bitwise-join 8"),
        ("if a=1 or 2 then end", "bitwise-join 8"),
        ("if a or b=2 then end", "bitwise-join 6"),
        ("do : loop until a>1 or b", "bitwise-join 21"),
        ("if a=(2 and b) or (a and b)=1 or a=2&b or a and 4=4 then end", ""),
        ("c=a and b : if a=1 and b=2 then end\nif a and b then end", ""),
    ] {
        assert_eq!(warnings(Dialect::Classic, text, ""), wanted, "{text}");
    }
    for text in ["10 ? 2E3", "10 ? 2e3", "10 ? 1.5E-3"] {
        assert_eq!(warnings(Dialect::Pahl, text, ""), "touching-items 6", "{text}");
    }
    assert_eq!(warnings(Dialect::Pahl, "10 if (A = 2) and B then ? 1.5; : ? A.1", ""), "");
}

#[test]
fn a_subprogram_that_may_not_return_is_warned_of() {
    for (subprogram, is_warned) in [
        ("", true),
        ("print 1", true),
        ("print 1 : end", true),
        ("if a then return", true),
        ("if a then print 1 else return", true),
        ("if a then if b then return else return", true),
        ("if a then return\nprint 1", true),
        ("return\nrem done\ndata 1", false),
        ("if a then return else return", false),
        ("1 if a then 1 else if b then end else return", false),
        ("1 if a then return\ngoto 1", false),
        ("do\nif a then return\nloop", false),
        ("do\nif a then return\nloop until b", true),
        ("do\nif a then return else exit\nloop", true),
    ] {
        let found = warnings(Dialect::Classic, "gosub \"sub\"", subprogram);
        assert_eq!(found.split(' ').next(), Some(if is_warned { "no-return" } else { "" }), "{subprogram}");
    }
}

#[test]
fn an_endless_loop_does_not_run_into_a_subroutine() {
    for (main, wanted) in [
        ("do : gosub 9 : loop", ""),
        ("do : for i = 1 to 2 : gosub 9 : exit : next : loop", ""),
        ("gosub 9", "runs-into-subroutine 1"),
        ("do : gosub 9 : loop until a", "runs-into-subroutine 1"),
        ("do : gosub 9 : if a then exit\nloop", "runs-into-subroutine 1"),
        ("do : gosub 9 : if a then loop", "runs-into-subroutine 1"),
    ] {
        assert_eq!(warnings(Dialect::Classic, &format!("{main}\n9 return"), ""), wanted, "{main}");
    }
}

#[test]
fn a_mistake_in_place_of_a_name_makes_and_uses_no_array() {
    let letters: String = ('a'..='z').map(|letter| format!("\n{letter}(0) = 1")).collect();
    let count = |text: &str| format!("{:?}", Builder::<i32>::new().check(text)).matches("ArrayWithoutDim").count();
    for mistake in ["dim table(3)", "dimtablea(3)", "dim 5", "dim (3)", "a = 1 : dim"] {
        assert_eq!(count(&format!("{mistake}{letters}")), 26, "{mistake}");
    }
    for mistake in ["for 5(1) = 1 to 2", "for (1) = 1 to 2", "read (1)", "table(1) = 2", "print table(1)"] {
        assert_eq!(count(mistake), 0, "{mistake}");
    }
}

#[test]
fn warnings_at_one_place_come_in_one_order() {
    let findings = Builder::<i32>::new().check("print f(0) + e(0) + d(0) + c(0) + b(0) + a(0)");
    let array = |finding: &Finding| match finding {
        Finding::Warning(warning) => warning.message.split('`').nth(3).unwrap().to_owned(),
        Finding::Error(error) => panic!("{error}"),
    };
    assert_eq!(findings.iter().map(array).collect::<String>(), "abcdef");
}
