//! Which loop a `next` or a `loop` of flat code probably ends. Only a run can tell, so native code checks it.

use std::collections::HashMap;

use ubasic::__private::backend::{Operand, Operation, Shape};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Opening {
    pub body: usize,
    pub variable: u8,
    /// The bits of a step that is a constant other than 0.
    pub step: Option<u64>,
}

/// By the address of each instruction that opens or ends one.
pub struct Openings(pub HashMap<usize, Opening>);

impl Openings {
    /// Pairs them as they stand in the code. A second end of one loop goes with the last start that fits.
    pub fn of(code: &[u8], shape: &Shape) -> Self {
        const DEEPEST: usize = 64;
        let (mut all, mut open, mut latest) = (HashMap::new(), Vec::<Opening>::new(), HashMap::new());
        let do_loop = shape.loop_layout.do_loop;
        let addresses =
            std::iter::successors((!shape.has_frames).then_some(0), |&address| shape.following(code, address));
        for (address, (operation, body)) in
            addresses.filter_map(|address| Some((address, shape.decode(code, address, 0)?)))
        {
            let mut start = |opening: Opening| {
                open.drain(..open.len().saturating_sub(DEEPEST));
                open.push(opening);
                latest.extend([(Some(opening.variable), opening)]);
                latest.extend((opening.variable != do_loop).then_some((None, opening)));
                all.insert(address, opening);
            };
            let ended = match operation {
                Operation::For { variable, step, .. } => {
                    let step = if let Operand::Constant(bits @ 1..) = step { Some(bits) } else { None };
                    start(Opening { body, variable, step });
                    continue;
                }
                Operation::Do => {
                    start(Opening { body, variable: do_loop, step: None });
                    continue;
                }
                Operation::Next { variable } => variable,
                Operation::Loop { .. } => Some(do_loop),
                _ => continue,
            };
            let fits = |opening: &Opening| ended.map_or(opening.variable != do_loop, |ended| ended == opening.variable);
            let innermost = open.iter().rposition(fits).and_then(|depth| open.drain(depth..).next());
            all.extend(innermost.or(latest.get(&ended).copied()).map(|opening| (address, opening)));
        }
        Self(all)
    }
}
