//! The instructions that become one native function, and how control passes between them.
//!
//! Calls and returns are edges like any other, so native code never nests, and can stop anywhere.

mod exploring;
mod liveness;
mod loops;
mod openings;

use std::{cmp::Ordering, collections::BTreeSet, ops::Range};

pub use liveness::{Cell, Field, Item, View};
pub use openings::Opening;
use ubasic::__private::backend::{Operation, Place, Relation, Shape};

use crate::rehearsal::{Rehearsal, Sightings};

/// An instruction, and the call that this copy of it is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Site {
    pub address: usize,
    pub inlined: Option<Inlined>,
}

/// A call that the stacks know nothing of until native code stops within it, or leaves the part that is inlined.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Inlined {
    pub callee: usize,
    /// The address that it returns to.
    pub back: usize,
    /// What is added to its registers.
    pub offset: u16,
    /// Whether it takes the main program for its caller, and so finds that one's variables in registers.
    pub is_from_main: bool,
}

impl Site {
    pub fn at(address: usize) -> Self {
        Self { address, inlined: None }
    }

    /// The site at `address` within the same call.
    pub fn beside(self, address: usize) -> Self {
        Self { address, ..self }
    }

    /// As in the code, with what is inlined just before where it returns to.
    fn rank(self) -> (usize, bool, usize, usize, u16) {
        match self.inlined {
            Some(Inlined { callee, back, offset, .. }) => (back, false, callee, self.address, offset),
            None => (self.address, true, 0, 0, 0),
        }
    }
}

impl Ord for Site {
    fn cmp(&self, other: &Self) -> Ordering {
        self.rank().cmp(&other.rank())
    }
}

impl PartialOrd for Site {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

pub struct Node {
    pub site: Site,
    pub operation: Operation,
    /// The site after it.
    pub next: Site,
    /// Where else it leads, each with the address or the computed line that leads there.
    pub targets: Vec<(u64, Site)>,
    /// For a loop's start or end, that loop as it probably is.
    pub opening: Option<Opening>,
    /// Whether it is a `next` that has been reached by a jump out of an inner loop.
    pub closes_inner_loops: bool,
    /// Whether native code can start here. Each edge that goes back leads to such a node, and checks the fuel.
    pub is_entry: bool,
    /// What will soon be read from here on.
    pub live: Vec<Item>,
    /// What the small loop that it is in changes in each pass, and writes only when it ends.
    pub deferred: Vec<Cell>,
    /// The first node of that loop, if that writes nothing at all. When a guard fails, the VM runs all its passes again.
    pub checkpoint: Option<usize>,
    /// The places with floats that its loops keep as integers.
    pub counters: Vec<Place>,
    /// How often it is emitted: the passes that its loop makes before it jumps back and checks the fuel.
    pub copies: usize,
}

impl Node {
    /// The passes over the whole graph fill in the rest.
    fn new(site: Site, operation: Operation, next: Site, targets: Vec<(u64, Site)>, opening: Option<Opening>) -> Self {
        Self {
            site,
            operation,
            next,
            targets,
            opening,
            closes_inner_loops: false,
            is_entry: false,
            live: Vec::new(),
            deferred: Vec::new(),
            checkpoint: None,
            counters: Vec::new(),
            copies: 1,
        }
    }

    /// The call whose inlined part ends here. The node is then a jump that takes no fuel, to the same address outside it.
    pub fn opened_call(&self) -> Option<Inlined> {
        let leads_outside = self.targets.iter().any(|(_, target)| target.inlined.is_none());
        self.site.inlined.filter(|_| leads_outside && matches!(self.operation, Operation::Jump { .. }))
    }

    /// The places that it changes, unless it [forgets them all](Self::forgets_registers).
    pub fn written(&self) -> Vec<Place> {
        use Operation::*;
        let registers = |first: u16, count: u16| (first..first + count).map(Place::Register).collect();
        match (self.operation, self.site.inlined) {
            (Move { to, .. } | Compute { to, .. } | Random { to, .. } | Load { to, .. } | Text { to, .. }, _) => {
                vec![to]
            }
            (Step { variable, .. }, _) => vec![variable],
            (Next { .. }, _) => self.opening.map_or(vec![], |opening| registers(opening.variable.into(), 1)),
            (Zero { first, count }, _) => registers(first, count),
            (Enter { offset, .. }, _) => registers(offset, 2),
            (Leave { .. }, Some(call)) => registers(call.offset, 1),
            _ => vec![],
        }
    }

    /// Whether it goes to another frame, or is the VM's to run.
    fn forgets_registers(&self) -> bool {
        match self.operation {
            Operation::Enter { .. } => self.targets.iter().any(|(_, callee)| callee.inlined.is_none()),
            Operation::Leave { .. } => self.site.inlined.is_none(),
            Operation::Served | Operation::Do => true,
            _ => self.opened_call().is_some(),
        }
    }

    fn goes_on_to_next(&self) -> bool {
        use Operation::*;
        !matches!(self.operation, Jump { .. } | Gosub { .. } | Return | Computed { .. } | Enter { .. } | Leave { .. })
    }

