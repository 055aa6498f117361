//! A run as plain numbers and addresses.

/// Bytes that a run lends.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Span {
    pub start: *mut u8,
    pub len: usize,
}

impl Span {
    #[inline]
    pub(crate) fn of<T>(items: &mut [T]) -> Self {
        Self { start: items.as_mut_ptr().cast(), len: size_of_val(items) }
    }

    /// One that is only read, or that is of cells.
    #[inline]
    pub(crate) fn shared<T>(items: &[T]) -> Self {
        Self { start: items.as_ptr().cast_mut().cast(), len: size_of_val(items) }
    }
}

impl Default for Span {
    #[inline]
    fn default() -> Self {
        Self::of::<u64>(&mut [])
    }
}

/// A backend changes the numbers and what is in the spans, but for `reach` and `bounds`.
#[derive(Default)]
#[repr(C)]
pub struct State {
    pub address: usize,
    /// The slot at which the running frame starts.
    pub base: usize,
    /// Beside `address`, the two would be copied with one wide load, which has to wait for the stores before it.
    pub fuel: usize,
    pub calls_left: usize,
    /// Bytes of bulk work that fuel has not yet paid for.
    pub work: usize,
    /// The last random number, or 0 if the run has no generator at hand.
    pub random: usize,
    /// Where the top item of each stack starts. They grow downwards.
    pub loops_top: usize,
    pub calls_top: usize,
    /// How many slots there must be from a frame's base on.
    pub reach: usize,
    /// The numbers of flat code, or the slots of the globals and of all frames.
    pub registers: Span,
    /// Those of flat code's arrays, or the heap.
    pub elements: Span,
    /// Array `n` of flat code has the elements from word `n` up to word `n + 1`.
    pub bounds: Span,
    pub loops: Span,
    pub calls: Span,
}

/// An open loop, in bytes. It starts with the byte of its variable.
#[derive(Clone, Copy)]
pub struct LoopLayout {
    pub size: usize,
    pub limit: usize,
    pub step: usize,
    pub body: usize,
    /// Stands for the variable of a `do`.
    pub do_loop: u8,
}

/// An open subroutine, in bytes.
#[derive(Clone, Copy)]
pub struct CallLayout {
    pub size: usize,
    pub caller: usize,
    /// The top of the stack of loops at the call; or the base, in code with frames.
    pub loops: usize,
    /// A byte, which is `by_script` for a `gosub`.
    pub started: usize,
    pub by_script: u8,
}

/// Where strings and arrays are, in slots.
#[derive(Clone, Copy)]
pub struct HeapLayout {
    /// What handles count down from.
    pub first_handle: usize,
    /// How far before its content a block is described: by its capacity, and below that by its kind.
    pub head: usize,
    pub kind_bits: u32,
    /// The kind of a string that can grow in place.
    pub growing_string: usize,
    /// In bytes.
    pub longest_string: usize,
}
