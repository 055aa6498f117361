//! Floats that are known to be whole, and so have an integer beside them. Cranelift drops whichever of the two is not used.
//!
//! They start as constants, as results of the operators for whole numbers, and as the counters of loops. Only those last are
//! a guess.

use cranelift_codegen::ir::{
    InstBuilder, Value,
    condcodes::{FloatCC, IntCC},
    types::{F64, I32, I64},
};
use ubasic::__private::backend::{Operator, Place};

use super::{Emitter, in_context};

/// The size of a counter.
pub const COUNTER_BITS: u32 = 31;
/// Up to this size, floats compute as integers do.
const EXACT_BITS: u32 = 52;

#[derive(Clone, Copy)]
pub struct Whole {
    pub word: Value,
    /// It is at least the negative of this power of two, and below the positive.
    pub bits: u32,
    pub may_be_minus_zero: bool,
}

impl Emitter<'_> {
    pub fn whole(&mut self, float: Value) -> Option<Whole> {
        if self.kind_of(float) != F64 || !self.shape.has_frames {
            return None;
        }
        let Some(value) = self.known_value(float) else { return self.wholes.get(&float).copied() };
        let integer = i64::from(value as i32);
        ((integer as f64).to_bits() == value.to_bits()).then(|| Whole {
            word: self.word(integer as usize),
            bits: i64::BITS - (integer ^ integer >> 63).leading_zeros(),
            may_be_minus_zero: false,
        })
    }

    pub fn float_of(&mut self, word: Value, bits: u32) -> Value {
        let float = self.number_of(word);
        self.wholes.extend((bits <= EXACT_BITS).then_some((float, Whole { word, bits, may_be_minus_zero: false })));
        float
    }

    /// Gives `result` its integer if both operands have one, and tells whether it has.
    pub fn follow(&mut self, operator: Operator, left: Value, right: Value, result: Value) -> bool {
        let (Some(left), Some(right)) = (self.whole(left), self.whole(right)) else { return false };
        let (bits_of_sum, mut cursor) = (left.bits.max(right.bits) + 1, self.cursor());
        let (word, bits, may_be_minus_zero) = match operator {
            Operator::Add => (
                cursor.ins().iadd(left.word, right.word),
                bits_of_sum,
                left.may_be_minus_zero && right.may_be_minus_zero,
            ),
            Operator::Subtract => (cursor.ins().isub(left.word, right.word), bits_of_sum, left.may_be_minus_zero),
            Operator::Multiply => (cursor.ins().imul(left.word, right.word), left.bits + right.bits + 1, true),
            _ => return false,
        };
        self.wholes.extend((bits <= EXACT_BITS).then_some((result, Whole { word, bits, may_be_minus_zero })));
        bits <= EXACT_BITS
    }

    /// The size of what an operator for whole numbers makes of two floats.
    pub fn bits_of_result(&mut self, operator: Operator, left: Value, right: Value) -> u32 {
        let is_mask = self.known_value(right).is_some_and(|mask| mask >= 0.0);
        let [left, right] = [left, right].map(|float| self.whole(float).map_or(i64::BITS, |whole| whole.bits));
        match operator {
            Operator::And if is_mask => right,
            Operator::And | Operator::Or | Operator::Xor => left.max(right),
            Operator::Remainder => left.min(right),
            Operator::ShiftRight => left,
            Operator::WholeDivide => left + 1,
            _ => i64::BITS,
        }
    }

    /// The integer for the counter in `place`, of at most `most_bits`. It is guessed at `address` that there is one.
    pub fn counter(&mut self, place: Place, most_bits: u32, address: usize) -> Value {
        let float = self.content(place);
        let word = match self.whole(float).filter(|whole| !whole.may_be_minus_zero) {
            Some(whole) if whole.bits <= most_bits => return whole.word,
            Some(whole) => whole.word,
            None => {
                let word = self.rounded(float);
                let back = self.number_of(word);
                let [float, back] = [float, back].map(|float| self.recast(float, I64));
                let is_whole = self.cursor().ins().icmp(IntCC::Equal, float, back);
                self.guess(is_whole, address);
                word
            }
        };
        self.guess_small(word, address);
        word
    }

    pub fn guess_small(&mut self, word: Value, address: usize) {
        let low = self.cursor().ins().ireduce(I32, word);
        let extended = self.cursor().ins().sextend(I64, low);
        let is_small = self.cursor().ins().icmp(IntCC::Equal, word, extended);
        self.guess(is_small, address);
    }

    /// A guard whose failing the next compilation is to know of.
    pub fn guess(&mut self, condition: Value, address: usize) {
        let (exit, wrong) = (self.restart_block(), self.fork_off(condition));
        let right = std::mem::replace(&mut self.path, wrong);
        let address = self.word(address);
        self.store(self.context, in_context!(ending.misjudged), address);
        self.jump(exit, &[]);
        self.path = right;
    }

    /// The last counter that is within `limit`, for a loop that goes up or down.
    pub fn last_within(&mut self, limit: Value, is_down: bool) -> Value {
        if let Some(whole) = self.whole(limit).filter(|whole| whole.bits <= COUNTER_BITS) {
            return whole.word;
        }
        let [furthest, none] = if is_down { [i32::MIN.into(), i64::MAX] } else { [i32::MAX.into(), i64::MIN] };
        let ([furthest, none], mut cursor) = ([furthest, none].map(|word| self.word(word as usize)), self.cursor());
        let whole = if is_down { cursor.ins().ceil(limit) } else { cursor.ins().floor(limit) };
        let (last, is_number) =
            (cursor.ins().fcvt_to_sint_sat(I64, whole), cursor.ins().fcmp(FloatCC::Ordered, limit, limit));
        let last = if is_down { cursor.ins().smax(last, furthest) } else { cursor.ins().smin(last, furthest) };
        cursor.ins().select(is_number, last, none)
    }
}
