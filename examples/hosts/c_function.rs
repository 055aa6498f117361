//! A C function as a word.
#![allow(unsafe_code, reason = "declaring a foreign function is unsafe")]

// SAFETY: this is the signature in parity.c, and the function is defined for every argument.
#[ubasic::basic_call]
#[link(name = "parity", kind = "static")]
unsafe extern "C" {
    /// 1 if an odd number of bits is set.
    safe fn parity(word: u16) -> u8;
}

fn main() -> Result<(), ubasic::Error> {
    ubasic::run("for i = 0 to 7 : print parity(i); : next : print")
}
