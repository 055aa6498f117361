//! The script's numbers and operators.

use cranelift_codegen::ir::{
    InstBuilder, Type, Value,
    condcodes::{FloatCC, IntCC},
    immediates::{Ieee32, Ieee64},
    types::{F32, F64, I8, I16, I32, I64},
};
use ubasic::__private::backend::{NumberKind, Operand, Operator, Place, Relation};

use super::{Emitter, in_context};
use crate::native;

/// Floats near this one are 1 apart, so adding it rounds, and leaves a whole number in the low bits.
const ROUNDER: f64 = (3u64 << 51) as f64;

impl Emitter<'_> {
    pub fn number_kind(&self) -> Type {
        match self.shape.numbers.kind {
            NumberKind::I16 => I16,
            NumberKind::I32 => I32,
            NumberKind::F32 => F32,
            NumberKind::F64 => F64,
            _ => I64,
        }
    }

    pub fn constant(&mut self, bits: u64) -> Value {
        let number = match self.number_kind() {
            F32 => self.cursor().ins().f32const(Ieee32::with_bits(bits as u32)),
            F64 => self.cursor().ins().f64const(Ieee64::with_bits(bits)),
            kind => self.cursor().ins().iconst(kind, (bits & u64::MAX >> (64 - kind.bits())).cast_signed()),
        };
        self.constants.insert(number, bits);
        number
    }

    pub fn small(&mut self, number: i16) -> Value {
        self.constant((self.shape.numbers.from_short)(number))
    }

    /// What the bits of a number stand for, or nearly.
    pub fn value_of(&self, bits: u64) -> f64 {
        match self.number_kind() {
            F32 => f32::from_bits(bits as u32).into(),
            F64 => f64::from_bits(bits),
            kind => (bits.cast_signed() << (64 - kind.bits()) >> (64 - kind.bits())) as f64,
        }
    }

    pub fn known_value(&self, number: Value) -> Option<f64> {
        self.constants.get(&number).map(|&bits| self.value_of(bits))
    }

    pub fn number(&mut self, place: Place) -> Value {
        let content = self.content(place);
        match self.constants.get(&content) {
            Some(&bits) => self.constant(bits),
            None => self.number_in(content),
        }
    }

    pub fn number_in(&mut self, content: Value) -> Value {
        let kind = self.number_kind();
        let is_narrower = kind.bits() < self.kind_of(content).bits();
        let bits = if is_narrower { self.cursor().ins().ireduce(kind.as_int(), content) } else { content };
        self.recast(bits, kind)
    }

    /// As a word, with zeros above them.
    pub fn bits_of(&mut self, number: Value) -> Value {
        let bits = self.recast(number, self.number_kind().as_int());
        if self.kind_of(bits) == I64 { bits } else { self.cursor().ins().uextend(I64, bits) }
    }

    pub fn operand(&mut self, operand: Operand) -> Value {
        match operand {
            Operand::Place(place) => self.number(place),
            Operand::Constant(bits) => self.constant(bits),
        }
    }

    pub fn set_number(&mut self, place: Place, number: Value) {
        let content = if self.shape.has_frames && self.number_kind() != F64 { self.bits_of(number) } else { number };
        self.constants.extend(self.constants.get(&number).map(|&bits| (content, bits)));
        self.set_content(place, content);
    }

    pub fn holds(&mut self, relation: Relation, left: Value, right: Value) -> Value {
        let (of_integers, of_floats) = match relation {
            Relation::Less => (IntCC::SignedLessThan, FloatCC::LessThan),
            Relation::Equal => (IntCC::Equal, FloatCC::Equal),
            Relation::AtMost => (IntCC::SignedLessThanOrEqual, FloatCC::LessThanOrEqual),
            Relation::Greater => (IntCC::SignedGreaterThan, FloatCC::GreaterThan),
            Relation::Unequal => (IntCC::NotEqual, FloatCC::NotEqual),
            Relation::AtLeast => (IntCC::SignedGreaterThanOrEqual, FloatCC::GreaterThanOrEqual),
        };
        if let (Some(left), Some(right)) = (self.whole(left), self.whole(right)) {
            return self.cursor().ins().icmp(of_integers, left.word, right.word);
        }
        match self.kind_of(left).is_int() {
            true => self.cursor().ins().icmp(of_integers, left, right),
            false => self.cursor().ins().fcmp(of_floats, left, right),
        }
    }

    pub fn compute(&mut self, operator: Operator, left: Value, right: Value) -> Value {
        // `pow` squares by multiplying too.
        if operator == Operator::Power
            && self.known_value(right) == Some(2.0)
            && (self.shape.has_frames || !self.shape.numbers.are_whole())
        {
            return self.compute(Operator::Multiply, left, left);
        }
        let result = match self.shape.numbers.are_whole() {
            true => self.on_integers(operator, left, right, self.shape.numbers.wraps),
            false => self.on_floats(operator, left, right),
        };
        result.unwrap_or_else(|| self.calculate(operator, left, right))
    }

    /// Asks the VM's own code.
    fn calculate(&mut self, operator: Operator, left: Value, right: Value) -> Value {
        let arguments = [self.cursor().ins().iconst(I32, operator as i64), self.bits_of(left), self.bits_of(right)];
        let has_worked = self.call_out(native::calculate as *const (), &arguments, I8);
        self.guard(has_worked);
        self.load(self.number_kind(), self.context, in_context!(result))
    }

    /// They may be of any width.
    fn on_integers(&mut self, operator: Operator, left: Value, right: Value, wraps: bool) -> Option<Value> {
        let (kind, mut cursor) = (self.kind_of(left), self.cursor());
        let (result, has_overflowed) = match operator {
            Operator::Add if wraps => return Some(cursor.ins().iadd(left, right)),
            Operator::Subtract if wraps => return Some(cursor.ins().isub(left, right)),
            Operator::Multiply if wraps => return Some(cursor.ins().imul(left, right)),
            Operator::Add => cursor.ins().sadd_overflow(left, right),
            Operator::Subtract => cursor.ins().ssub_overflow(left, right),
            Operator::Multiply => cursor.ins().smul_overflow(left, right),
            Operator::And => return Some(cursor.ins().band(left, right)),
            Operator::Or => return Some(cursor.ins().bor(left, right)),
            Operator::Xor => return Some(cursor.ins().bxor(left, right)),
            Operator::Divide | Operator::WholeDivide | Operator::Remainder => {
                return Some(self.divide(operator, left, right));
            }
            // A count that is negative or too large shifts every bit out.
            Operator::ShiftLeft => {
                let is_within = cursor.ins().icmp_imm_u(IntCC::UnsignedLessThan, right, i64::from(kind.bits()));
                let (shifted, zero) = (cursor.ins().ishl(left, right), cursor.ins().iconst(kind, 0));
                return Some(cursor.ins().select(is_within, shifted, zero));
            }
            Operator::ShiftRight => {
                let most = cursor.ins().iconst(kind, i64::from(kind.bits() - 1));
                let count = cursor.ins().umin(right, most);
                return Some(cursor.ins().sshr(left, count));
            }
            _ => return None,
        };
        let fits = self.compare_to(IntCC::Equal, has_overflowed, 0);
        self.guard(fits);
        Some(result)
    }

    /// The processor would trap on 0, and may on -1.
    fn divide(&mut self, operator: Operator, left: Value, right: Value) -> Value {
        let kind = self.kind_of(left);
        if self.known_value(right).is_none_or(|divisor| divisor == 0.0 || divisor == -1.0) {
            let above = self.plus(right, 1);
            let is_harmless = self.compare_to(IntCC::UnsignedGreaterThan, above, 1);
            self.guard(is_harmless);
        }
        // Only from 32 bits on does Cranelift multiply in place of dividing by a constant.
        let [left, right] =
            [left, right].map(|value| if kind == I16 { self.cursor().ins().sextend(I32, value) } else { value });
        let mut cursor = self.cursor();
        let result = if operator == Operator::Remainder {
            cursor.ins().srem(left, right)
        } else {
            cursor.ins().sdiv(left, right)
        };
        if kind == I16 { cursor.ins().ireduce(I16, result) } else { result }
    }

    fn on_floats(&mut self, operator: Operator, left: Value, right: Value) -> Option<Value> {
        let is_power_of_two = |divisor: &f64| (2.0..=65536.0).contains(&divisor.abs()) && divisor.to_bits() << 12 == 0;
        let kind = self.number_kind();
        let is_variable = self.known_value(right).is_none();
        let (reciprocal, mut cursor) = (self.known_value(right).filter(is_power_of_two).map(f64::recip), self.cursor());
        let result = match (operator, reciprocal) {
            (Operator::Add, _) => cursor.ins().fadd(left, right),
            (Operator::Subtract, _) => cursor.ins().fsub(left, right),
            (Operator::Multiply, _) => cursor.ins().fmul(left, right),
            (Operator::Divide, Some(factor)) => {
                let factor =
                    if kind == F32 { cursor.ins().f32const(factor as f32) } else { cursor.ins().f64const(factor) };
                cursor.ins().fmul(left, factor)
            }
            (Operator::Divide, None) => cursor.ins().fdiv(left, right),
            (Operator::SquareRoot, _) => cursor.ins().sqrt(left),
            (Operator::Floor, _) => cursor.ins().floor(left),
            (Operator::Truncate, _) => cursor.ins().trunc(left),
            (Operator::Remainder | Operator::WholeDivide, _) if kind == F64 && self.shape.has_frames && is_variable => {
                self.divide_as_floats(operator, left, right)
            }
            (Operator::Remainder | Operator::WholeDivide, _)
                if [left, right]
                    .iter()
                    .any(|&float| self.known_value(float).is_some_and(|value| value.fract() != 0.0)) =>
            {
                return None;
            }
            _ if operator <= Operator::WholeDivide && self.shape.has_frames => {
                let bits = self.bits_of_result(operator, left, right);
                let words = [left, right].map(|float| self.nearest_whole(float));
                if matches!(operator, Operator::Remainder | Operator::WholeDivide) {
                    self.guard_unrounded(left, words[0]);
                    self.guard_unrounded(right, words[1]);
                }
                let whole = self.on_integers(operator, words[0], words[1], true)?;
                return Some(self.float_of(whole, bits));
            }
            _ => return None,
        };
        if self.follow(operator, left, right, result) {
            return Some(result);
        }
        // What is not finite stays so, unless it is a divisor. So it is enough to check the last result.
        let spoils_result = |&value: &Value| value == left || value == right && operator <= Operator::Multiply;
        self.path.unchecked.retain(|value| !spoils_result(value));
        self.path.unchecked.push(result);
        Some(result)
    }

    /// Their sum is finite only if all are. If only it is too large, the VM finds nothing wrong.
    pub fn check_floats(&mut self) {
        let unchecked = std::mem::take(&mut self.path.unchecked);
        if let Some(sum) = unchecked.into_iter().reduce(|sum, value| self.cursor().ins().fadd(sum, value)) {
            let is_finite = self.is_finite(sum);
            self.guard(is_finite);
        }
    }

    pub fn is_finite(&mut self, float: Value) -> Value {
        let zero = self.cursor().ins().fsub(float, float);
        self.cursor().ins().fcmp(FloatCC::Ordered, zero, zero)
    }

    fn as_double(&mut self, float: Value) -> Value {
        if self.kind_of(float) == F32 { self.cursor().ins().fpromote(F64, float) } else { float }
    }

    /// The nearest word. From 2^51 on, in either direction, it is no less than 2^51 if taken as unsigned.
    pub fn rounded(&mut self, number: Value) -> Value {
        if let Some(whole) = self.whole(number) {
            return whole.word;
        }
        match (self.kind_of(number), self.known_value(number)) {
            (I64, _) => number,
            (I16 | I32, _) => self.cursor().ins().sextend(I64, number),
            (_, Some(value)) if value.abs() < ROUNDER / 3.0 => self.word(value.round_ties_even() as i64 as usize),
            _ => {
                let (double, rounder) = (self.as_double(number), self.cursor().ins().f64const(ROUNDER));
                let sum = self.cursor().ins().fadd(double, rounder);
                let bits = self.recast(sum, I64);
                self.minus(bits, ROUNDER.to_bits() as usize)
            }
        }
    }

    /// The same for all floats that have one.
    fn nearest_whole(&mut self, float: Value) -> Value {
        let (small, double) = (self.rounded(float), self.as_double(float));
        if let Some(value) = self.known_value(float).filter(|value| value.abs() < ROUNDER / 3.0) {
            let bits = if self.number_kind() == F32 {
                (value.round_ties_even() as f32).to_bits().into()
            } else {
                value.round_ties_even().to_bits()
            };
            self.constants.insert(small, bits);
            return small;
        }
        if self.whole(float).is_some() {
            return small;
        }
        let (sum, joined) = (self.plus(small, ROUNDER.to_bits() as usize), self.new_block());
        let exponent = self.cursor().ins().ushr_imm_u(sum, 52);
        let is_small = self.compare_to(IntCC::Equal, exponent, (ROUNDER.to_bits() >> 52) as usize);
        let large = self.fork_off(is_small);
        self.jump(joined, &[small]);
        self.path = large;
        let mut cursor = self.cursor();
        let (size, limit, whole) =
            (cursor.ins().fabs(double), cursor.ins().f64const(i64::MAX as f64), cursor.ins().nearest(double));
        let fits = cursor.ins().fcmp(FloatCC::LessThan, size, limit);
        self.guard(fits);
        let whole = self.cursor().ins().fcvt_to_sint_sat(I64, whole);
        self.jump(joined, &[whole]);
        self.path.block = joined;
        self.path.unchecked.retain(|&value| value != float);
        self.function.dfg.append_block_param(joined, I64)
    }

    /// Leaves a float with a fraction to the VM. `word` is the nearest whole number.
    fn guard_unrounded(&mut self, float: Value, word: Value) {
        if self.whole(float).is_none() && self.known_value(float).is_none() {
            let back = self.number_of(word);
            let is_whole = self.cursor().ins().fcmp(FloatCC::Equal, float, back);
            self.guard(is_whole);
        }
    }

    /// Dividing floats is exact for small whole numbers, and faster than dividing integers. By 0, the result is not finite.
    fn divide_as_floats(&mut self, operator: Operator, left: Value, right: Value) -> Value {
        let (joined, mut cursor) = (self.new_block(), self.cursor());
        let [first, second] = [left, right].map(|float| cursor.ins().fmul(float, float));
        let (squares, limit) = (cursor.ins().fadd(first, second), cursor.ins().f64const((ROUNDER / 3.0).powi(2)));
        let are_small = cursor.ins().fcmp(FloatCC::LessThan, squares, limit);
        let mut conditions = vec![are_small];
        for float in [left, right] {
            if self.whole(float).is_none() {
                let nearest = self.cursor().ins().nearest(float);
                conditions.push(self.cursor().ins().fcmp(FloatCC::Equal, float, nearest));
            }
        }
        let are_small_and_whole = self.all(&conditions);
        let large = self.fork_off(are_small_and_whole);
        let (dividend, divisor, mut cursor) = (left, right, self.cursor());
        let (quotient, zero) = (cursor.ins().fdiv(dividend, divisor), cursor.ins().f64const(0.0));
        let quotient = cursor.ins().trunc(quotient);
        let product = cursor.ins().fmul(quotient, divisor);
        // Neither can be -0.
        let result = match operator {
            Operator::Remainder => cursor.ins().fsub(dividend, product),
            _ => cursor.ins().fadd(quotient, zero),
        };
        self.jump(joined, &[result]);
        self.path = large;
        let result = self.calculate(operator, left, right);
        self.jump(joined, &[result]);
        self.path.block = joined;
        self.path.unchecked.retain(|&value| value != left && value != right);
        self.function.dfg.append_block_param(joined, F64)
    }

    /// A word that is known to fit, as a number.
    pub fn number_of(&mut self, word: Value) -> Value {
        match self.number_kind() {
            I64 => word,
            kind if kind.is_int() => self.cursor().ins().ireduce(kind, word),
            kind => self.cursor().ins().fcvt_from_sint(kind, word),
        }
    }
}
