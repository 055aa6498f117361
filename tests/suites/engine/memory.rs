//! Exact counts of what a thread allocates.

use std::{
    alloc::{GlobalAlloc, Layout, System},
    cell::Cell,
};

use ubasic::{Budget, Dialect, Limits, Status};
use ubasic_tests::hungry::{PIECES, repeated};

use crate::{Engine, Script, World, ran, world};

thread_local! {
    static LIVE_BYTES: Cell<isize> = const { Cell::new(0) };
    static PEAK_BYTES: Cell<isize> = const { Cell::new(0) };
    static ALLOCATIONS: Cell<usize> = const { Cell::new(0) };
}

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

// SAFETY: each call is passed on to the system's allocator as it is.
#[allow(unsafe_code)]
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        LIVE_BYTES.set(LIVE_BYTES.get() + layout.size().cast_signed());
        PEAK_BYTES.set(PEAK_BYTES.get().max(LIVE_BYTES.get()));
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        // SAFETY: as above.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        LIVE_BYTES.set(LIVE_BYTES.get() - layout.size().cast_signed());
        // SAFETY: as above.
        unsafe { System.dealloc(pointer, layout) }
    }
}

/// The bytes of one instance among 10,000, once each has been used.
fn bytes_each(dialect: Dialect, text: &str, used: impl Fn(&mut Script, &mut World)) -> isize {
    let (module, mut world) = (Engine::new().dialect(dialect).compile(text).unwrap(), world());
    let (before, mut all) = (LIVE_BYTES.get(), Vec::with_capacity(10_000));
    all.extend((0..10_000).map(|_| module.instantiate()));
    all.iter_mut().for_each(|script| used(script, &mut world));
    (LIVE_BYTES.get() - before) / 10_000
}

#[test]
fn an_idle_instance_takes_under_a_kibibyte() {
    let text = "dim health = 9, name$ = \"wolf\", marks(7)\nsub act(n)\ndim scratch(n)\nname$ += \"!\"\nend sub\nsub live\ndo: act 3: nap 5: loop\nend sub";
    let called = bytes_each(Dialect::Modern, text, |script, world| script.call(world, "act", (3000,)).unwrap());
    let paused = bytes_each(Dialect::Modern, text, |script, world| {
        script.start(world, "live", ()).unwrap();
        assert_eq!(script.resume(world, 100).unwrap(), Status::Sleeping { millis: 5 });
    });
    let classic =
        bytes_each(Dialect::Classic, "dim a(8): a$ = \"wolf\": b = 1", |script, world| script.run(world).unwrap());
    assert!([called, paused, classic].iter().all(|bytes| (100..1024).contains(bytes)), "{called} {paused} {classic}");
}

#[test]
#[cfg(target_pointer_width = "64")]
fn idle_instances_stay_as_small_as_documented() {
    let cases = [
        ("dim health = 100, armour = 2, hits = 0\nsub hit\nhits += 1: health -= armour\nend sub", 104, 124),
        ("dim health = 100, name$ = \"grey wolf\", wounds(7)\nsub hit\nwounds(3) = len(name$)\nend sub", 272, 200),
    ];
    for (text, reached, target) in cases {
        let bytes = bytes_each(Dialect::Modern, text, |script, world| script.call(world, "hit", ()).unwrap());
        assert!(bytes * 100 <= reached * 102, "{bytes} bytes, from {reached}; half of Rhai's is {target}");
    }
}

#[test]
fn a_formula_never_allocates() {
    let engine = Engine::new().value("mode$", "auto").function("half", |x: f64| x / 2.0);
    let formulas = ["x > 20.5 and not x = 3", "sqr(x) + rnd", "half(x) + spend(0)", "len(mode$ + str$(x))"]
        .map(|text| engine.formula(text, &["x"]).unwrap());
    let on_a_new_thread = move || {
        let (mut world, before) = (world(), ALLOCATIONS.get());
        assert!(formulas.iter().all(|formula| formula.eval::<bool>(&mut world, &[21.0]).unwrap()));
        ALLOCATIONS.get() - before
    };
    assert_eq!(std::thread::spawn(on_a_new_thread).join().unwrap(), 0);
}

#[test]
fn garbage_does_not_pile_up_from_call_to_call() {
    let (mut script, world) = (ran("dim last$, big(5000)\nsub keep(s$)\nlast$ = s$ + \"!\"\nend sub"), &mut world());
    let (before, text) = (LIVE_BYTES.get(), "x".repeat(1000));
    (0..5000).for_each(|_| script.call(world, "keep", (&text,)).unwrap());
    assert!(LIVE_BYTES.get() - before < 200_000);
}

/// The number of its error, if any, and the most bytes that it has held at once.
fn compilation(dialect: Dialect, text: &str, limit: usize) -> (Option<u8>, usize) {
    let (engine, before) = (Engine::new().dialect(dialect).limits(Limits::PC.compile_memory(limit)), LIVE_BYTES.get());
    PEAK_BYTES.set(before);
    let number = engine.compile(text).err().map(|error| error.number());
    (number, (PEAK_BYTES.get() - before).cast_unsigned())
}

#[test]
fn a_compilation_stays_within_its_memory() {
    const LIMIT: usize = 1 << 20;
    let mut worst = Vec::new();
    for (dialect, head, piece, tail) in PIECES {
        let mut most = 0;
        // The longest text that is let through is the one that comes closest.
        let refused_from = std::iter::successors(Some(64), |count| Some(count + count / 5)).find(|&count| {
            let (number, peak) = compilation(dialect, &repeated([head, piece, tail], count), LIMIT);
            most = most.max(peak);
            number == Some(16) || count > LIMIT
        });
        worst.extend((most > LIMIT || !(100..LIMIT).contains(&refused_from.unwrap())).then_some((
            piece,
            refused_from,
            most,
        )));
    }
    assert_eq!(worst, []);
}

#[test]
fn a_text_of_too_many_words_is_refused_before_it_is_parsed() {
    let (number, peak) = compilation(Dialect::Modern, &"x=1:".repeat(3_500_000), usize::MAX);
    assert!(number == Some(26) && peak < 200 << 20, "{number:?} {peak}");
}

#[test]
fn a_second_run_needs_no_more_memory_than_the_first() {
    for dim in ["dim a(5000000)", "dim a$(5000000)", "dim small(9), a(2235, 2235), b$ = \"b\""] {
        let mut script = crate::script(dim);
        script.set_budget(Budget::new().memory(41 << 20));
        (0..3).for_each(|_| script.run(&mut world()).unwrap());
    }
}
