use std::sync::{
    Arc,
    atomic::{AtomicI32, Ordering},
};

use ubasic::{Builder, Dialect, Error, FromBasic, IntoBasic, Letter, basic_call};

use crate::{Engine, World, capture, said, script, world};

#[derive(Clone, Copy, Debug, PartialEq, FromBasic, IntoBasic)]
enum Heading {
    North,
    SouthWest = 5,
    #[basic(name = "halted")]
    Stop,
}

#[derive(IntoBasic)]
#[basic(prefix = "sky_")]
enum Sky {
    UVStorm = -2,
}

#[derive(Debug, PartialEq, FromBasic, IntoBasic)]
struct Metres(f64);

#[derive(Debug, PartialEq, FromBasic, IntoBasic)]
struct Tag {
    text: String,
}

#[basic_call]
fn turned(heading: Heading) -> Heading {
    if heading == Heading::North { Heading::SouthWest } else { Heading::Stop }
}

#[basic_call]
fn sky() -> Sky {
    Sky::UVStorm
}

#[basic_call(name = "tagged$")]
fn tagged(tag: Tag, length: Metres) -> Tag {
    Tag { text: format!("{}:{}", tag.text, length.0) }
}

#[basic_call(name = "mixed$")]
fn mixed(owned: String, bytes: &[u8], letter: char, more: Option<&[u8]>) -> String {
    format!("{owned}{bytes:?}{letter}{more:?}")
}

#[basic_call(name = "wide$")]
fn wide(count: usize) -> String {
    "w".repeat(count)
}

#[basic_call(group = "shop")]
impl World {
    fn rich() -> Self {
        Self { gold: 100, ..Self::default() }
    }

    #[basic_call(skip)]
    fn cheat(&mut self, _: &Self) {}

    #[basic_call]
    fn rate() -> i32 {
        3
    }

    #[basic_var(set = set_purse)]
    fn purse(&self) -> i64 {
        self.gold
    }

    fn set_purse(&mut self, gold: i64) {
        self.gold = gold;
    }

    #[basic_statement(syntax = "give {amount} to {person}")]
    fn give(&mut self, amount: i64, person: &str) {
        self.log.push(format!("{amount} for {person}"));
    }
}

/// Another state has a method of the same name, and one that is a keyword.
struct Rival;

#[basic_call]
impl Rival {
    fn spend(&self) {}
    fn next(&self) {}
    fn brag(&self) {}
}

fn printed(engine: &Engine, text: &str) -> String {
    let mut script = engine.compile(text).unwrap().instantiate();
    let printed = capture(&mut script);
    let error = script.run(&mut world()).err().map(|error| error.message().to_string());
    printed() + &error.unwrap_or_default()
}

#[test]
fn methods_are_words_unless_they_are_skipped() -> Result<(), Error> {
    let (engine, mut world) = (Engine::new().groups(&["shop"]), World::rich());
    world.cheat(&World::rich());
    engine.compile("purse = purse + rate()\ngive spend(1) to \"Bo\"")?.instantiate().run(&mut world)?;
    assert_eq!((world.gold, world.log), (102, vec!["102 for Bo".to_owned()]));
    for unknown in ["cheat", "set_purse 1", "rich"] {
        assert_eq!(engine.compile(unknown).unwrap_err().number(), 5, "{unknown}");
    }
    assert_eq!(Engine::new().compile("x = rate()").unwrap_err().number(), 6);
    assert_eq!(engine.compile("brag").unwrap_err().number(), 36);
    Ok(())
}

#[test]
fn derived_types_convert_and_variants_are_constants() -> Result<(), Error> {
    let text = "print north; south_west; halted; turned(north) = south_west; sky() = sky_uv_storm; tagged$(\"a\", 1.5)\nx = turned(2)";
    assert_eq!(printed(&Engine::new(), text), "05611a:1.5\nvalue out of range: 2 is no `Heading`");
    assert_eq!(Engine::new().compile("north = 1").unwrap_err().number(), 37);
    let mut script = script("function same(x)\nreturn x\nend function");
    assert_eq!(script.call::<Heading>(&mut world(), "same", (Heading::Stop,))?, Heading::Stop);
    assert_eq!(script.call::<Metres>(&mut world(), "same", (Metres(0.5),))?, Metres(0.5));
    let listed = Builder::<i32>::new().words().filter(|word| word.signature == "north").count();
    assert_eq!(listed, 1);
    Ok(())
}

