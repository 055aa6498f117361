//! Draws the VM's random numbers.

use cranelift_codegen::ir::{
    InstBuilder, Value,
    condcodes::IntCC,
    types::{F32, I32, I64},
};
use ubasic::__private::backend::{Place, RANDOM_MODULUS, RANDOM_MULTIPLIER, Relation};

use super::Emitter;
use crate::graph::Field;

const DRAWN_BITS: u32 = RANDOM_MODULUS.count_ones();

impl Emitter<'_> {
    pub fn random(&mut self, to: Place, highest: Option<Place>) {
        self.drop_work();
        let state = self.field(Field::Random);
        let is_lent = self.compare_to(IntCC::NotEqual, state, 0);
        self.guard(is_lent);
        let number = match highest {
            Some(highest) => self.draw_up_to(highest),
            None => self.draw_fraction(),
        };
        self.set_number(to, number);
    }

    fn draw_up_to(&mut self, highest: Place) -> Value {
        let highest = self.number(highest);
        let word = self.rounded(highest);
        let back = self.number_of(word);
        let is_fit = [
            self.compare_to(IntCC::UnsignedLessThan, word, RANDOM_MODULUS as usize),
            self.holds(Relation::Equal, back, highest),
        ];
        is_fit.into_iter().for_each(|condition| self.guard(condition));
        let (drawn, count) = (self.following(), self.plus(word, 1));
        // The VM may draw again if it is among the last values.
        let past = self.cursor().ins().iadd(drawn, count);
        let is_kept = self.compare_to(IntCC::UnsignedLessThan, past, RANDOM_MODULUS as usize);
        self.guard(is_kept);
        self.set_field(Field::Random, drawn);
        let mut cursor = self.cursor();
        let [drawn, count] = [drawn, count].map(|word| cursor.ins().ireduce(I32, word));
        let rest = cursor.ins().urem(drawn, count);
        let rest = cursor.ins().uextend(I64, rest);
        self.float_of(rest, DRAWN_BITS)
    }

    fn draw_fraction(&mut self) -> Value {
        let (low, high, kind) = (self.draw(), self.draw(), self.number_kind());
        let digits = if kind == F32 { f32::MANTISSA_DIGITS } else { f64::MANTISSA_DIGITS };
        let (unit, mut cursor) = (((1u64 << digits) as f64).recip(), self.cursor());
        let high = cursor.ins().ishl_imm_u(high, i64::from(DRAWN_BITS));
        let both = cursor.ins().bor(high, low);
        let whole = cursor.ins().ushr_imm_u(both, i64::from(2 * DRAWN_BITS - digits));
        let whole = cursor.ins().fcvt_from_sint(kind, whole);
        let unit = if kind == F32 { cursor.ins().f32const(unit as f32) } else { cursor.ins().f64const(unit) };
        cursor.ins().fmul(whole, unit)
    }

    fn draw(&mut self) -> Value {
        let next = self.following();
        self.set_field(Field::Random, next);
        next
    }

    /// The generator's next state. 2^31 leaves a remainder of 1, so the high bits of the product are added to the low ones.
    fn following(&mut self) -> Value {
        let (state, modulus) = (self.field(Field::Random), self.word(RANDOM_MODULUS as usize));
        let mut cursor = self.cursor();
        let product = cursor.ins().imul_imm_u(state, i64::from(RANDOM_MULTIPLIER));
        let (low, high) =
            (cursor.ins().band(product, modulus), cursor.ins().ushr_imm_u(product, i64::from(DRAWN_BITS)));
        let sum = cursor.ins().iadd(low, high);
        let reduced = cursor.ins().isub(sum, modulus);
        cursor.ins().umin(sum, reduced)
    }
}
