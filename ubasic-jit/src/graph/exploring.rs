//! Follows the code from the addresses that are known to run.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use ubasic::__private::backend::{Operand, Operation, Place, Shape, TextOperation};

use super::{Graph, Inlined, Node, Site, openings::Openings};
use crate::rehearsal::{FROM_MAIN, PAST_INNER_LOOPS, Sightings};

/// These bound what has been seen to run, and what is added on a guess. Large code may have a guess for each of its seeds.
const MOST_SEEDS: usize = 1500;
const USUALLY_GUESSED: usize = 120;
const LARGEST_INLINED: usize = 32;
const LARGEST_BASE_CASE: usize = 8;
const MOST_TARGETS: usize = 64;

pub struct Explorer<'a> {
    pub code: &'a [u8],
    pub shape: &'a Shape,
    pub sightings: &'a Sightings,
    pub openings: &'a Openings,
    /// The [inlined part](Self::inlined_part) of each callee so far.
    pub parts: BTreeMap<usize, BTreeSet<usize>>,
}

impl Explorer<'_> {
    /// Also gives those of `seeds` that it has taken.
    pub fn explore(mut self, seeds: &[usize]) -> (Graph, Vec<usize>) {
        let seeds = &seeds[..seeds.len().min(MOST_SEEDS)];
        let (mut nodes, mut guessed, most_guessed) = (BTreeMap::new(), 0, USUALLY_GUESSED.max(seeds.len()));
        let mut waiting = VecDeque::from_iter(seeds.iter().map(|&address| Site::at(address)));
        while let Some(site) = waiting.pop_front() {
            let is_guess = !seeds.contains(&site.address);
            if nodes.contains_key(&site) || is_guess && guessed >= most_guessed || nodes.len() >= 2 * MOST_SEEDS {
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

    fn node(&mut self, site: Site) -> Option<Node> {
        let Site { address, inlined } = site;
        let is_outlet = inlined.is_some_and(|call| !self.is_inlined(call.callee, address));
        let (operation, next) = match is_outlet {
            true => (Operation::Jump { target: address }, address),
            false => self.shape.decode(self.code, address, inlined.map_or(0, |call| call.offset))?,
        };
        let operation = inlined.filter(|call| call.is_from_main).map_or(operation, |call| in_main(operation, call));
        let opening = self.openings.0.get(&site.address).copied();
        let seen = self.sightings.get(&site.address).into_iter().flatten().copied().take(MOST_TARGETS);
        let only = |target: Site| vec![(target.address as u64, target)];
        let targets = match (operation, inlined) {
            _ if is_outlet => only(Site::at(address)),
            (Operation::Jump { target } | Operation::Branch { target, .. } | Operation::Step { target, .. }, _) => {
                only(site.beside(target))
            }
            (Operation::Next { .. } | Operation::Loop { .. }, _) => only(Site::at(opening?.body)),
            (Operation::Gosub { target }, _) if self.shape.has_frames => only(Site::at(target)),
            (Operation::Gosub { target }, _) => only(self.callee(address, target, next, 0)),
            (Operation::Enter { offset, target }, _) => only(self.callee(address, target, next, offset)),
            (Operation::Computed { is_call: true, .. }, _) => {
                seen.map(|(line, target)| (line, self.callee(address, target, next, 0))).collect()
            }
            (Operation::Return | Operation::Leave { .. }, Some(call)) => only(Site::at(call.back)),
            _ => seen.map(|(key, target)| (key, Site::at(target))).collect(),
        };
        let closes_inner_loops = matches!(operation, Operation::Next { variable: Some(_) })
            && self.sightings.get(&address).is_some_and(|seen| seen.iter().any(|&(key, _)| key == PAST_INNER_LOOPS));
        Some(Node { closes_inner_loops, ..Node::new(site, operation, site.beside(next), targets, opening) })
    }

    /// Where the call at `address` leads. What uses the main program's variables is inlined only if its caller is known.
    fn callee(&mut self, address: usize, callee: usize, back: usize, offset: u16) -> Site {
        if !self.is_inlined(callee, callee) {
            return Site::at(callee);
        }
        let mut operations = self.parts[&callee].iter().filter_map(|&address| self.shape.decode(self.code, address, 0));
        let is_from_main = match operations.any(|(operation, _)| reaches_main(operation)) {
            true => self.sightings.get(&address).map(|seen| seen.contains(&(FROM_MAIN, callee))),
            false => Some(false),
        };
        let inlined = is_from_main.map(|is_from_main| Inlined { callee, back, offset, is_from_main });
        Site { address: callee, inlined }
    }

    fn is_inlined(&mut self, callee: usize, address: usize) -> bool {
        if !self.parts.contains_key(&callee) {
            self.parts.insert(callee, self.inlined_part(callee));
        }
        self.parts[&callee].contains(&address)
    }

    /// The addresses on the short ways from `callee` to a return, which only go forward and need nothing of the stacks or
    /// the VM. That is all of a small procedure, and of another the ways that have been seen, such as a base case.
    fn inlined_part(&self, callee: usize) -> BTreeSet<usize> {
        let (mut waiting, mut plain, mut is_whole) = (BTreeSet::from([callee]), Vec::new(), true);
        while let Some(address) = waiting.pop_first() {
            match self.plain_successors(address).filter(|_| plain.len() < LARGEST_INLINED) {
                Some(successors) => {
                    waiting.extend(&successors);
                    plain.push((address, successors));
                }
                None => is_whole = false,
            }
        }
        plain.truncate(if is_whole { LARGEST_INLINED } else { LARGEST_BASE_CASE });
        let mut part = BTreeSet::new();
        for (address, successors) in plain.into_iter().rev() {
            let is_seen =
                |&next: &usize| self.sightings.get(&address).is_some_and(|seen| seen.contains(&(next as u64, next)));
            let is_way = |next: &usize| part.contains(next) && (is_whole || successors.len() == 1 || is_seen(next));
            if successors.is_empty() || successors.iter().any(is_way) {
                part.insert(address);
            }
        }
        part
    }

    /// Where an instruction leads that can be inlined. A return leads nowhere.
    fn plain_successors(&self, address: usize) -> Option<Vec<usize>> {
        // A frame's first two registers tell where it returns to.
        let is_free = |place| !self.shape.has_frames || !matches!(place, Place::Register(0 | 1));
        let (operation, next) = self.shape.decode(self.code, address, 0)?;
        Some(match operation {
            Operation::Move { to, .. }
            | Operation::Compute { to, .. }
            | Operation::Random { to, .. }
            | Operation::Load { to, .. }
            | Operation::Text { to, operation: TextOperation::Letter(_) }
                if is_free(to) =>
            {
                vec![next]
            }
            Operation::Zero { first: 2.., .. } | Operation::Store { .. } => vec![next],
            Operation::Jump { target } if target > address => vec![target],
            Operation::Branch { target, .. } if target > address => vec![target, next],
            Operation::Return if !self.shape.has_frames => vec![],
            Operation::Leave { .. } => vec![],
            _ => return None,
        })
    }
}

fn reaches_main(operation: Operation) -> bool {
    use Operation::Move;
    matches!(operation, Move { to: Place::Main(_), .. } | Move { from: Operand::Place(Place::Main(_)), .. })
}

/// `operation` within a call by the main program, whose frame is still the running one.
fn in_main(operation: Operation, call: Inlined) -> Operation {
    let own = |place| match place {
        Place::Main(number) if u16::from(number) < call.offset => Place::Register(number.into()),
        _ => place,
    };
    match operation {
        Operation::Move { to, from: Operand::Place(from) } => {
            Operation::Move { to: own(to), from: Operand::Place(own(from)) }
        }
        _ => operation,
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
        let mut waiting = Vec::from_iter(call.successors());
        let mut is_seen = vec![false; graph.nodes.len()];
        while let Some(site) = waiting.pop() {
            let Some(number) = graph.find(site).filter(|&number| !std::mem::replace(&mut is_seen[number], true)) else {
                continue;
            };
            match &graph.nodes[number] {
                Node { operation: Operation::Return | Operation::Leave { .. }, site, .. } => {
                    links.extend(site.inlined.is_none().then_some((number, call.next)));
                }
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
