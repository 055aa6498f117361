//! Expressions, conditions, and what can be written to.

mod conditions;
mod operators;
mod places;
mod strings;
mod targets;
mod types;
mod values;

pub(super) use conditions::Test;
pub(super) use operators::Reach;
pub(super) use places::{Base, Place};
pub(super) use targets::Target;
