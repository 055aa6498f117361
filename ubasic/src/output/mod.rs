//! Writing without `core::fmt` and without the panic in `Write::write_all`.

mod terse;

use embedded_io::Write;

use crate::{
    error::{ErrorKind, Line},
    feature::SMALL_CHIP,
    flash::Rom,
};

pub(crate) fn byte(output: &mut impl Write, byte: u8) -> Result<(), ErrorKind> {
    match output.write(&[byte]) {
        Ok(1) => Ok(()),
        _ => Err(ErrorKind::OutputFailed),
    }
}

pub(crate) fn bytes(output: &mut impl Write, mut bytes: &[u8]) -> Result<(), ErrorKind> {
    if SMALL_CHIP {
        return bytes.iter().try_for_each(|&next| byte(output, next));
    }
    while !bytes.is_empty() {
        match output.write(bytes) {
            Ok(written @ 1..) => bytes = bytes.get(written..).unwrap_or_default(),
            _ => return Err(ErrorKind::OutputFailed),
        }
    }
    Ok(())
}

pub(crate) fn constant(output: &mut impl Write, text: Rom<'_>) -> Result<(), ErrorKind> {
    text.until(0).try_for_each(|next| byte(output, next))
}

/// Writes what `core::fmt` makes, for the builds that can afford it.
#[cfg(not(target_arch = "avr"))]
pub(crate) fn formatted(output: &mut impl Write, text: core::fmt::Arguments<'_>) -> Result<(), ErrorKind> {
    struct Adapter<'a, W>(&'a mut W);

    impl<W: Write> core::fmt::Write for Adapter<'_, W> {
        fn write_str(&mut self, text: &str) -> core::fmt::Result {
            bytes(self.0, text.as_bytes()).map_err(|_| core::fmt::Error)
        }
    }
    core::fmt::write(&mut Adapter(output), text).map_err(|_| ErrorKind::OutputFailed)
}

macro_rules! decimal_writer {
    ($name:ident, $type:ty) => {
        /// Writes `value` in decimal.
        pub(crate) fn $name(output: &mut impl Write, mut value: $type) -> Result<(), ErrorKind> {
            if SMALL_CHIP {
                // Dividing by a constant would link a 32-bit multiplication.
                let ten = core::num::NonZero::<$type>::new(core::hint::black_box(10u8).into())
                    .ok_or(ErrorKind::OutputFailed)?;
                if value >= 10 {
                    $name(output, value / ten)?;
                }
                return byte(output, b'0' + (value % ten) as u8);
            }
            let mut digits = [0; <$type>::MAX.ilog10() as usize + 1];
            let mut start = digits.len();
            for digit in digits.iter_mut().rev() {
                *digit = b'0' + (value % 10) as u8;
                value /= 10;
                start -= 1;
                if value == 0 {
                    break;
                }
            }
            bytes(output, digits.get(start..).unwrap_or_default())
        }
    };
}

decimal_writer!(unsigned, Line);
decimal_writer!(unsigned_32, u32);
decimal_writer!(unsigned_64, u64);
