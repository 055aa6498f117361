//! A compiled script, which never changes, and which all its instances share.

use alloc::{string::String, sync::Arc, vec::Vec};

use super::{Setup, symbols::Symbols, texts::Texts};
use crate::{
    bytecode::framed::Layout,
    compiler::{Dialect, Settings},
    error::{Error, ErrorKind, Warning},
    host::Supervisor,
    image::Translation,
    limits::Limits,
    memory::Arena,
    modern::hosted::Extent,
    number::{Arithmetic, Excess, random},
    program::Instructions,
    registry::{Vocabulary, added::Additions},
    vm::{Environment, Machine, framed::Runnable},
};

/// Makes what runs code that has frames of a layout, or else so many registers. It knows the number type, which spares
/// each of those its own copy of the compiling.
#[cfg(backends)]
pub(super) type Accelerating =
    dyn Fn(Option<Layout>, usize) -> Option<Arc<dyn crate::backend::Accelerator>> + Send + Sync;

/// An engine as it was when it compiled a script.
pub(super) struct Host {
    pub setup: Setup,
    pub dialect: Dialect,
    pub additions: Additions,
    /// Without the groups and the additions, which it would have to borrow.
    pub vocabulary: Vocabulary<'static>,
    pub excess: Excess,
}

impl Host {
    #[inline]
    pub fn settings(&self) -> Settings<'_> {
        let (mut vocabulary, limits): (Vocabulary<'_>, _) = (self.vocabulary, &self.setup.limits);
        vocabulary.groups.set(&self.setup.groups);
        vocabulary.additions = Some(&self.additions);
        Settings::new(self.dialect, vocabulary, limits, self.excess)
    }
}

/// What a script was compiled from and for.
pub(super) struct Origin {
    pub host: Host,
    pub texts: Texts,
    pub fingerprint: u64,
    /// Sorted. Their files are numbered as `files` are.
    pub extents: Vec<Extent>,
    pub files: Vec<String>,
    pub warnings: Vec<Warning>,
}

pub struct Code {
    pub(super) origin: Arc<Origin>,
    pub(super) translation: Translation,
    pub(super) symbols: Symbols,
    pub(super) has_frames: bool,
    pub(super) layout: Layout,
    /// Those of the host, less the registers and stacks that this code cannot use: each call has to clear them.
    pub(super) limits: Limits,
    #[cfg(backends)]
    accelerator: Option<Arc<dyn crate::backend::Accelerator>>,
}

impl Code {
    pub(super) fn new(origin: Arc<Origin>, translation: Translation, symbols: Symbols) -> Self {
        let (has_frames, mut limits) = (origin.host.dialect.grammar().has_frames, origin.host.setup.limits);
        let layout = if has_frames { translation.image().layout() } else { Layout::EMPTY };
        if has_frames {
            limits = limits.temporaries(layout.largest_frame).for_depth(0).text_space(0);
        }
        Self {
            #[cfg(backends)]
            accelerator: origin
                .host
                .setup
                .accelerating
                .as_deref()
                .and_then(|make| make(has_frames.then_some(layout), limits.register_slots())),
            origin,
            translation,
            symbols,
            has_frames,
            layout,
            limits,
        }
    }

    #[inline]
    pub(super) fn runnable(&self) -> Runnable<'_> {
        Runnable {
            bytes: self.translation.code(),
            #[cfg(quick_calls)]
            edition: self.layout.edition,
            #[cfg(backends)]
            accelerator: self.accelerator.as_deref(),
        }
    }

    /// One without frames, variables and arrays.
    #[inline]
    pub(super) fn machine<'m, A: Arithmetic, S: 'static>(
        &'m self,
        memory: &'m mut [u8],
        state: &'m mut S,
        supervisor: &'m mut Supervisor,
        random: u32,
    ) -> Result<Machine<'m, A, usize, S>, ErrorKind> {
        let (host, mut environment) = (&self.origin.host, Environment::new(state));
        (environment.supervisor, environment.additions) = (Some(supervisor), Some(&host.additions));
        #[cfg(backends)]
        environment.accelerator.clone_from(&self.accelerator);
        environment.terminal_echoes.set(host.setup.terminal_echoes);
        environment.random.as_mut().into_iter().for_each(|generator| generator.seed(random));
        environment
            .devices
            .as_mut()
            .into_iter()
            .for_each(|devices| devices.is_used = host.dialect.grammar().comma_tabulates);
        Machine::new(&self.limits, &mut Arena { free: memory }, host.settings(), environment)
    }

    /// Where the random numbers of a new instance start.
    #[inline]
    pub(super) fn first_random(&self) -> u32 {
        core::cfg_select! {
            feature = "std" => if self.symbols.draws { random::state_of(random::from_system()) } else { 1 },
            _ => if self.symbols.draws { random::state_of(random::mixed(1)) } else { 1 },
        }
    }

    /// Gives `error` the dialect's number, and its place in the text.
    #[cold]
    pub(super) fn explain(&self, mut error: Error) -> Error {
        let Origin { host, texts, extents, files, .. } = &*self.origin;
        let file = files.iter().position(|alias| alias == error.program.as_str());
        if let (Some(file), Some(line), Some(column)) = (file, error.line(), error.column())
            && let Ok(index) = extents.binary_search_by_key(&[file as u32, line, column], |&(start, _)| start)
        {
            error.report().width = extents[index].1;
        }
        texts.explain(if error.line().is_none() { host.dialect.reworded(error) } else { error })
    }

    /// The same for an error of a run, which may be the host's own.
    #[cold]
    pub(super) fn explain_run(&self, mut error: Error, supervisor: &mut Supervisor) -> Error {
        if let Some(source) = supervisor.source.take().filter(|_| error.kind() == ErrorKind::HostFailed) {
            error.set_long_detail(&alloc::format!("{source}"));
            error.report().context.source = Some(source.into());
        }
        self.explain(error)
    }
}
