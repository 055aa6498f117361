use ubasic::{Dialect, Error};

use crate::{Engine, World, said, world};

#[test]
fn a_formula_takes_inputs_words_and_functions() -> Result<(), Error> {
    let (engine, world) =
        (Engine::new().dialect(Dialect::Tiny).value("mode$", "auto"), &mut World { gold: 10, ..world() });
    let mut eval = |text: &str| engine.formula(text, &["Temp", "note"])?.eval::<f64>(world, &[21.0, 2.0]);
    assert_eq!(eval("temp > 20.5 and not note")?, 0.0);
    assert_eq!(eval("\n max(TEMP, 3) ^ note ' squared\n")?, 441.0);
    assert_eq!(eval("spend(note) + spend(note)")?, 14.0);
    assert_eq!(eval("mode$ = \"auto\" and len(str$(temp) + mode$) = 6")?, 1.0);
    assert_ne!(eval("rnd")?, 0.0);
    assert_eq!(engine.formula("mode$ + str$(n)", &["n"])?.eval::<String>(world, &[2.5])?, "auto2.5");
    let random = engine.formula("rnd", &[])?;
    assert_ne!(random.eval::<f64>(world, &[])?, random.eval(world, &[])?);
    Ok(())
}

#[test]
fn a_formula_may_have_many_inputs() -> Result<(), Error> {
    let names = Vec::from_iter((0..200).map(|index| format!("x{index}")));
    let inputs = Vec::from_iter(names.iter().map(String::as_str));
    for tail in ["", " + spend(0)"] {
        assert_eq!(
            Engine::new().formula(&(names.join(" + ") + tail), &inputs)?.eval::<i32>(&mut world(), &[2.0; 200])?,
            400
        );
    }
    Ok(())
}

#[test]
fn a_mistake_in_a_formula_or_its_inputs_is_named() {
    let mistake = |text: &str, inputs: &[&str]| said(Engine::new().formula(text, inputs));
    assert_eq!(mistake(" ", &[]), "1: syntax error: the formula is empty");
    assert_eq!(mistake("a +", &["a"]), "1: syntax error: expected a value after `+`");
    assert_eq!(
        mistake("1: end", &[]),
        "1: syntax error: expected an operator or the end of the formula, and found `:`"
    );
    assert_eq!(mistake("1", &["a", "A"]), "35: name clash: the input `A` is there twice");
    assert_eq!(mistake("1", &["next"]), "35: name clash: the input `next` is a keyword");
    assert_eq!(mistake("1", &["a$"]), "22: wrong type: the input `a$` is a string, and inputs are numbers");
    for name in ["", "a b", "a\nb", "1", "a'", "\""] {
        assert_eq!(mistake("1", &[name, "z"]), format!("1: syntax error: the input `{name}` is no name"));
    }
    let shown = Engine::new().formula("tmep > 3", &["temp"]).unwrap_err().render();
    assert!(
        shown.ends_with("formula:1:1\n  |\n1 | tmep > 3\n  | ^^^^\n  |\n  = help: did you mean `temp`?"),
        "{shown}"
    );
}

#[test]
fn an_evaluation_can_fail() -> Result<(), Error> {
    let (ratio, world) = (Engine::new().formula("a / b", &["a", "b"])?, &mut world());
    assert_eq!(
        ratio.eval::<f64>(world, &[1.0, 0.0]).unwrap_err().render(),
        "error 24: division by zero\n --> formula:1:1\n  |\n1 | a / b\n  | ^^^^^"
    );
    assert_eq!(said(ratio.eval::<f64>(world, &[1.0])), "7: wrong arguments: the formula has 2 inputs, and is given 1");
    assert_eq!(said(ratio.eval::<f64>(world, &[1.0, f64::NAN])), "28: value out of range: the input `b` is NaN");
    assert_eq!(
        said(ratio.eval::<String>(world, &[1.0, 2.0])),
        "22: wrong type: the formula gives a number, and not a string"
    );
    let eval = |text: &str| said(Engine::new().formula(text, &[]).unwrap().eval::<()>(&mut crate::world(), &[]));
    assert_eq!(eval("ask()"), "30: host function failed: a formula cannot wait");
    assert_eq!(eval("len(wide$(100000))"), "16: out of memory");
    Ok(())
}
