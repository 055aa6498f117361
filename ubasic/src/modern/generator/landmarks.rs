//! The places in a main program that let a reload go on in the middle of a block.

use alloc::vec::Vec;

/// Each list is in the order of the code.
#[derive(Clone, Default)]
pub(crate) struct Landmarks {
    pub loops: Vec<ForLoop>,
    /// Where a `case` starts, and where its `select` does. Between the two, a register holds the subject.
    pub cases: Vec<[usize; 2]>,
}

/// One that stands outside all blocks.
#[derive(Clone)]
#[cfg_attr(not(engine), allow(dead_code))]
pub(crate) struct ForLoop {
    pub start: usize,
    pub body: usize,
    pub foot: usize,
    /// The slots of its limit and its step.
    pub held: [Option<usize>; 2],
}
