//! The interface of uBASIC and uBasic-avr: one script, in statics.

#[cfg(feature = "peek-poke")]
pub(crate) mod peek_poke;

use core::{
    cell::{Cell, UnsafeCell},
    ffi::{c_char, c_int},
    mem::MaybeUninit,
};

use ubasic::{Builder, Error, ErrorKind, Interpreter, Status};

use crate::{
    Context,
    console::Standard,
    number::Usual,
    options::{DEFAULT_LIMITS, MEMORY},
    source::{Medium, Reader},
    status::{Refusal, without_unwinding},
    words,
};

/// The originals find a mistake only when they reach it, and so does streaming.
#[cfg(feature = "streaming")]
type Program = ubasic::Streamed<'static, Medium, Usual>;
#[cfg(not(feature = "streaming"))]
type Program = ubasic::Compiled<'static, Medium, Usual>;
type Script = Interpreter<'static, Usual, Program, Context>;

/// All of it starts as zeros, and so takes no flash.
struct Original {
    /// A text is taken up only when it is needed, so that a word can give the next one.
    next: Cell<MaybeUninit<Medium>>,
    has_next: Cell<bool>,
    is_running: Cell<bool>,
    error: Cell<u8>,
    /// While this is set, the fields below are borrowed.
    is_busy: Cell<bool>,
    has_script: Cell<bool>,
    script: UnsafeCell<MaybeUninit<Result<Script, Error>>>,
    context: UnsafeCell<Context>,
    memory: UnsafeCell<[u8; MEMORY]>,
}

// SAFETY: the header allows one thread.
unsafe impl Sync for Original {}

static ORIGINAL: Original = Original {
    next: Cell::new(MaybeUninit::zeroed()),
    has_next: Cell::new(false),
    is_running: Cell::new(false),
    error: Cell::new(0),
    is_busy: Cell::new(false),
    has_script: Cell::new(false),
    script: UnsafeCell::new(MaybeUninit::zeroed()),
    context: UnsafeCell::new(Context(core::ptr::null_mut())),
    memory: UnsafeCell::new([0; MEMORY]),
};

impl Original {
    #[cfg_attr(target_arch = "avr", inline(always))]
    fn init(&self, text: Result<Medium, Refusal>) {
        #[cfg(feature = "peek-poke")]
        peek_poke::forget();
        if let Ok(text) = text {
            self.next.set(MaybeUninit::new(text));
        }
        self.has_next.set(text.is_ok());
        self.is_running.set(text.is_ok());
        self.error.set(if text.is_ok() { 0 } else { ErrorKind::NoProgram.number() });
    }

    /// Does `work` on the script or on its mistake, unless there is none or it is in the middle of a line.
    #[inline]
    fn with_script<T>(&self, work: impl FnOnce(&mut Result<Script, Error>) -> T) -> Option<T> {
        if self.is_busy.replace(true) {
            return None;
        }
        // SAFETY: it was not busy, and `has_script` says that there is one.
        let done = without_unwinding(|| unsafe {
            self.take_up_next();
            self.has_script.get().then(|| work((*self.script.get()).assume_init_mut()))
        });
        if done.is_none() {
            self.is_running.set(false);
            self.error.set(ErrorKind::HostFailed.number());
        }
        self.is_busy.set(false);
        done.flatten()
    }

    /// # Safety
    ///
    /// The script must not be borrowed.
    #[cfg_attr(target_arch = "avr", inline(never))]
    unsafe fn take_up_next(&self) {
        if !self.has_next.replace(false) {
            return;
        }
        words::register();
        // SAFETY: the caller's. The last script, which has borrowed the context and the memory, is dropped first.
        unsafe {
            let script = &mut *self.script.get();
            if self.has_script.replace(false) {
                script.assume_init_drop();
            }
            let (builder, text, memory) =
                (builder(&mut *self.context.get()), self.next.get().assume_init(), &mut *self.memory.get());
            script.write(core::cfg_select! {
                feature = "streaming" => builder.stream(text, memory),
                _ => builder.compile(text, memory),
            });
        }
        self.has_script.set(true);
    }

    /// A script that a word has given meanwhile goes on.
    fn end(&self, error: u8) {
        if !self.has_next.get() {
            self.is_running.set(false);
            self.error.set(error);
        }
    }

    #[cfg_attr(target_arch = "avr", inline(never))]
    fn fail(&self, error: &Error) {
        print_error(error);
        self.end(error.number());
    }

    fn run_line(&self, script: &mut Script) {
        loop {
            match script.step(&mut Standard) {
                Ok(Status::Running) => return,
                Ok(Status::Finished) => return self.end(0),
                Ok(Status::NeedsInput) if cfg!(feature = "input") => _ = script.read_input(&mut Standard),
                #[cfg(not(target_os = "none"))]
                Ok(Status::Sleeping { millis }) => {
                    return std::thread::sleep(core::time::Duration::from_millis(millis.into()));
                }
                // A chip has no clock here, and C no way to give a suspended word its result.
                Ok(_) if cfg!(feature = "suspend") => return self.fail(&script.abort(ErrorKind::HostFailed)),
                Ok(_) => return,
                Err(error) => return self.fail(&error),
            }
        }
    }
}

