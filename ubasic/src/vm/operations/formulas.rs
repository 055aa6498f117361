//! Expressions that a script is given as text: the same compiler translates them, and the same VM runs them.

use core::{marker::PhantomData, ops::Range};

use bytemuck::Pod;
use embedded_io::Write;

use crate::{
    bytecode::Instruction,
    compiler::Compiler,
    error::{Detail, Error, ErrorKind, Line},
    feature::{Feature, SMALL_CHIP, WORDS},
    memory::text_of,
    number::Arithmetic,
    program::{Instructions, StreamedText},
    source::{erased::erased, metered::Metered, shelf::Shelved},
    vm::{Machine, Slice, Stop},
};

/// Bytes of code, on the machine stack.
const ROOM: usize = match (SMALL_CHIP, Feature::STRING_FORMULAS.is_on()) {
    (true, false) => 60,
    (true, true) => 200,
    (false, _) => 2048,
};

/// Code without loops or jumps, so no mark is ever used.
struct Formula<'a, M>(&'a [u8], PhantomData<M>);

impl<M: Pod + Send> Instructions for Formula<'_, M> {
    type Mark = M;
    const IS_FORMULA: bool = true;

    fn fetch(&mut self, address: usize) -> Option<Instruction> {
        Instruction::at(self.0, address)
    }

    fn payload(&mut self, address: usize) -> Result<u8, ErrorKind> {
        self.0.get(address).copied().ok_or(ErrorKind::TooComplex)
    }

    fn refill(&mut self, _: &mut usize, _: bool, _: &mut Detail) -> Result<(), ErrorKind> {
        Err(ErrorKind::TooComplex)
    }

    fn mark(&self, _: usize) -> M {
        M::zeroed()
    }

    fn resume(&mut self, _: M) -> usize {
        usize::MAX
    }

    fn start_of(&mut self, _: usize) -> M {
        M::zeroed()
    }

    fn find_line(&mut self, _: Range<usize>, _: Line) -> Result<M, ErrorKind> {
        Err(ErrorKind::UnknownLine)
    }

    fn locate(&mut self, _: usize, _: &mut Error) {}
}

impl<A: Arithmetic, M: Pod + Send, S: 'static> Machine<'_, A, M, S> {
    /// Whether the current `VALUE` has a formula to evaluate.
    pub(super) fn holds_formula(&mut self) -> bool {
        let text = self.texts.as_mut().and_then(|texts| text_of(texts.split().0, self.current.a));
        self.current.b == 0 && matches!(text, Some([b'#', ..]))
    }

    /// Evaluates the current instruction's text, from byte `skip` on, into its register.
    pub(super) fn evaluate(&mut self, skip: usize, output: &mut impl Write) -> Result<(), Stop> {
        let (home, mut code) = (self.current.a, [0; ROOM]);
        self.translate(skip, &mut code)?;
        let (mut formula, back) = (Formula(&code, PhantomData), core::mem::take(&mut self.address));
        let stop = loop {
            self.slice = Slice::MAX;
            let served = match self.run_inner(&mut formula) {
                // Without words and functions, a formula is all in the inner loop.
                Stop::Unserved if !(WORDS || Feature::MATHS.is_on()) => Err(Stop::Finished),
                Stop::Unserved => self.serve(&mut formula, output),
                stop => Err(stop),
            };
            if let Err(stop) = served {
                break stop;
            }
        };
        self.address = back;
        self.is_suspended.set(false);
        if let Some(texts) = self.texts.as_mut() {
            texts.release_from(home);
        }
        match stop {
            Stop::Finished => Ok(()),
            Stop::Failed(_) => Err(stop),
            _ => Err(ErrorKind::TooComplex.into()),
        }
    }

    #[cfg_attr(target_arch = "avr", inline(never))]
    fn translate(&mut self, skip: usize, code: &mut [u8; ROOM]) -> Result<(), ErrorKind> {
        let (Some(texts), Some(settings)) = (self.texts.as_mut(), self.settings.get()) else {
            return Err(ErrorKind::ImageDamaged);
        };
        // The shell's program has this type too, so a chip holds only one compiler.
        let text = texts.last_mut(self.current.a).and_then(|text| text.get_mut(skip..));
        let mut text: StreamedText<&mut [u8]> = Metered::new(Shelved::new(text.ok_or(ErrorKind::WrongDataType)?));
        let source = erased!(&mut text);
        let mut compiler = Compiler::<A::Number, _>::new(source, settings, Some(code));
        compiler.formula(self.current.a);
        if compiler.code.len > ROOM {
            compiler.lexer.fail_with(ErrorKind::TooComplex, "the formula is too long");
        }
        self.detail = compiler.lexer.detail;
        let (failure, reads) = (compiler.lexer.text.failure, text.take_reads());
        self.charge(reads);
        failure.map_or(Ok(()), Err)
    }
}
