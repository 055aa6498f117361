//! The number types of this build, and C's numbers as theirs.

use core::ffi::{c_int, c_long};

use ubasic::{Arithmetic, ErrorKind};

use crate::status::Refusal;

/// A number on its way between C and a script.
#[derive(Clone, Copy)]
pub enum Amount {
    Whole(c_long),
    #[cfg(feature = "float")]
    Real(core::ffi::c_double),
}

impl Amount {
    pub fn whole(self) -> Result<c_long, ErrorKind> {
        match self {
            Self::Whole(whole) => Ok(whole),
            // The conversion gives the largest `c_long` for the power of two above it, and that converts back.
            #[cfg(feature = "float")]
            Self::Real(real) => Some(real as c_long)
                .filter(|&whole| whole as core::ffi::c_double == real && whole != c_long::MAX)
                .ok_or(ErrorKind::BadValue),
        }
    }

    #[cfg(feature = "float")]
    pub fn real(self) -> core::ffi::c_double {
        match self {
            Self::Whole(whole) => whole as _,
            Self::Real(real) => real,
        }
    }
}

/// A type that scripts compute with.
pub trait Number: Arithmetic<Number = Self> + ubasic::Number + crate::session::Hosted + 'static {
    /// As the header and images have it.
    const CODE: c_int;

    fn of(amount: Amount) -> Result<Self, ErrorKind>;
    fn amount(self) -> Result<Amount, ErrorKind>;
}

macro_rules! integers {
    ($($type:ty = $code:literal),*) => {$(
        #[allow(clippy::useless_conversion, clippy::unnecessary_fallible_conversions, reason = "`c_long` depends on the target")]
        impl Number for $type {
            const CODE: c_int = $code;

            fn of(amount: Amount) -> Result<Self, ErrorKind> {
                amount.whole()?.try_into().map_err(|_| ErrorKind::BadValue)
            }

            fn amount(self) -> Result<Amount, ErrorKind> {
                self.try_into().map(Amount::Whole).map_err(|_| ErrorKind::BadValue)
            }
        }
    )*};
}

macro_rules! floats {
    ($type:ty = $code:literal) => {
        #[allow(clippy::unnecessary_cast, reason = "`c_double` depends on the target")]
        impl Number for $type {
            const CODE: c_int = $code;

            /// A fraction is rounded, but a whole number must come through as it is.
            fn of(amount: Amount) -> Result<Self, ErrorKind> {
                let number = amount.real() as Self;
                let is_kept = match amount {
                    Amount::Whole(whole) => Amount::Real(number as _).whole() == Ok(whole),
                    Amount::Real(_) => number.is_finite(),
                };
                if is_kept { Ok(number) } else { Err(ErrorKind::BadValue) }
            }

            fn amount(self) -> Result<Amount, ErrorKind> {
                Ok(Amount::Real(self as _))
            }
        }
    };
}

integers!(i16 = 1, i32 = 2);
#[cfg(feature = "f32")]
floats!(f32 = 3);
#[cfg(feature = "i64")]
integers!(i64 = 4);
#[cfg(feature = "f64")]
floats!(f64 = 5);

core::cfg_select! {
    all(feature = "i16", target_pointer_width = "16") => { pub type Usual = i16; }
    feature = "i32" => { pub type Usual = i32; }
    feature = "i16" => { pub type Usual = i16; }
    feature = "f32" => { pub type Usual = f32; }
    feature = "i64" => { pub type Usual = i64; }
    feature = "f64" => { pub type Usual = f64; }
    _ => { pub type Usual = c_int; }
}

/// Work that is generic over the number type.
pub trait WithNumber {
    type Output;

    fn with<N: Number>(self) -> Self::Output;
}

pub fn is_built(code: c_int) -> bool {
    struct Nothing;

    impl WithNumber for Nothing {
        type Output = ();

        fn with<N: Number>(self) {}
    }
    with_number(code, Nothing).is_ok()
}

/// Does `work` with the type that has `code`; for 0, with C's `int` if the build has that.
#[inline]
pub fn with_number<W: WithNumber>(code: c_int, work: W) -> Result<W::Output, Refusal> {
    match code {
        _ if code == 0 || code == Usual::CODE => Ok(work.with::<Usual>()),
        #[cfg(feature = "i16")]
        i16::CODE => Ok(work.with::<i16>()),
        #[cfg(feature = "i32")]
        i32::CODE => Ok(work.with::<i32>()),
        #[cfg(feature = "f32")]
        f32::CODE => Ok(work.with::<f32>()),
        #[cfg(feature = "i64")]
        i64::CODE => Ok(work.with::<i64>()),
        #[cfg(feature = "f64")]
        f64::CODE => Ok(work.with::<f64>()),
        _ => Err(Refusal::BadArgument),
    }
}
