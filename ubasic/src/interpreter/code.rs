//! Which code an interpreter runs. One type of interpreter serves all dialects, so that is known only at run time.

/// Evaluates `$body` with `$code` as the interpreter's code, which is its program unless that has frames.
/// `$program` is the type of that program.
macro_rules! with_code {
    ($script:expr, $program:ty, |$code:ident| $body:expr) => {
        'chosen: {
            use $crate::{
                feature::{FLAT_CODE, Feature},
                program::Framed,
            };

            #[cfg(feature = "alloc")]
            if let Some(translation) = &$script.translation {
                let image = &mut translation.image();
                let $code = &mut Framed::<_, <$program>::Mark>::new(image);
                break 'chosen ($body);
            }
            if const { !FLAT_CODE }
                || const { <$program>::IS_IMAGE && Feature::Procedures.is_on() } && $script.machine.has_frames()
            {
                let $code = &mut Framed::<_, <$program>::Mark>::new(&mut $script.program);
                break 'chosen ($body);
            }
            let $code = &mut $script.program;
            $body
        }
    };
}
pub(crate) use with_code;
