//! What the worker calls. Bytes go both ways through one buffer.

use std::cell::RefCell;

use crate::Playground;

thread_local! {
    static BUFFER: RefCell<Vec<u8>> = RefCell::default();
    static PLAYGROUND: RefCell<Playground> = RefCell::default();
}

// SAFETY: the linker provides this.
unsafe extern "C" {
    safe fn __wasm_call_ctors();
}

/// On WebAssembly the registry is filled by constructors, which nothing else runs.
#[unsafe(no_mangle)]
extern "C" fn start() {
    __wasm_call_ctors();
}

/// Makes the buffer so long, and gives its address.
#[unsafe(no_mangle)]
extern "C" fn buffer(len: usize) -> *mut u8 {
    BUFFER.with_borrow_mut(|buffer| {
        buffer.resize(len, 0);
        buffer.as_mut_ptr()
    })
}

/// Replaces the request in the buffer by its answer, and gives the length of that.
#[unsafe(no_mangle)]
extern "C" fn answer() -> usize {
    let answer = PLAYGROUND.with_borrow_mut(|playground| playground.answer(&BUFFER.take()));
    give(answer.expect("the page sends only what protocol.ts allows").to_string().into())
}

/// The same for the screen's pixels.
#[unsafe(no_mangle)]
extern "C" fn picture() -> usize {
    give(PLAYGROUND.with_borrow(Playground::picture))
}

fn give(bytes: Vec<u8>) -> usize {
    let len = bytes.len();
    BUFFER.set(bytes);
    len
}
