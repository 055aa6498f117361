//! What the limits take of the lent memory.

use crate::{
    limits::Limits,
    number::Number,
    program::{Bookmark, streaming_memory},
    vm::memory_needed,
};

impl Limits {
    /// How much of the lent memory these limits take when a script with numbers `N` is compiled or
    /// loaded. The rest is for its code and arrays.
    pub const fn overhead<N: Number>(&self) -> usize {
        memory_needed::<N, usize>(self) + align_of::<N>() - 1
    }

    /// Like [`overhead`](Self::overhead), when a script is streamed. The rest is for its arrays.
    #[cfg(any(feature = "streaming", feature = "shell"))]
    pub const fn streaming_overhead<N: Number>(&self) -> usize {
        (memory_needed::<N, Bookmark>(self) + align_of::<N>() - 1).saturating_add(streaming_memory(self))
    }
}
