//! The modern shell in a small heap. An allocation that fails, and is not checked, ends this whole suite.

use std::{
    alloc::{GlobalAlloc, Layout, System},
    cell::Cell,
};

use ubasic::{Builder, Dialect, ErrorKind, Status, shell::ShellHost, store::Store};
use ubasic_tests::hungry::{PIECES, repeated};

thread_local! {
    static FREE: Cell<isize> = const { Cell::new(isize::MAX / 2) };
}

struct Small;

#[global_allocator]
static ALLOCATOR: Small = Small;

// SAFETY: each call is refused, or passed on to the system's allocator as it is.
#[allow(unsafe_code)]
unsafe impl GlobalAlloc for Small {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        if layout.size().cast_signed() > FREE.get() {
            return std::ptr::null_mut();
        }
        FREE.set(FREE.get() - layout.size().cast_signed());
        // SAFETY: as above.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        FREE.set(FREE.get() + layout.size().cast_signed());
        // SAFETY: as above.
        unsafe { System.dealloc(pointer, layout) }
    }
}

pub fn with_heap<T>(bytes: usize, work: impl FnOnce() -> T) -> T {
    let (usual, result) = (FREE.replace(bytes.cast_signed()), work());
    FREE.set(usual);
    result
}

/// Each file that it includes has the same text.
struct Computer(String);

impl ShellHost for Computer {
    type Store = dyn Store;

    fn store(&mut self) -> Result<&mut Self::Store, ErrorKind> {
        Err(ErrorKind::NoDevice)
    }

    fn load_subprogram(&mut self, _: &[u8], buffer: &mut [u8]) -> Result<usize, ErrorKind> {
        buffer[..self.0.len()].copy_from_slice(self.0.as_bytes());
        Ok(self.0.len())
    }
}

/// Whether the heap has been enough for `run`. Other lines are typed too, and must leave the program as it is.
fn fits(program: &str, library: &str, heap: usize) -> bool {
    let (mut computer, mut text) = (Computer(library.to_owned()), vec![0; program.len() + library.len() + 200]);
    let mut memory = vec![0; 1 << 16];
    let builder = Builder::<f64>::with_state(&mut computer).dialect(Dialect::Modern);
    let mut shell = builder.shell(&mut text, &mut memory).unwrap();
    shell.set_program(program.as_bytes()).unwrap();
    let outcomes = with_heap(heap, || {
        ["run", "zz = 1", "help s1", "if zz then", "end if", "cont", "run"].map(|line| {
            let mut output = [0; 64];
            let entered = shell.enter(line.as_bytes(), &mut output.as_mut_slice());
            let mut run = || shell.run(&mut output.as_mut_slice(), 500);
            let outcome = entered.and_then(|()| run()).map_err(|error| error.kind());
            if outcome.is_ok_and(|status| status != Status::Finished) && shell.interrupt() {
                while shell.run(&mut output.as_mut_slice(), 1) == Ok(Status::Running) {}
            }
            outcome
        })
    });
    assert_eq!(shell.program().trim_ascii(), program.as_bytes().trim_ascii());
    outcomes[0] != Err(ErrorKind::OutOfMemory)
}

/// Of about 25 bytes and nine tokens a line.
pub fn usual_program(lines: usize) -> String {
    let procedure = "function f#(a, b)\n  if a > b then return a - b\n  total += a * 2\n  return total\nend function\n\
        level = f#(level, #) + 1\nfor i = 1 to 3\n  if level > i then total = 0\nnext\nlabel$ = \"step # of all\"\n";
    repeated(["dim total, level, label$\n", procedure, ""], lines / 10 + 1)
}

#[test]
fn a_heap_that_is_too_small_is_an_error_whatever_the_text() {
    let shapes = PIECES.iter().filter(|piece| piece.0 == Dialect::Modern);
    let texts = shapes.flat_map(|&(_, head, piece, tail)| [35, 130].map(|count| repeated([head, piece, tail], count)));
    for text in texts.chain([usual_program(30), usual_program(130)]) {
        for (program, library) in [(&text[..], ""), ("include \"lib\"", &text)] {
            let mut heaps = std::iter::successors(Some(4000), |heap| Some(heap + heap / 40 + 500));
            let enough = heaps.find(|&heap| fits(program, library, heap)).unwrap();
            assert!(enough > 4000 && enough < 1 << 20, "{text} needs {enough}");
            fits(program, library, enough + enough / 8);
        }
    }
}

#[test]
fn a_usual_program_is_not_refused_long_before_the_heap_is_full() {
    // The bound that holds for any text would be over 400,000 bytes.
    assert!(fits(&usual_program(100), "", 135_000));
}

#[test]
fn the_lent_memory_must_have_room_for_a_typed_line() {
    for (kibibytes, wanted) in [(16, Err(ErrorKind::OutOfMemory)), (18, Ok(()))] {
        let (mut computer, mut text, mut memory) = (Computer(String::new()), [0; 200], vec![0; kibibytes << 10]);
        let builder = Builder::<f64>::with_state(&mut computer).dialect(Dialect::Modern);
        let entered = builder.shell(&mut text, &mut memory).unwrap().enter(b"print 1", &mut Vec::new());
        assert_eq!(entered.map_err(|error| error.kind()), wanted);
    }
}
