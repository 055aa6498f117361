//! Native code must change nothing but the speed.

mod conformance;
mod coverage;
mod generated;
mod hosts;
mod loops;
