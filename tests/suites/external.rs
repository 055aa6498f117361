//! Words that no attribute has registered. CI runs this on both registry back ends.

use ubasic::{
    Builder, Engine, ErrorKind, Flash, Sleep, Status, Value, basic_call,
    external::{Call, Words},
    flash,
    tools::Manifest,
};
use ubasic_tests::{image, memory, transcript, transcript_with};

#[basic_call]
fn own(number: i32) -> i32 {
    number + 1
}

type Body = fn(&mut Call<'_>) -> Result<(), ErrorKind>;

/// In both spellings of a descriptor.
static LIST: [(Flash, Body); 8] = [
    (flash!(b"twice:FNN\0"), |call| call.argument::<i32>(0).and_then(|number| call.give(2 * number))),
    (flash!(b"MixedCase\0FN?N\0"), |call| call.give(call.has(0))),
    (flash!(b"Reversed$\0FSS\0"), |call| {
        let bytes = Vec::from_iter(call.argument::<&[u8]>(0)?.iter().rev().copied());
        call.give(Value::<u8, _>::Text(bytes))
    }),
    (flash!(b"Fill With\0T-N over I\0"), |call| {
        let value = call.argument(0)?;
        call.array::<i32>(1).map(|elements| elements.fill(value))
    }),
    (flash!(b"Total\0VN\0"), |call| {
        if call.has(0) {
            *call.state::<i32>()? = call.argument(0)?;
        }
        let total = *call.state::<i32>()?;
        call.give(total)
    }),
    (flash!(b"refuse:P-\0"), |call| Err(call.fail(ErrorKind::from_number(2).unwrap(), "there is no channel 9"))),
    (flash!(b"nap:P-\0"), |call| call.give(Sleep(7))),
    (flash!(b"copy:P-\0"), |call| call.variable::<i32>('A').and_then(|value| call.set_variable('z', value))),
];

static WORDS: Words = Words::new(
    |number| LIST.get(usize::from(number)).map(|&(descriptor, _)| descriptor),
    |number, call| LIST.get(usize::from(number)).ok_or(ErrorKind::ImageDamaged)?.1(call),
);

fn registered() {
    assert!(WORDS.register());
}

#[test]
fn they_work_beside_the_attributes_in_every_mode_and_letter_case() {
    registered();
    let script =
        r#"print twice(own(2)), call("TWICE", 4), mixedcase, MIXEDCASE(1), call("mixedCase"), reversed$("abc")"#;
    assert_eq!(transcript(script), "6 8 0 1 0 cba\n");
    assert_eq!(transcript("dim a(2): fill with 4 over a: print a(0) + a(1)"), "8\n");
    assert_eq!(transcript_with(r#"total = total + 2: print vpeek("total")"#, || 40, &[]), "42\n");
}

#[test]
fn they_work_in_the_modern_dialect() {
    registered();
    let script = "option modern\ndim a(1)\nfill with twice(2) over a\nprint reversed$(str$(a(1) + 8)); mixedcase(0)";
    assert_eq!(transcript(script), "211\n");
}

#[test]
fn their_errors_have_a_cause_and_a_line() {
    registered();
    assert!(transcript("\nrefuse").starts_with("error 2: unknown ADC channel: there is no channel 9, at line 2"));
    assert!(transcript("print twice()").starts_with("error 7: wrong arguments: `twice` needs more arguments"));
    assert!(transcript("print total").starts_with("error 36"));
}

#[test]
fn one_reaches_the_variables_of_an_old_dialect() {
    registered();
    assert_eq!(transcript("a = 5: copy: print z"), "5\n");
    assert!(transcript("option modern\na = 5: copy").starts_with("error 20"));
}

#[test]
fn one_can_put_its_script_to_sleep() {
    registered();
    let mut memory = memory();
    let mut script = Builder::<i16>::new().compile("nap", &mut memory).unwrap();
    assert_eq!(script.run(&mut Vec::new(), 10), Ok(Status::Sleeping { millis: 7 }));
}

#[test]
fn manifests_and_images_have_the_specified_spelling() {
    registered();
    let mut manifest = Vec::new();
    Builder::<i32>::new().write_manifest(&mut manifest).unwrap();
    let manifest = String::from_utf8(manifest).unwrap();
    assert!(manifest.contains("\nword fill with:T-N over I\t\nword mixedcase:FN?N\t\n"), "{manifest}");

    let manifest: Manifest = manifest.parse().unwrap();
    let for_host = image(&Builder::<i32>::new().host(&manifest), "print mixedcase").unwrap();
    assert_eq!(for_host, image(&Builder::<i32>::new(), "print mixedcase").unwrap());
    assert!(Builder::<i32>::new().words().any(|word| word.name == "MixedCase"));
}

#[test]
fn an_engine_sees_them_unless_a_closure_replaces_one() {
    registered();
    let engine = Engine::<f64>::new().function("mixedcase", || 100).function("third", || 3);
    let module = engine.compile("function sum\n return twice(third) + mixedcase + own(0)\nend function").unwrap();
    assert_eq!(module.instantiate().call::<i32>(&mut (), "sum", ()), Ok(107));
}

#[test]
fn a_program_has_one_list() {
    static SECOND: Words = Words::new(|_| None, |_, _| Ok(()));
    registered();
    assert!(!SECOND.register());
    assert_eq!(transcript("print twice(1)"), "2\n");
}

#[test]
fn each_number_leads_back_to_its_kind() {
    let kinds = (0..=u8::MAX).filter_map(|number| Some((number, ErrorKind::from_number(number)?.number())));
    assert!(kinds.eq((1..=65).filter(|&number| number != 23).map(|number| (number, number))));
}
