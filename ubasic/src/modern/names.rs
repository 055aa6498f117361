//! Names as numbers. Letter case makes no difference.

use alloc::{collections::BTreeMap, rc::Rc, vec, vec::Vec};

use super::{keywords::Keyword, text::Span};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct NameId(u32);

/// A name where it is written.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Name {
    pub id: NameId,
    pub span: Span,
}

pub(crate) struct Names {
    ids: BTreeMap<Rc<str>, NameId>,
    spellings: Vec<Rc<str>>,
    /// By a hash of its spelling, the name that was last asked for. It spares most searches of the tree.
    recent: Vec<NameId>,
}

impl Names {
    /// The empty name is the default one, and the keywords follow it.
    pub fn new() -> Self {
        let mut names = Self { ids: BTreeMap::new(), spellings: Vec::new(), recent: vec![NameId::default(); 256] };
        [""].into_iter()
            .chain(Keyword::ALL.iter().map(|keyword| keyword.name()))
            .for_each(|name| _ = names.search(name));
        names
    }

    /// `name` is in lower case.
    pub fn id(&mut self, name: &str) -> NameId {
        let slot = usize::from(name.bytes().fold(0u8, |hash, byte| hash.wrapping_mul(37).wrapping_add(byte)));
        if self.spelling(self.recent[slot]) != name {
            self.recent[slot] = self.search(name);
        }
        self.recent[slot]
    }

    fn search(&mut self, name: &str) -> NameId {
        self.ids.get(name).copied().unwrap_or_else(|| {
            let (id, name) = (NameId(self.spellings.len() as u32), Rc::<str>::from(name));
            self.spellings.push(name.clone());
            self.ids.insert(name, id);
            id
        })
    }

    /// The id of a name that has one.
    pub fn find(&self, name: &str) -> Option<NameId> {
        self.ids.get(name).copied()
    }

    /// In lower case.
    pub fn spelling(&self, id: NameId) -> &str {
        &self.spellings[id.index()]
    }
}

impl NameId {
    /// Names are numbered in the order in which they are met.
    pub fn index(self) -> usize {
        self.0 as usize
    }

    pub fn keyword(self) -> Option<Keyword> {
        Keyword::ALL.get(self.index().checked_sub(1)?).copied()
    }
}
