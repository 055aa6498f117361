//! The instructions that become one native function, and how control passes between them.
//!
//! Calls and returns are edges like any other, so native code never nests, and can stop anywhere.

mod exploring;
mod liveness;
mod openings;

use std::cmp::Ordering;

pub use liveness::{Cell, Field, Item, View};
pub use openings::Opening;
use ubasic::__private::backend::{Operation, Shape};

use crate::rehearsal::{Rehearsal, Sightings};

/// An instruction, and the call that this copy of it is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Site {
    pub address: usize,
    pub inlined: Option<Inlined>,
}

/// A call that the stacks know nothing of until native code stops within it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Inlined {
    /// The address that it returns to.
    pub back: usize,
    /// What is added to its registers.
    pub offset: u16,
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
    fn rank(self) -> (usize, bool, usize, u16) {
        match self.inlined {
            Some(Inlined { back, offset }) => (back, false, self.address, offset),
            None => (self.address, true, 0, 0),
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
    /// Whether native code can start here. Each circle has such a node, which also checks the fuel.
    pub is_entry: bool,
    /// What will soon be read from here on.
    pub live: Vec<Item>,
}

impl Node {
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
    sightings: Sightings,
    openings: Option<openings::Openings>,
}

pub struct Graph {
    /// In the order of their sites.
    pub nodes: Vec<Node>,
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
        let explorer = exploring::Explorer { code, shape, sightings: &knowledge.sightings, openings };
        let (mut graph, seeds) = explorer.explore(&rehearsal.addresses);
        if !keeps_all {
            graph.keep_leading_to(&seeds);
        }
        graph.mark_entries(Site::at(*rehearsal.addresses.first()?));
        liveness::find(&mut graph, shape);
        graph.nodes.iter().any(|node| node.is_entry).then_some(graph)
    }

    pub fn find(&self, site: Site) -> Option<usize> {
        self.nodes.binary_search_by_key(&site, |node| node.site).ok()
    }

    pub fn entries(&self) -> impl Iterator<Item = &Node> {
        self.nodes.iter().filter(|node| node.is_entry)
    }

    /// What a run can spend from one entry to the next: it only goes forward. Comparing strings can take a further unit.
    pub fn most_fuel(&self) -> usize {
        self.nodes.iter().map(|node| 1 + usize::from(matches!(node.operation, Operation::Text { .. }))).sum()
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
        let mut edges = self.edges();
        edges.reverse();
        while edges.iter().filter(|&&(from, to)| is_kept[to] && !std::mem::replace(&mut is_kept[from], true)).count()
            > 0
        {}
        let mut is_kept = is_kept.into_iter();
        self.nodes.retain(|_| is_kept.next() == Some(true));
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
