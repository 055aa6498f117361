//! Gives a handle its script: compiled, streamed or as an image, from any medium.

use core::{
    ffi::{c_char, c_int, c_void},
    mem::MaybeUninit,
    ptr::NonNull,
};

use ubasic::{Builder, Dialect, Error, Interpreter, Limits, Program, Source};

use super::{Handle, Script, with_handle};
use crate::{
    Context,
    number::{Number, WithNumber, with_number},
    options::Options,
    session::Session,
    source::{Medium, Reader},
    status::{Outcome, Progress, Refusal},
};

type Lent<N, P> = Interpreter<'static, N, P, Context>;

/// What stands before a script's own memory.
#[repr(C)]
struct Front<S> {
    context: Context,
    session: S,
}

/// The size of the largest `Front` that this build has.
fn largest_front<N: Number>() -> usize {
    let sizes = [
        #[cfg(feature = "streaming")]
        size_of::<Front<Lent<N, ubasic::Streamed<'static, Medium, N>>>>(),
        #[cfg(feature = "compiler")]
        size_of::<Front<Lent<N, ubasic::Compiled<'static, Medium, N>>>>(),
        #[cfg(any(feature = "images", feature = "procedures"))]
        size_of::<Front<Lent<N, ubasic::Image<'static, Medium>>>>(),
    ];
    sizes.into_iter().fold(0, usize::max)
}

/// Past the handle itself.
pub fn memory_needed(options: &Options) -> Result<usize, Refusal> {
    struct Needed(Limits);

    impl WithNumber for Needed {
        type Output = usize;

        fn with<N: Number>(self) -> usize {
            self.0.overhead::<N>().saturating_add(largest_front::<N>() + align_of::<Front<N>>() - 1)
        }
    }
    with_number(number_for(options, options.dialect()?), Needed(options.limits()?))
}

fn number_for(options: &Options, dialect: Dialect) -> c_int {
    match (options.number, dialect) {
        #[cfg(feature = "pahl")]
        (0, Dialect::Pahl) => f32::CODE,
        #[cfg(all(feature = "f64", feature = "procedures"))]
        (0, Dialect::Modern) => f64::CODE,
        (number, _) => number,
    }
}

impl Handle {
    /// Gives the place for an `S`, and the memory after it. The last script must be gone.
    fn divide<S>(&mut self) -> Result<(*mut Front<S>, *mut [MaybeUninit<u8>]), Refusal> {
        let start = self.memory.cast::<MaybeUninit<u8>>();
        let padding = start.addr().wrapping_neg() % align_of::<Front<S>>();
        let rest = self.memory.len().checked_sub(padding + size_of::<Front<S>>()).ok_or(Refusal::TooSmall)?;
        let front = start.wrapping_add(padding).cast::<Front<S>>();
        Ok((front, core::ptr::slice_from_raw_parts_mut(front.wrapping_add(1).cast(), rest)))
    }

    /// # Safety
    ///
    /// `front` must come from [`divide`](Self::divide).
    unsafe fn keep<S: Session + 'static>(&mut self, front: *mut Front<S>, session: Result<S, Error>) -> Outcome {
        let session = self.noting(session)?;
        // SAFETY: the caller's.
        unsafe {
            let place = &raw mut (*front).session;
            place.write(session);
            self.session = NonNull::new(place as *mut dyn Session);
        }
        Ok(Progress::Ok)
    }

    /// Starts a script in the handle's memory, of which `overhead` says how much the limits take.
    fn lend<N: Number, P: Program + 'static>(
        &mut self,
        overhead: impl FnOnce(&Limits) -> usize,
        start: impl FnOnce(Builder<'static, N, Context>, &'static mut [u8]) -> Result<Lent<N, P>, Error>,
    ) -> Outcome {
        let (front, memory) = self.divide::<Lent<N, P>>()?;
        if memory.len() < overhead(&self.options.limits()?) {
            return Err(Refusal::TooSmall);
        }
        // SAFETY: the host has lent the memory until it closes the handle, and these parts of it are used by nothing else
        // until `forget_script` has dropped what borrows them. C need not have initialised it.
        unsafe {
            let context = &raw mut (*front).context;
            context.write(Context(self.options.context));
            memory.cast::<u8>().write_bytes(0, memory.len());
            let builder = self.options.builder(&mut *context)?;
            self.keep(front, start(builder, &mut *(memory as *mut [u8])))
        }
    }
}

/// A way to hold a script. Each is a type, so that firmware links only those whose functions it calls.
trait Way {
    type Source: Source;

    /// The code of the number type, and whether it is a modern text.
    fn survey(options: &Options, source: &mut Self::Source) -> Result<(c_int, bool), Refusal>;
    fn start<N: Number>(handle: &mut Handle, source: Self::Source, is_modern: bool) -> Outcome;
}

/// # Safety
///
/// That of [`with_handle`].
unsafe fn start<W: Way>(script: *mut Script, source: Result<W::Source, Refusal>) -> c_int {
    struct Start<'h, W: Way>(&'h mut Handle, W::Source, bool);

    impl<W: Way> WithNumber for Start<'_, W> {
        type Output = Outcome;

        fn with<N: Number>(self) -> Outcome {
            W::start::<N>(self.0, self.1, self.2)
        }
    }
    let start = |handle: &mut Handle| {
        let mut source = source?;
        handle.forget_script();
        let (number, is_modern) = W::survey(&handle.options, &mut source)?;
        with_number(number, Start::<W>(handle, source, is_modern))?
    };
    // SAFETY: the caller's.
    unsafe { with_handle(script, start) }
}

