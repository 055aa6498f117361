//! Where in a block a paused main program goes on, so that it neither repeats nor leaves out what it need not.

use alloc::vec::Vec;
use core::ops::Range;

use crate::{
    bytecode::Instruction,
    engine::{code::Code, instance::Instance},
    number::Arithmetic,
    vm::paused::Wait,
};

pub(super) struct Reentry {
    pub address: usize,
    /// For a `for` whose head has been edited: its body, up to which the new main program runs; and the slots that the
    /// head sets, which keep their new values.
    pub new_head: Option<(usize, [Option<usize>; 2])>,
}

impl Reentry {
    /// `section` of the new code stands for the one that `old` is paused in. Without a reentry, it starts from its top.
    pub fn find<A: Arithmetic, S: 'static>(old: &Instance<A, S>, new: &Code, section: usize) -> Option<Self> {
        let (run, old_section) = (&old.paused().filter(|_| old.is_main_paused())?.run, old.section() as usize);
        let (before, now) = (old.code.symbols.sections.get(old_section)?, new.symbols.sections.get(section)?);
        let (old_range, range) = (old.code.range_of(old_section)?, new.range_of(section)?);
        let address = old.address_in_main(run, run.wait != Wait::Nothing);
        let [old_loop, new_loop] = [(&*old.code, &old_range), (new, &range)]
            .map(|(code, range)| code.symbols.landmarks.loops.iter().find(|one| one.start == range.start));
        let mut next_pass = None;
        if let Some(([old_counter, old_head], [counter, head])) = before.counted.zip(now.counted) {
            let new_loop = new_loop.filter(|_| old_counter == counter)?;
            let body = old_loop.map(|one| one.body).filter(|&body| address >= body)?;
            let has_begun = address > body || run.wait != Wait::Nothing || run.depth.base != old.code.layout.globals;
            let new_head = (old_head != head).then_some((new_loop.body, new_loop.held));
            next_pass = Some(Self { address: if has_begun { new_loop.foot } else { new_loop.body }, new_head });
        }

        // A first value in the section may have been passed, and is given only by running that.
        let mut firsts = new.symbols.globals.iter().filter_map(|global| global.first.as_ref());
        let is_same = before.fingerprint == now.fingerprint
            && run.depth.base == old.code.layout.globals
            && run.subroutines.is_empty()
            && !firsts.any(|first| first.section as usize == section);
        let shape = is_same.then(|| new.shape_of(&range)).filter(|shape| *shape == old.code.shape_of(&old_range));
        let Some(shape) = shape else { return next_pass };
        // Partial results are not carried over, so a statement that waits starts again, and a `case` does at its `select`.
        let mut offset = address.checked_sub(old_range.start)?;
        if run.wait != Wait::Nothing {
            offset = shape.iter().rfind(|&&(at, _, starts)| starts && at <= offset)?.0;
        }
        let (address, cases) = (range.start + offset, &new.symbols.landmarks.cases);
        let address = cases.iter().find(|[case, _]| *case == address).map_or(address, |&[_, select]| select);
        Some(Self { address, new_head: next_pass.and_then(|next_pass| next_pass.new_head) })
    }
}

impl Code {
    /// The addresses of a section.
    pub(super) fn range_of(&self, section: usize) -> Option<Range<usize>> {
        let starts = &self.symbols.section_starts;
        let end_of_last = || {
            self.instructions_from(*starts.last()?)
                .find(|(_, one)| one.ends_framed_run() && one.marks() == 0 && one.checked_slot().is_none())
        };
        Some(*starts.get(section)?..starts.get(section + 1).copied().or_else(|| Some(end_of_last()?.0))?)
    }

    fn instructions_from(&self, address: usize) -> impl Iterator<Item = (usize, Instruction)> {
        let at = |address| Some((address, Instruction::at(self.translation.code(), address)?));
        core::iter::successors(at(address), move |&(address, one)| at(one.following_framed(address)))
    }

    /// For each instruction its offset, its opcode, and whether it starts a statement.
    fn shape_of(&self, range: &Range<usize>) -> Vec<(usize, u8, bool)> {
        let within = self.instructions_from(range.start).take_while(|(address, _)| *address < range.end);
        Vec::from_iter(within.map(|(address, one)| {
            (address - range.start, one.op().0, one.marks() & Instruction::STARTS_STATEMENT != 0)
        }))
    }
}