/// In uBasic-avr's form.
#[cfg(target_os = "none")]
fn print_error(error: &Error) {
    _ = error.write_terse(&mut Standard);
}

/// In uBasic-avr's form, and then the detail, such as which word is unknown.
#[cfg(not(target_os = "none"))]
fn print_error(error: &Error) {
    use ubasic::embedded_io::Write;

    let mut line = [0; 256];
    _ = error.write_terse(&mut line.as_mut_slice());
    let terse = line.split(|byte| b"\n\0".contains(byte)).next().unwrap_or_default();
    let parts = [terse, if error.detail().is_empty() { b"" } else { b": " }, error.detail().as_bytes(), b"\n"];
    _ = Standard.write_all(&parts.concat()).and_then(|()| Standard.flush());
}

fn builder(context: &'static mut Context) -> Builder<'static, Usual, Context> {
    let builder = Builder::with_state(context).limits(DEFAULT_LIMITS);
    #[cfg(all(feature = "input", not(target_os = "none")))]
    let builder = builder.terminal_echoes(std::io::IsTerminal::is_terminal(&std::io::stdin()));
    #[cfg(all(feature = "rand", target_arch = "avr"))]
    let builder = builder.entropy(|_| sum_of_ram());
    #[cfg(feature = "peek-poke")]
    let builder = builder.groups(peek_poke::groups());
    builder
}

/// As in uBasic-avr, `srand` takes what the RAM holds below the stack, which is partly noise after power-up.
#[cfg(all(feature = "rand", target_arch = "avr"))]
fn sum_of_ram() -> u32 {
    unsafe extern "C" {
        static __data_start: [u8; 0];
    }
    let sum: u16;
    // SAFETY: it only reads RAM, from the stack pointer down to the first variable.
    unsafe {
        core::arch::asm!(
            "in r30, 0x3d",
            "in r31, 0x3e",
            "1: ld {byte}, -Z",
            "add {sum:l}, {byte}",
            "adc {sum:h}, {sum:l}",
            "cp {first:l}, r30",
            "cpc {first:h}, r31",
            "brlo 1b",
            byte = out(reg) _,
            sum = inout(reg_pair) 0u16 => sum,
            first = in(reg_pair) &raw const __data_start,
            out("Z") _,
            options(readonly, nostack),
        );
    }
    sum.into()
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ubasic_init(program: *const c_char) {
    // SAFETY: the header's contract.
    ORIGINAL.init(unsafe { Medium::text(program) });
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ubasic_init_from(reader: *const Reader) {
    // SAFETY: the header's contract.
    ORIGINAL.init(unsafe { Medium::reader(reader) });
}

#[cfg(target_arch = "avr")]
#[unsafe(no_mangle)]
pub extern "C" fn ubasic_init_P(program: *const c_char) {
    ORIGINAL.init(Medium::text_in_flash(program));
}

#[unsafe(no_mangle)]
pub extern "C" fn ubasic_run() {
    if ORIGINAL.is_running.get() {
        ORIGINAL.with_script(|script| match script {
            Ok(script) => ORIGINAL.run_line(script),
            Err(mistake) => ORIGINAL.fail(mistake),
        });
    }
}

#[unsafe(no_mangle)]
pub extern "C" fn ubasic_finished() -> c_int {
    (!ORIGINAL.is_running.get()).into()
}

#[unsafe(no_mangle)]
pub extern "C" fn ubasic_failed() -> c_int {
    ORIGINAL.error.get().into()
}

#[unsafe(no_mangle)]
pub extern "C" fn ubasic_break() {
    ORIGINAL.is_running.set(false);
}

fn letter(number: c_int) -> Option<char> {
    u8::try_from(number).ok().filter(|&number| number < 26).map(|number| (b'a' + number).into())
}

#[unsafe(no_mangle)]
pub extern "C" fn ubasic_get_variable(number: c_int) -> c_int {
    let value = letter(number).and_then(|letter| match ORIGINAL.is_busy.get() {
        true => words::with_running_word(|call| call.variable::<Usual>(letter).ok()),
        false => ORIGINAL.with_script(|script| script.as_ref().ok()?.variable(letter))?,
    });
    value.map_or(0, |value| value as c_int)
}

#[unsafe(no_mangle)]
pub extern "C" fn ubasic_set_variable(number: c_int, value: c_int) {
    let (Some(letter), value) = (letter(number), value as Usual) else { return };
    match ORIGINAL.is_busy.get() {
        true => words::with_running_word(|call| call.set_variable(letter, value).ok()),
        false => ORIGINAL
            .with_script(|script| script.as_mut().ok()?.variable_mut(letter).map(|variable| *variable = value))
            .flatten(),
    };
}
