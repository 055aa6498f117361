//! Modern scripts that nest as deep as they may, and much deeper, on a small stack.

use std::thread;

use ubasic::{Builder, Dialect, Limits};

pub const STACK: usize = 256 << 10;

/// The start, what nests, the middle, and what closes each level.
const NESTINGS: &[[&str; 4]] = &[
    ["x = ", "(", "1", ")"],
    ["x = ", "-", "x", ""],
    ["x = ", "not ", "x", ""],
    ["x = ", "2 ^ -(", "x", ")"],
    ["x = ", "a(", "0", ")"],
    ["x = ", "f(", "0", ")"],
    ["x = ", "abs(", "x", ")"],
    ["x = ", "same(", "x", ")"],
    ["x = ", "same ", "x", ""],
    ["x = ", "max(1, ", "x", ")"],
    ["x = ", "x or x and x = x | x + x * (", "x", ")"],
    ["t$ = ", "\"a\" + mid$(", "t$", ", 1, 2)"],
    ["", "if x then ", "x = 1", ""],
    ["", "if x then\n", "x = 1", "\nend if"],
    ["", "while x\n", "x = 0", "\nwend"],
    ["", "do\n", "x = 0", "\nloop while x"],
    ["", "try\n", "x = 0", "\ncatch\nend try"],
    ["", "select case x\ncase 1\n", "x = 0", "\nend select"],
];

#[ubasic::basic_call]
fn same(number: f64) -> f64 {
    number
}

/// The number of its error.
fn compile([start, opening, middle, closing]: [&str; 4], depth: usize) -> Option<u8> {
    let nested = format!("{start}{}{middle}{}", opening.repeat(depth), closing.repeat(depth));
    let text = format!("dim x, t$, a(1)\nfunction f(n): return n: end function\n{nested}");
    let builder = Builder::<f64>::new().dialect(Dialect::Modern).limits(Limits::PC.nesting(u8::MAX));
    builder.compile(&text, &mut vec![0; 1 << 16]).err().map(|error| error.number())
}

/// If the stack overflows, the process ends.
pub fn assert_bounded() {
    let check = || {
        for &nesting in NESTINGS {
            let mut errors =
                [15, 18, 27, 36, 54, 55, 109, 110, 111, 113, 20_000].map(|depth| compile(nesting, depth)).to_vec();
            errors.dedup();
            assert_eq!(errors, [None, Some(26)], "{nesting:?}");
        }
    };
    thread::Builder::new().stack_size(STACK).spawn(check).expect("a thread starts").join().expect("all are bounded");
}
