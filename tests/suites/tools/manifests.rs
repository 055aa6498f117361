//! What a host tells the tools of its words.

use ubasic::{
    Builder, Dialect, Engine, FromBasic, IntoBasic, WordInfo, WordKind, basic_call, basic_statement,
    tools::{Manifest, NumberKind},
};

const FIXTURE: &str = include_str!("../../fixtures/manifest-2.txt");

struct Mill;

#[derive(Clone, Copy, FromBasic, IntoBasic)]
#[basic(group = "mill")]
enum Order {
    /// Lets the wheel run out.
    Stop,
}

/// Grinds so much grain,
/// and gives the flour.
///
/// Both are in **kilograms**:
///
/// ```basic
/// print grind(20)
///   # no heading
/// ```
///
/// ```
/// # use in_rust;
/// ```
///
/// A finer grade takes longer.
///
/// # Panics
///
/// Never.
#[basic_call(group = "mill")]
fn grind(_: &mut Mill, grain: f64, grade: Option<u8>) -> f64 {
    grain / f64::from(grade.unwrap_or(1))
}

#[basic_statement(syntax = "run wheel for {time} minutes [then {order}]", group = "mill")]
fn run_wheel(time: u8, order: Option<Order>) {
    _ = (time, order);
}

fn mill() -> Engine<f64, Mill> {
    Engine::new()
        .groups(&["mill"])
        .function("Fee", |sacks: f64, _name: Option<&str>| sacks / 10.0)
        .function("log", |_: &str, _: Option<f64>| ())
        .value("owner$", String::from("the miller"))
        .describe("fee(sacks [, name$])", "What the miller\nkeeps.\n\nFriends pay the same.\n")
}

fn host_words(manifest: &Manifest) -> Vec<WordInfo<'_>> {
    Builder::<f64>::new().host(manifest).words().filter(|word| word.kind != WordKind::Keyword).collect()
}

#[test]
fn the_fixture_of_version_2_opens_whole() {
    let manifest: Manifest = FIXTURE.parse().unwrap();
    assert_eq!((manifest.dialect(), manifest.number()), (Dialect::Modern, NumberKind::F64));
    let example =
        "Both are in **kilograms**:\n\n```basic\nprint grind(20)\n  # no heading\n```\n\nA finer grade takes longer.";
    let words = host_words(&manifest);
    assert_eq!(
        Vec::from_iter(words.iter().map(|word| (word.signature, word.doc, word.details))),
        [
            ("fee(sacks [, name$])", "What the miller keeps.", "Friends pay the same."),
            ("grind(grain [, grade])", "Grinds so much grain, and gives the flour.", example),
            ("log(text$ [, number])", "", ""),
            ("owner$", "", ""),
            ("run wheel for time minutes [then order]", "", ""),
            ("stop", "Lets the wheel run out.", ""),
        ]
    );
    let parameters = words.iter().map(|word| Vec::from_iter(word.parameters()).join(" "));
    assert_eq!(Vec::from_iter(parameters), ["sacks name$", "grain grade", "text$ number", "", "time order", ""]);
}

#[test]
fn an_engine_writes_what_the_fixture_has() {
    let written: Manifest = mill().manifest().unwrap().parse().unwrap();
    let fixture: Manifest = FIXTURE.parse().unwrap();
    let own: Vec<_> = host_words(&written).into_iter().filter(|word| host_words(&fixture).contains(word)).collect();
    assert_eq!(own, host_words(&fixture));
}

#[test]
fn a_check_by_the_manifest_agrees_with_the_engine() {
    let manifest: Manifest = mill().manifest().unwrap().parse().unwrap();
    for (script, is_sound) in [
        ("order = stop\nrun wheel for 5 minutes then order\nif order = stop then stop", true),
        ("log owner$, fee(grind(3), \"Kim\")", true),
        ("print fee()", false),
        ("print log(2)", false),
        ("owner$ = \"me\"", false),
    ] {
        let findings = Builder::<f64>::new().dialect(Dialect::Modern).host(&manifest).check(script);
        assert_eq!((findings.is_empty(), mill().compile(script).is_ok()), (is_sound, is_sound), "{script}");
    }
}

#[test]
fn version_1_is_written_wherever_it_says_all() {
    let engine = Engine::<i16>::new().function("half", |number: i16| number / 2).describe("half(whole)", "Halves.");
    let text = engine.manifest().unwrap();
    assert!(text.starts_with("ubasic-manifest 1\ndialect 4\nnumber 1\n"), "{text}");
    assert!(text.contains("\nword half:FNN\thalf(whole)\tHalves.\n"), "{text}");
}

#[test]
fn a_description_shows_in_mistakes_and_needs_its_word() {
    assert_eq!(mill().compile("print fee()").unwrap_err().help(), Some("write `fee(sacks [, name$])`"));
    let error = mill().describe("feee(sacks)", "").manifest().unwrap_err();
    assert_eq!(error.detail(), "`feee` is described, but not added");
}

#[test]
fn a_word_with_only_a_descriptor_gets_a_signature() {
    let words = "word a:FNN?SN*\nword b:P-\nword c:P-?LH\nword d:VNN\nword out:T-(C,N)=N\nword up by:T-N{and then V}";
    let manifest = format!("ubasic-manifest 1\ndialect 1\nnumber 1\nfeatures 0\n{words}\nend").parse().unwrap();
    assert_eq!(
        Vec::from_iter(host_words(&manifest).iter().map(|word| word.signature)),
        [
            "a(number [, text$] [, number]...)",
            "b",
            "c [handler] [, array()]",
            "d[index]",
            "out(letter, number) = number",
            "up by number [and then variable]"
        ]
    );
}

#[test]
fn the_lines_of_version_2_need_it_and_a_word() {
    for (version, lines, line) in [(1, "word a:FN\nvariant", 6), (2, "doc Early.", 5), (2, "word a:FN\nvariant 1", 6)] {
        let text = format!("ubasic-manifest {version}\ndialect 1\nnumber 1\nfeatures 0\n{lines}\nend");
        let complaint = text.parse::<Manifest>().unwrap_err().to_string();
        assert_eq!(complaint, format!("line {line}: expected `word` and a descriptor, or `end`"));
    }
}
