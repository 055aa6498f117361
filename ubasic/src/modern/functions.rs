//! The built-in functions.

use super::{
    keywords::Description,
    resolved::{Function, Type},
    tree::Comparison,
};
use crate::bytecode::{Maths, framed::FramedBuiltin as Builtin};

pub(crate) struct BuiltinFunction {
    pub description: Description,
    /// The types of the arguments, for each number of them that it takes.
    pub forms: &'static [(&'static [Type], Function)],
    pub needs: Needs,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Needs {
    Nothing,
    Fractions,
    /// Among integers it changes nothing.
    FractionsToMatter,
}

impl BuiltinFunction {
    pub fn name(&self) -> &'static str {
        self.description[0]
    }
}

const N: Type = Type::Number;
const S: Type = Type::String;

const fn plain(builtin: Builtin) -> Function {
    Function::Builtin(builtin, 0)
}

const fn maths(function: Maths) -> Function {
    Function::Builtin(Builtin::MATHS, function as u8)
}

macro_rules! functions {
    ($($name:literal $arguments:literal, $doc:literal, $needs:ident, $($types:expr => $function:expr),+;)*) => {
        &[$(BuiltinFunction {
            description: [$name, concat!($name, $arguments), $doc],
            forms: &[$((&$types, $function)),+],
            needs: Needs::$needs,
        }),*]
    };
}

pub(crate) const FUNCTIONS: &[BuiltinFunction] = functions! {
    "abs" "(number)", "The number without its sign.", Nothing, [N] => Function::Abs;
    "sgn" "(number)", "-1, 0 or 1, by the number's sign.", Nothing, [N] => Function::Sign;
    "int" "(number)", "The number, rounded down.", FractionsToMatter, [N] => maths(Maths::Floor);
    "fix" "(number)", "The number without its fraction.", FractionsToMatter, [N] => maths(Maths::Truncate);
    "round" "(number)", "The nearest whole number. A half goes away from 0.", FractionsToMatter, [N] => maths(Maths::Round);
    "min" "(a, b [, c]...)", "The least of the numbers.", Nothing, [N, N] => Function::Extreme(Comparison::Less);
    "max" "(a, b [, c]...)", "The greatest of the numbers.", Nothing, [N, N] => Function::Extreme(Comparison::Greater);
    "sqr" "(number)", "The square root.", Fractions, [N] => maths(Maths::SquareRoot);
    "sin" "(radians)", "The sine.", Fractions, [N] => maths(Maths::Sine);
    "cos" "(radians)", "The cosine.", Fractions, [N] => maths(Maths::Cosine);
    "tan" "(radians)", "The tangent.", Fractions, [N] => maths(Maths::Tangent);
    "atn" "(number)", "The arctangent, in radians.", Fractions, [N] => maths(Maths::Arctangent);
    "exp" "(number)", "e to the power of the number.", Fractions, [N] => maths(Maths::Exponential);
    "log" "(number)", "The natural logarithm.", Fractions, [N] => maths(Maths::NaturalLogarithm);
    "rnd" "", "A random number from 0 to below 1.", Fractions, [] => plain(Builtin::RANDOM_FRACTION);
    "rand" "(highest)", "A whole random number from 0 to `highest`, inclusive.", Nothing, [N] => Function::Builtin(Builtin::RAND, Builtin::EVEN);
    "len" "(text$)", "The length in bytes.", Nothing, [S] => plain(Builtin::LENGTH);
    "left$" "(text$, count)", "The start of a string.", Nothing, [S, N] => plain(Builtin::LEFT);
    "right$" "(text$, count)", "The end of a string.", Nothing, [S, N] => plain(Builtin::RIGHT);
    "mid$" "(text$, start [, count])", "A part of a string, counted from 1.", Nothing,
        [S, N] => plain(Builtin::REST), [S, N, N] => Function::Seeded(Builtin::MIDDLE, 2);
    "instr" "([start,] text$, part$)", "Where a part starts, counted from 1, or 0.", Nothing,
        [S, S] => Function::Seeded(Builtin::FIND, 0), [N, S, S] => Function::Seeded(Builtin::FIND, 0);
    "ucase$" "(text$)", "A string with a to z in upper case.", Nothing, [S] => plain(Builtin::CASE);
    "lcase$" "(text$)", "A string with A to Z in lower case.", Nothing, [S] => Function::Builtin(Builtin::CASE, 1);
    "trim$" "(text$)", "A string without white space at its ends.", Nothing, [S] => plain(Builtin::TRIM);
    "str$" "(number)", "A number as `print` writes it.", Nothing, [N] => Function::Builtin(Builtin::SPELL, Builtin::ALL_DIGITS);
    "hex$" "(number)", "A number in hexadecimal.", Nothing, [N] => Function::Builtin(Builtin::SPELL, Builtin::HEXADECIMAL);
    "val" "(text$)", "The number that a string starts with, or 0.", Nothing, [S] => Function::Builtin(Builtin::VALUE, Builtin::AS_BITS);
    "chr$" "(byte)", "A string of one byte.", Nothing, [N] => plain(Builtin::CHARACTER);
    "asc" "(text$)", "The first byte.", Nothing, [S] => plain(Builtin::FIRST_BYTE);
    "err" "", "The number of the last error that was caught.", Nothing, [] => plain(Builtin::LAST_ERROR);
    "err$" "", "The text of the last error that was caught.", Nothing, [] => Function::Builtin(Builtin::LAST_ERROR, 1);
    "ubound" "(array [, dimension])", "An array's last index.", Nothing,
        [Type::Unknown] => plain(Builtin::LAST_INDEX), [Type::Unknown, N] => plain(Builtin::LAST_INDEX);
};