#[test]
fn strings_bytes_and_characters_are_parameters() {
    let text =
        "print mixed$(\"ä\", chr$(255), \"€\"); mixed$(\"\", \"\", \"x\", \"A\")\nprint mixed$(\"\", \"\", \"xy\")";
    assert_eq!(
        printed(&Engine::new(), text),
        "ä[255]€None[]xSome([65])\nvalue out of range: \"xy\" is not one character"
    );
}

#[test]
fn a_words_long_string_gets_room() {
    assert_eq!(
        printed(&Engine::new(), "a$ = \"kept\"\nprint len(wide$(3000000)); a$\na$ = wide$(20000000)"),
        "3000000kept\nstring too long"
    );
    assert_eq!(
        printed(&Engine::new().dialect(Dialect::Classic), "print len(wide$(9))\na$ = wide$(5000)"),
        "9\nstring too long"
    );
}

#[test]
fn closures_take_what_words_take() {
    let suffix = String::from("!");
    let engine = Engine::new()
        .function("Shout$", move |text: &str, times: Option<usize>| text.repeat(times.unwrap_or(1)) + &suffix)
        .function("earn", |world: &mut World, amount: i64| world.gold += amount)
        .function("wealth", |world: &mut World| world.gold)
        .function("odd", |bytes: &[u8], port: Letter, heading: Heading| {
            bytes.len() + usize::from(port.0) + heading as usize
        })
        .function("parsed", |text: String| text.parse::<f64>());
    let text =
        "earn 4: earn(1)\nprint shout$(\"a\"); shout$(\"b\", 2); wealth(); odd(\"xy\", a, halted)\nx = parsed(\"?\")";
    assert_eq!(printed(&engine, text), "a!bb!5105\nhost function failed: invalid float literal");
    assert_eq!(engine.compile("x$ = shout$()").unwrap_err().help(), Some("write `shout$(text$ [, number])`"));
    assert_eq!(printed(&engine.dialect(Dialect::Classic), "earn 2: print call(\"wealth\"); shout$(\"c\")"), "2c!\n");
}

#[test]
fn an_added_word_belongs_to_one_engine_and_replaces_others() {
    let first = Engine::new().function("spend", |_: f64| -1).value("level", 1);
    let second = first.clone().value("LEVEL", 2);
    assert_eq!([printed(&first, "print spend(9); level"), printed(&second, "print level")], ["-11\n", "2\n"]);
    assert_eq!(Engine::new().compile("print level").unwrap_err().number(), 20);
    assert_eq!(printed(&Engine::new(), "print spend(0)"), "0\n");
}

#[test]
fn values_are_constants_lists_or_shared() {
    let speed = Arc::new(AtomicI32::new(4));
    let engine =
        Engine::new().value("speed", speed.clone()).value("user$", String::from("Kim")).value("prices", vec![1.5, 2.5]);
    assert_eq!(
        printed(&engine, "speed += 1\nprint user$; prices(1)\nprint prices(2)"),
        "Kim2.5\nindex outside the array"
    );
    assert_eq!((speed.load(Ordering::Relaxed), engine.compile("user$ = \"\"").unwrap_err().number()), (5, 37));
}

#[test]
fn a_bad_name_is_an_error_of_each_compilation() {
    for name in ["", "two words", "9lives", "ä", "a:b", "a$b"] {
        assert_eq!(
            said(Engine::new().value(name, 1).compile("")),
            format!("1: syntax error: the host's word `{name}` has no BASIC name")
        );
    }
    let clash = "35: name clash: `if` is a keyword of the modern dialect; register the word at ";
    assert!(said(Engine::new().function("if", || 1).formula("1", &[])).starts_with(clash));
}

#[test]
fn a_panic_is_an_error_that_no_script_catches() -> Result<(), Error> {
    let module = Engine::new()
        .compile("dim kept$\nsub go(boom)\nkept$ += \"x\"\ntry\nif boom then explode\ncatch\nend try\nend sub")?;
    let ([mut first, mut second], world) = ([module.instantiate(), module.instantiate()], &mut world());
    second.start(world, "go", (0,))?;
    assert_eq!(
        said(first.call::<()>(world, "go", (1,))),
        "30: host function failed: `explode` has panicked: the fuse was short"
    );
    second.resume(world, 100)?;
    first.call::<()>(world, "go", (0,))?;
    assert_eq!([first.get::<String>("kept$")?, second.get("kept$")?], ["xx", "x"]);
    Ok(())
}
