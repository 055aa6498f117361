//! Sends a modern script to its own front end.

use alloc::boxed::Box;

use super::{Builder, Interpreter};
use crate::{
    compiler::{Dialect, Settings},
    error::Error,
    image::{LineTable, Translation},
    modern::{Compilation, Numbers, chooses_modern, has_option},
    number::{Arithmetic, Scalar},
    program::{Instructions, Program},
    source::{Source, erased::erased},
};

impl Dialect {
    /// The dialect that a script chooses for itself, as with `option modern`. It wins over the one that a
    /// [`Builder`] was given.
    pub fn chosen_by(mut script: impl Source) -> Option<Self> {
        has_option(&mut script).is_ok_and(|has_it| has_it).then_some(Self::Modern)
    }
}

impl<'m, A: Arithmetic, S: 'static> Builder<'m, A, S> {
    /// The settings for `source` if that is modern, by the host's choice or by its own.
    pub(crate) fn modern_settings(&self, source: &mut impl Source) -> Result<Option<Settings<'m>>, Error> {
        let is_modern = self.dialect == Dialect::Modern || chooses_modern(erased!(source), self.vocabulary)?;
        is_modern.then(|| self.settings_for(Dialect::Modern)).transpose()
    }

    /// Gives `None` for a script in another dialect.
    pub(crate) fn translate(&self, source: &mut impl Source, lines: LineTable) -> Result<Option<Translation>, Error> {
        let Some(settings) = self.modern_settings(source)? else { return Ok(None) };
        let compilation = Compilation::new(source, &settings, Numbers::of::<A>());
        Ok(Some(Translation::new(compilation.assembly()?, A::Number::KIND, &settings, lines)))
    }

    /// The same for a script that is to run here, which also sets the dialect.
    pub(crate) fn translate_to_run(&mut self, source: &mut impl Source) -> Result<Option<Translation>, Error> {
        self.vocabulary = self.vocabulary.local();
        let translation = self.translate(source, LineTable::Keep)?;
        self.dialect = if translation.is_some() { Dialect::Modern } else { self.dialect };
        Ok(translation)
    }
}

impl<A: Arithmetic, P: Program, S: 'static> Interpreter<'_, A, P, S> {
    /// Starts `translation` in place of the program, if there is one.
    pub(crate) fn running(mut self, translation: Option<Translation>) -> Result<Self, Error> {
        if let Some(translation) = translation {
            self.machine.restart_frames(translation.image().layout())?;
            self.translation = Some(Box::new(translation));
        }
        Ok(self)
    }
}
