//! Prints the most machine stack that running a script takes, in bytes, compiled, streamed, as an image, and as a
//! modern image. It also compiles the deepest modern scripts on a small stack.

mod nesting;

use std::{
    hint::black_box,
    sync::atomic::{AtomicUsize, Ordering},
};

use ubasic::{Builder, Error, ErrorKind, Interpreter, LineTable, Program, Source, Status, basic_call};

/// Long runs of cheap instructions come before each look at the stack.
const SCRIPT: &str = r#"
    dim v(10) : on err gosub 20
    for i = 1 to 300
        for j = 1 to i : s = s + j * 2 : v(j % 10) = s / 3 : gosub 10 : next
        if i > 1 and s <> 0 then s = look(s) + len(a$ + "x") + (1 / (i & 15))
    next
    end
    10 return
    20 e = e + 1 : return"#;

const MODERN: &str = r#"option modern
    dim v(10)
    function f(n): return n * 2: end function
    for i = 1 to 300
        for j = 1 to i: s += f(j): v(j mod 10) = s / 3: a$ = mid$("abc", 2): next
        try: s = look(s) + len(a$ + "x") + 1 / (i & 15): catch: e += 1: end try
    next
    print e"#;

static LOWEST: AtomicUsize = AtomicUsize::new(usize::MAX);

#[inline(never)]
fn stack_pointer() -> usize {
    let local = 0u8;
    std::ptr::from_ref(black_box(&local)).addr()
}

#[basic_call]
fn look(number: i32) -> i32 {
    LOWEST.fetch_min(stack_pointer(), Ordering::Relaxed);
    number
}

/// Looks at the stack at each byte, and so sees the compiler's use too.
struct Watched<'a>(&'a [u8]);

impl Source for Watched<'_> {
    fn byte(&mut self, offset: usize) -> Result<u8, ErrorKind> {
        look(0);
        self.0.byte(offset)
    }
}

#[inline(never)]
fn finish(script: &mut Interpreter<'_, i32, impl Program>) -> Result<(), Error> {
    assert_eq!(script.run(&mut Vec::new(), usize::MAX)?, Status::Finished);
    assert_eq!(script.variable('e'), Some(18));
    Ok(())
}

#[inline(never)]
fn compiled(memory: &mut [u8]) -> Result<(), Error> {
    finish(&mut Builder::new().compile(Watched(SCRIPT.as_bytes()), memory)?)
}

#[inline(never)]
fn streamed(memory: &mut [u8]) -> Result<(), Error> {
    finish(&mut Builder::new().stream(Watched(SCRIPT.as_bytes()), memory)?)
}

#[inline(never)]
fn loaded(image: &[u8], memory: &mut [u8]) -> Result<(), Error> {
    finish(&mut Builder::new().load(Watched(image), memory)?)
}

/// Only an image in memory gets the threaded loop.
#[inline(never)]
fn modern(image: &[u8], memory: &mut [u8]) -> Result<(), Error> {
    let mut output = Vec::new();
    Builder::<i32>::new().load(image, memory)?.run(&mut output, usize::MAX)?;
    assert_eq!(output, b"18\n");
    Ok(())
}

fn depth(run: impl FnOnce() -> Result<(), Error>) -> Result<usize, Error> {
    LOWEST.store(usize::MAX, Ordering::Relaxed);
    let top = stack_pointer();
    run().map(|()| top - LOWEST.load(Ordering::Relaxed))
}

fn main() -> Result<(), Error> {
    let (memory, mut image) = (&mut vec![0; 1 << 16], Vec::new());
    Builder::<i32>::new().write_image(SCRIPT, memory, LineTable::Keep, &mut image)?;
    let mut framed = Vec::new();
    Builder::<i32>::new().write_image(MODERN, memory, LineTable::Keep, &mut framed)?;
    nesting::assert_bounded();
    let depths = [
        depth(|| compiled(memory))?,
        depth(|| streamed(memory))?,
        depth(|| loaded(&image, memory))?,
        depth(|| modern(&framed, memory))?,
    ];
    println!("{}", depths.map(|depth| depth.to_string()).join(" "));
    Ok(())
}
