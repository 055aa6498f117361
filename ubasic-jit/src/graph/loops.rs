//! Finds what makes a loop faster: counters that can be integers, and writes that can wait for its end.

use std::{
    collections::{BTreeMap, BTreeSet},
    ops::RangeInclusive,
};

use ubasic::__private::backend::{Element, Index, NumberKind, Operand, Operation, Operator, Place, Shape};

use super::{Cell, Graph, Item, Node};

/// Each way out of a loop writes what that has deferred, so both must be small.
const SMALL_LOOP: usize = 48;
const MOST_DEFERRED: usize = 4;
const MOST_UNWRITTEN: usize = 16;

/// From each node that an edge goes back to, up to the last node that does so.
fn spans(graph: &Graph) -> Vec<RangeInclusive<usize>> {
    let back = graph.edges().into_iter().filter(|(from, to)| to <= from);
    BTreeMap::from_iter(back.map(|(from, to)| (to, from))).into_iter().map(|(head, last)| head..=last).collect()
}

/// Adding floats takes several cycles, and so does making an index of one. A loop with one of the `misjudged` addresses
/// has no counters, as a guess has been wrong there.
pub fn find_counters(graph: &mut Graph, shape: &Shape, misjudged: &BTreeSet<usize>) {
    for span in spans(graph).into_iter().filter(|_| shape.has_frames && shape.numbers.kind == NumberKind::F64) {
        let nodes = &mut graph.nodes[span];
        if nodes.iter().any(|node| node.forgets_registers() || misjudged.contains(&node.site.address)) {
            continue;
        }
        let counters = counters_of(nodes);
        nodes.iter_mut().for_each(|node| node.counters.extend(&counters));
    }
}

fn counters_of(nodes: &[Node]) -> Vec<Place> {
    let is_whole = |step| matches!(step, Operand::Constant(bits) if f64::from_bits(bits) == f64::from(f64::from_bits(bits) as i16));
    let is_rounded = |place| nodes.iter().any(|node| rounds(node.operation, place));
    let writers = |place| nodes.iter().filter(move |node| node.written().contains(&place));
    let counts = |node: &Node| match node.operation {
        Operation::Compute { operator: Operator::Add | Operator::Subtract, to, left, right } => {
            to == left && is_whole(right)
        }
        _ => false,
    };
    let stepped = nodes.iter().filter(|node| counts(node)).flat_map(Node::written);
    let mut counters = Vec::from_iter(stepped.filter(|&place| is_rounded(place) && writers(place).all(counts)));
    if let Some(&Node { operation: Operation::Step { variable, step, .. }, .. }) = nodes.last()
        && writers(variable).count() == 1
    {
        match step {
            Operand::Place(step) if is_rounded(variable) => counters.extend([variable, step]),
            _ => counters.extend(is_whole(step).then_some(variable)),
        }
    }
    counters
}

/// Whether `operation` takes the number in `place` as a whole one.
fn rounds(operation: Operation, place: Place) -> bool {
    use ubasic::__private::backend::TextOperation::Middle;
    match operation {
        Operation::Load { element: Element { index, .. }, .. }
        | Operation::Store { element: Element { index, .. }, .. } => match index {
            Index::List(index, _) => index == Operand::Place(place),
            Index::Grid(row, column) => row == place || column == place,
        },
        Operation::Compute { operator, left, right, .. } => {
            (Operator::Remainder..=Operator::WholeDivide).contains(&operator)
                && (left == place || right == Operand::Place(place))
        }
        Operation::Text { operation: Middle { position, .. }, .. } => position == place,
        _ => false,
    }
}

/// For the small loops that have no other inside them. The nodes must know what is live.
pub fn defer_writes(graph: &mut Graph) {
    let edges = graph.edges();
    for span in spans(graph) {
        let is_side_door =
            |(from, to): &(usize, usize)| !span.contains(from) && span.contains(to) && to != span.start();
        let (has_one_door, head) = (!edges.iter().any(is_side_door), *span.start());
        let nodes = &mut graph.nodes[span];
        if nodes.len() > SMALL_LOOP || nodes[1..].iter().any(|node| node.is_entry) {
            continue;
        }
        let written = BTreeSet::from_iter(nodes.iter().flat_map(Node::written));
        let is_live = |&place: &Place| nodes[0].live.contains(&Item::Cell(Cell::Place(place)));
        if has_one_door && written.len() <= MOST_UNWRITTEN && only_computes(nodes) {
            // The first stretch of a pass writes these anew before the loop can end.
            let mut renewed = BTreeSet::new();
            for node in nodes.iter().take_while(|node| node.successors().count() == 1) {
                renewed.extend(node.written());
                if matches!(node.operation, Operation::Jump { .. } | Operation::Computed { .. }) {
                    break;
                }
            }
            let carried = written.iter().copied().filter(|place| is_live(place) || !renewed.contains(place));
            let carried = Vec::from_iter(carried.map(Cell::Place));
            let added = carried.iter().map(|&cell| Item::Cell(cell)).filter(|item| !nodes[0].live.contains(item));
            let added = Vec::from_iter(added);
            nodes[0].live.extend(added);
            nodes.iter_mut().for_each(|node| (node.deferred, node.checkpoint) = (carried.clone(), Some(head)));
        } else if !nodes.iter().any(Node::forgets_registers) {
            let deferred = Vec::from_iter(written.into_iter().filter(is_live).take(MOST_DEFERRED).map(Cell::Place));
            nodes.iter_mut().for_each(|node| node.deferred.clone_from(&deferred));
        }
    }
}

/// Whether a loop changes nothing but places.
fn only_computes(nodes: &[Node]) -> bool {
    use Operation::*;
    let is_inlined = |node: &Node| node.targets.iter().all(|(_, target)| target.inlined.is_some());
    nodes.iter().enumerate().all(|(number, node)| match node.operation {
        Move { .. } | Zero { .. } | Compute { .. } | Load { .. } | Branch { .. } | Step { .. } => true,
        Jump { .. } => node.opened_call().is_none(),
        Next { .. } | Loop { .. } => number == nodes.len() - 1 && node.opening.is_some(),
        Computed { is_call, .. } => !is_call || is_inlined(node),
        Enter { .. } | Gosub { .. } => is_inlined(node),
        Leave { .. } | Return => node.site.inlined.is_some(),
        Store { .. } | Text { .. } | For { .. } | Do | Served => false,
    })
}
