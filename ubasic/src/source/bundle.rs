//! A fixed set of named programs.

use super::Source;
use crate::error::ErrorKind;

/// Named programs that call each other with `gosub "name"`, in any letter case. The first is the
/// main program, and the first 256 can be called. The bundle is the root, so `"/name"` is `"name"`.
///
/// ```
/// let mut programs = [("main", r#"gosub "Greet""#), ("greet", "print 42 : return")];
/// let source = ubasic::Bundle::new(&mut programs);
/// ```
#[derive(Debug)]
pub struct Bundle<'a, S> {
    programs: &'a mut [(&'a str, S)],
    selected: u8,
}

impl<'a, S: Source> Bundle<'a, S> {
    /// Bundles pairs of a name and a source.
    pub fn new(programs: &'a mut [(&'a str, S)]) -> Self {
        Self { programs, selected: 0 }
    }
}

impl<S: Source> Source for Bundle<'_, S> {
    #[inline]
    fn byte(&mut self, offset: usize) -> Result<u8, ErrorKind> {
        self.programs.get_mut(usize::from(self.selected)).ok_or(ErrorKind::UnknownSubprogram)?.1.byte(offset)
    }

    fn find(&mut self, name: &[u8]) -> Result<u8, ErrorKind> {
        let named =
            |name: &[u8]| self.programs.iter().position(|(known, _)| known.as_bytes().eq_ignore_ascii_case(name));
        let found = named(name).or_else(|| named(name.strip_prefix(b"/")?));
        found.and_then(|index| index.try_into().ok()).ok_or(ErrorKind::UnknownSubprogram)
    }

    fn select(&mut self, program: u8) -> Result<(), ErrorKind> {
        self.selected = program;
        Ok(())
    }

    fn name(&self) -> &str {
        self.programs.get(usize::from(self.selected)).map_or("", |(name, _)| name)
    }
}
