//! Variables and elements that are about to be written.

use crate::{
    bytecode::{Builtin, Op},
    compiler::{Compiler, Event, Operand, Token},
    feature::{Feature, Gated, gated},
    number::Scalar,
    source::Source,
};

/// A variable or an array element that is about to be written.
#[derive(Clone, Copy)]
pub(crate) struct Target {
    pub variable: u8,
    /// The register of an element's index, or `NO_INDEX`.
    pub index: u8,
    /// What is added to that register.
    pub offset: gated!(i8, "fast"),
}

impl Target {
    const NO_INDEX: u8 = u8::MAX;

    pub fn plain(variable: u8) -> Self {
        Self { variable, index: Self::NO_INDEX, offset: Gated::new(0) }
    }

    pub fn is_element(self) -> bool {
        Feature::Arrays.is_on() && self.index != Self::NO_INDEX
    }
}

impl<N: Scalar, S: Source> Compiler<'_, N, S> {
    pub fn target(&mut self) -> Target {
        let variable = self.variable();
        if self.lexer.token != Token::OPEN || !self.allows(Feature::Arrays) {
            return Target::plain(variable);
        }
        self.observe(Event::ArrayUsed(variable));
        self.parenthesized();
        let offset = Gated::new(self.split_offset());
        Target { variable, index: self.in_register(), offset }
    }

    /// Writes the value to `target`.
    pub fn assign(&mut self, target: Target) {
        if target.is_element() {
            self.emit_access(Op::STORE, target.index, target.variable, target.offset.get().unwrap_or(0));
        } else {
            self.move_to(target.variable);
        }
    }

    /// Takes a variable, and assigns it what a builtin leaves in `home`.
    pub fn receive(&mut self, builtin: Builtin, home: u8, b: u8) {
        let target = self.target();
        self.emit_builtin(builtin, home, b);
        self.value = Operand(home);
        self.assign(target);
    }
}