    fn successors(&self) -> impl Iterator<Item = Site> {
        self.targets.iter().map(|&(_, site)| site).chain(self.goes_on_to_next().then_some(self.next))
    }
}

/// What one compilation of a program leaves for the next.
#[derive(Default)]
pub struct Knowledge {
    /// Where a counter has been no small whole number, or a variable step has been negative.
    pub misjudged: BTreeSet<usize>,
    sightings: Sightings,
    openings: Option<openings::Openings>,
}

pub struct Graph {
    /// In the order of their sites.
    pub nodes: Vec<Node>,
}

/// Marks all that `edges` lead to from the nodes that are marked.
fn spread(is_marked: &mut [bool], edges: &[(usize, usize)]) {
    let mut spreads = |&&(from, to): &&(usize, usize)| is_marked[from] && !std::mem::replace(&mut is_marked[to], true);
    while edges.iter().filter(&mut spreads).count() > 0 {}
}

impl Graph {
    /// What a rehearsal has run, and the code near it that leads back there; or with `keeps_all`, all code near it.
    pub fn around(
        rehearsal: Rehearsal,
        code: &[u8],
        shape: &Shape,
        knowledge: &mut Knowledge,
        keeps_all: bool,
    ) -> Option<Self> {
        for (address, seen) in rehearsal.sightings {
            knowledge.sightings.entry(address).or_default().extend(seen);
        }
        let openings = knowledge.openings.get_or_insert_with(|| openings::Openings::of(code, shape));
        let explorer =
            exploring::Explorer { code, shape, sightings: &knowledge.sightings, openings, parts: Default::default() };
        let (mut graph, seeds) = explorer.explore(&rehearsal.addresses);
        if !keeps_all {
            graph.keep_leading_to(&seeds);
        }
        graph.drop_uncalled();
        graph.mark_entries(Site::at(*rehearsal.addresses.first()?));
        let loops = loops::all(&graph);
        loops.iter().for_each(|members| loops::find_counters(&mut graph, members, shape, &knowledge.misjudged));
        liveness::find(&mut graph, shape);
        for members in &loops {
            loops::defer_writes(&mut graph, members);
            loops::unroll(&mut graph, members);
        }
        graph.nodes.iter().any(|node| node.is_entry).then_some(graph)
    }

    pub fn find(&self, site: Site) -> Option<usize> {
        self.nodes.binary_search_by_key(&site, |node| node.site).ok()
    }

    /// Whether `node` is the branch of `min` or `max`: it only decides whether one of its numbers replaces the other.
    pub fn picks_extreme(&self, node: &Node) -> bool {
        let Operation::Branch { relation: Relation::Less | Relation::Greater, left, right, target } = node.operation
        else {
            return false;
        };
        self.find(node.site.beside(target)).map(|number| &self.nodes[number]).is_some_and(|moving| {
            moving.operation == Operation::Move { to: left, from: right }
                && (moving.next, moving.checkpoint) == (node.next, node.checkpoint)
        })
    }

    pub fn entries(&self) -> impl Iterator<Item = &Node> {
        self.nodes.iter().filter(|node| node.is_entry)
    }

    /// What a run can spend until it goes back. Work on strings can take a further unit.
    pub fn most_fuel(&self) -> usize {
        let most = |node: &Node| 1 + usize::from(matches!(node.operation, Operation::Text { .. }));
        self.nodes.iter().map(|node| node.copies * most(node)).sum()
    }

    /// The numbers of the nodes of each unrolled loop, and of what is between those.
    pub fn stretches(&self) -> impl Iterator<Item = Range<usize>> {
        let stretches = self.nodes.chunk_by(|node, next| node.copies == next.copies && !next.is_entry);
        stretches.scan(0, |start, nodes| Some(std::mem::replace(start, *start + nodes.len())..*start))
    }

    /// The numbers of the nodes at both ends of each edge.
    fn edges(&self) -> Vec<(usize, usize)> {
        let edges_of = |(from, node): (usize, &Node)| {
            Vec::from_iter(node.successors().filter_map(|site| Some((from, self.find(site)?))))
        };
        self.nodes.iter().enumerate().flat_map(edges_of).collect()
    }

    fn keep_leading_to(&mut self, addresses: &[usize]) {
        let mut is_kept = Vec::from_iter(self.nodes.iter().map(|node| addresses.contains(&node.site.address)));
        let reversed = Vec::from_iter(self.edges().into_iter().rev().map(|(from, to)| (to, from)));
        self.keep_spreading(&mut is_kept, &reversed);
    }

    /// Keeps the nodes that `is_kept` marks, and all that `edges` lead to from those.
    fn keep_spreading(&mut self, is_kept: &mut [bool], edges: &[(usize, usize)]) {
        spread(is_kept, edges);
        let mut is_kept = is_kept.iter();
        self.nodes.retain(|_| is_kept.next() == Some(&true));
    }

    /// Drops code that has run only as what is now inlined. Its returns would need entries.
    fn drop_uncalled(&mut self) {
        let inlined = self.nodes.iter().filter(|node| node.site.inlined.is_some() && node.opened_call().is_none());
        let (inlined, edges) = (BTreeSet::from_iter(inlined.map(|node| node.site.address)), self.edges());
        let mut is_kept = Vec::from_iter(self.nodes.iter().map(|node| !inlined.contains(&node.site.address)));
        self.keep_spreading(&mut is_kept, &edges);
    }

    /// The targets of all edges that go back, and `start` unless it leads to one of those.
    fn mark_entries(&mut self, start: Site) {
        let (edges, start) = (self.edges(), self.find(start));
        edges.iter().filter(|(from, to)| to <= from).for_each(|&(_, to)| self.nodes[to].is_entry = true);
        let is_in_loop = |node| edges.iter().any(|&(from, to)| (to..=from).contains(&node));
        if let Some(start) = start.filter(|&start| !is_in_loop(start)) {
            self.nodes[start].is_entry = true;
        }
    }
}
