//! What editors and `ubasic fmt` are built on.

mod manifests;