/// A text that is streamed, or else compiled.
#[cfg(feature = "compiler")]
struct Text<const IS_STREAMED: bool>;

#[cfg(feature = "compiler")]
impl<const IS_STREAMED: bool> Way for Text<IS_STREAMED> {
    type Source = Medium;

    fn survey(options: &Options, #[allow(unused_variables)] text: &mut Medium) -> Result<(c_int, bool), Refusal> {
        let dialect = options.dialect()?;
        #[cfg(feature = "modern")]
        if dialect == Dialect::Modern || Dialect::chosen_by(text).is_some() {
            return Ok((number_for(options, Dialect::Modern), true));
        }
        Ok((number_for(options, dialect), false))
    }

    fn start<N: Number>(handle: &mut Handle, text: Medium, is_modern: bool) -> Outcome {
        match is_modern {
            #[cfg(feature = "modern")]
            true => {
                let (front, memory) = handle.divide()?;
                let session =
                    crate::session::Owned::<N>::compile(text, &handle.options, handle.options.limits()?, memory.len());
                // SAFETY: that is where it comes from.
                unsafe { handle.keep(front, session) }
            }
            #[cfg(feature = "streaming")]
            _ if const { IS_STREAMED } => {
                handle.lend::<N, _>(Limits::streaming_overhead::<N>, |builder, memory| builder.stream(text, memory))
            }
            _ => handle.lend::<N, _>(Limits::overhead::<N>, |builder, memory| builder.compile(text, memory)),
        }
    }
}

/// Its source keeps its own type, as the VM reads each instruction from it.
#[cfg(any(feature = "images", feature = "procedures"))]
struct Image<S>(S);

#[cfg(any(feature = "images", feature = "procedures"))]
impl<S: Source + 'static> Way for Image<S> {
    type Source = S;

    fn survey(options: &Options, image: &mut S) -> Result<(c_int, bool), Refusal> {
        /// Both image formats have it there. Loading says what is wrong with one that this build has no type for.
        const NUMBER_TYPE: usize = 6;
        let own = || image.byte(NUMBER_TYPE).ok().map(c_int::from).filter(|&code| crate::number::is_built(code));
        Ok((Some(options.number).filter(|&number| number != 0).or_else(own).unwrap_or(0), false))
    }

    fn start<N: Number>(handle: &mut Handle, image: S, _: bool) -> Outcome {
        handle.lend::<N, _>(Limits::overhead::<N>, |builder, memory| builder.load(image, memory))
    }
}

macro_rules! functions {
    ($($(#[$condition:meta])* $name:ident($($parameter:ident: $type:ty),*): $way:ty = $source:expr;)*) => {$(
        $(#[$condition])*
        #[unsafe(no_mangle)]
        pub unsafe extern "C" fn $name(script: *mut Script, $($parameter: $type),*) -> c_int {
            // SAFETY: the header's contract.
            unsafe { start::<$way>(script, $source) }
        }
    )*};
}

functions! {
    #[cfg(feature = "compiler")]
    ubasic_compile(text: *const c_char): Text<false> = Medium::text(text);
    #[cfg(feature = "compiler")]
    ubasic_compile_from(reader: *const Reader): Text<false> = Medium::reader(reader);
    #[cfg(all(feature = "compiler", target_arch = "avr"))]
    ubasic_compile_P(text: *const c_char): Text<false> = Medium::text_in_flash(text);

    #[cfg(feature = "streaming")]
    ubasic_stream(text: *const c_char): Text<true> = Medium::text(text);
    #[cfg(feature = "streaming")]
    ubasic_stream_from(reader: *const Reader): Text<true> = Medium::reader(reader);
    #[cfg(all(feature = "streaming", target_arch = "avr"))]
    ubasic_stream_P(text: *const c_char): Text<true> = Medium::text_in_flash(text);

    #[cfg(any(feature = "images", feature = "procedures"))]
    ubasic_load(image: *const c_void, size: usize): Image<&'static [u8]> = crate::source::bytes(image.cast(), size);
    #[cfg(any(feature = "images", feature = "procedures"))]
    ubasic_load_from(reader: *const Reader): Image<Medium> = Medium::reader(reader);
    #[cfg(all(any(feature = "images", feature = "procedures"), target_arch = "avr"))]
    ubasic_load_P(image: *const c_void, size: usize): Image<ubasic::Flash> = crate::source::flash(image.cast(), size);
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ubasic_print_manifest(script: *mut Script) -> c_int {
    struct Manifest<'o>(&'o Options, Dialect);

    impl WithNumber for Manifest<'_> {
        type Output = Result<(), Error>;

        fn with<N: Number>(self) -> Result<(), Error> {
            let (mut context, mut output) = (Context(self.0.context), self.0.output());
            Builder::<N>::with_state(&mut context).dialect(self.1).write_manifest(&mut output)
        }
    }
    let print = |handle: &mut Handle| {
        let (options, dialect) = (&handle.options, handle.options.dialect()?);
        let written = with_number(number_for(options, dialect), Manifest(options, dialect))?;
        handle.noting(written).map(|()| Progress::Ok)
    };
    // SAFETY: the header's contract.
    unsafe { with_handle(script, print) }
}
