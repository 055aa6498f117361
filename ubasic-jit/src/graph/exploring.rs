//! Follows the code from the addresses that are known to run.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use ubasic::__private::backend::{Operation, Place, Shape, TextOperation};

use super::{Graph, Inlined, Node, Site, openings::Openings};
use crate::rehearsal::Sightings;

/// Compiling takes about 20 µs for each node. These bound what has been seen to run, and what is added on a guess.
const MOST_SEEDS: usize = 400;
const MOST_GUESSED: usize = 120;
const LARGEST_INLINED: usize = 32;
const MOST_TARGETS: usize = 64;

pub struct Explorer<'a> {
    pub code: &'a [u8],
    pub shape: &'a Shape,
    pub sightings: &'a Sightings,
    pub openings: &'a Openings,
}

impl Explorer<'_> {
    /// Also gives those of `seeds` that it has taken.
    pub fn explore(&self, seeds: &[usize]) -> (Graph, Vec<usize>) {
        let seeds = &seeds[..seeds.len().min(MOST_SEEDS)];
        let (mut nodes, mut guessed) = (BTreeMap::new(), 0);
        let mut waiting = VecDeque::from_iter(seeds.iter().map(|&address| Site::at(address)));
        while let Some(site) = waiting.pop_front() {
            let is_guess = !seeds.contains(&site.address);
            if nodes.contains_key(&site) || is_guess && guessed >= MOST_GUESSED || nodes.len() >= 2 * MOST_SEEDS {
                continue;
            }
            let Some(node) = self.node(site) else { continue };
            guessed += usize::from(is_guess);
            waiting.extend(node.successors().chain(is_call(&node).then_some(node.next)));
            nodes.insert(site, node);
        }
        let mut graph = Graph { nodes: nodes.into_values().collect() };
        link_returns(&mut graph);
        (graph, seeds.to_vec())
    }

    fn node(&self, site: Site) -> Option<Node> {
        let (operation, next) =
            self.shape.decode(self.code, site.address, site.inlined.map_or(0, |call| call.offset))?;
        let opening = self.openings.0.get(&site.address).copied();
        let seen = self.sightings.get(&site.address).into_iter().flatten().copied().take(MOST_TARGETS);
        let only = |target: Site| vec![(target.address as u64, target)];
        let targets = match (operation, site.inlined) {
            (Operation::Jump { target } | Operation::Branch { target, .. } | Operation::Step { target, .. }, _) => {
                only(site.beside(target))
            }
            (Operation::Next { .. } | Operation::Loop { .. }, _) => only(Site::at(opening?.body)),
            (Operation::Gosub { target }, _) if self.shape.has_frames => only(Site::at(target)),
            (Operation::Gosub { target }, _) => only(self.callee(target, Inlined { back: next, offset: 0 })),
            (Operation::Enter { offset, target }, _) => only(self.callee(target, Inlined { back: next, offset })),
            (Operation::Computed { is_call: true, .. }, _) => {
                seen.map(|(line, target)| (line, self.callee(target, Inlined { back: next, offset: 0 }))).collect()
            }
            (Operation::Return | Operation::Leave { .. }, Some(call)) => only(Site::at(call.back)),
            _ => seen.map(|(key, target)| (key, Site::at(target))).collect(),
        };
        Some(Node { site, operation, next: site.beside(next), targets, opening, is_entry: false, live: Vec::new() })
    }

    fn callee(&self, address: usize, call: Inlined) -> Site {
        Site { address, inlined: self.can_be_inlined(address).then_some(call) }
    }

    /// Whether what starts at `address` is short, only goes forward, and needs nothing of the stacks or the VM.
    fn can_be_inlined(&self, address: usize) -> bool {
        // A frame's first two registers tell where it returns to.
        let is_free = |place| !self.shape.has_frames || !matches!(place, Place::Register(0 | 1));
        let mut waiting = BTreeSet::from([address]);
        for _ in 0..LARGEST_INLINED {
            let Some(address) = waiting.pop_first() else { return true };
            let Some((operation, next)) = self.shape.decode(self.code, address, 0) else { return false };
            match operation {
                Operation::Move { to, .. }
                | Operation::Compute { to, .. }
                | Operation::Load { to, .. }
                | Operation::Text { to, operation: TextOperation::Letter(_) }
                    if is_free(to) =>
                {
                    waiting.extend([next]);
                }
                Operation::Zero { first: 2.., .. } | Operation::Store { .. } => waiting.extend([next]),
                Operation::Jump { target } if target > address => waiting.extend([target]),
                Operation::Branch { target, .. } if target > address => waiting.extend([target, next]),
                Operation::Return if !self.shape.has_frames => {}
                Operation::Leave { .. } => {}
                _ => return false,
            }
        }
        false
    }
}

fn is_call(node: &Node) -> bool {
    matches!(
        node.operation,
        Operation::Gosub { .. } | Operation::Enter { .. } | Operation::Computed { is_call: true, .. }
    )
}

/// Gives each return an edge to where those calls go on which can reach it.
fn link_returns(graph: &mut Graph) {
    let mut links = Vec::new();
    for call in graph.nodes.iter().filter(|node| is_call(node)) {
        let mut waiting = Vec::from_iter(call.successors().filter(|callee| callee.inlined.is_none()));
        let mut is_seen = vec![false; graph.nodes.len()];
        while let Some(site) = waiting.pop() {
            let Some(number) = graph.find(site).filter(|&number| !std::mem::replace(&mut is_seen[number], true)) else {
                continue;
            };
            match &graph.nodes[number] {
                Node { operation: Operation::Return | Operation::Leave { .. }, .. } => links.push((number, call.next)),
                node if is_call(node) => waiting.push(node.next),
                node => waiting.extend(node.successors()),
            }
        }
    }
    for (number, back) in links {
        let (targets, link) = (&mut graph.nodes[number].targets, (back.address as u64, back));
        if !targets.contains(&link) && targets.len() < MOST_TARGETS {
            targets.push(link);
        }
    }
}
