//! Finds what makes a loop faster: counters that can be integers, writes that can wait for its end, and passes to join.

use std::collections::{BTreeMap, BTreeSet};

use ubasic::__private::backend::{Element, Index, NumberKind, Operand, Operation, Operator, Place, Shape};

use super::{Cell, Field, Graph, Item, Node, liveness::reads, spread};

/// Each way out of a loop writes what that has deferred, so both must be small.
const SMALL_LOOP: usize = 48;
const MOST_DEFERRED: usize = 4;
const MOST_UNWRITTEN: usize = 16;
/// The nodes of a loop in all its copies, each of which takes time to compile.
const MOST_UNROLLED: usize = 24;
const MOST_COPIES: usize = 4;

/// The numbers of the nodes of each loop. It starts where an edge goes back to, and has what leads on to such an edge.
pub fn all(graph: &Graph) -> Vec<Vec<usize>> {
    let (edges, mut ends) = (graph.edges(), BTreeMap::<usize, Vec<usize>>::new());
    edges.iter().filter(|(from, to)| to <= from).for_each(|&(from, to)| ends.entry(to).or_default().push(from));
    let members = |(head, ends): (usize, Vec<usize>)| {
        let mut is_member = vec![false; graph.nodes.len()];
        ends.iter().chain([&head]).for_each(|&number| is_member[number] = true);
        let inner = edges.iter().rev().filter(|&&(from, _)| head <= from && Some(&from) < ends.last());
        spread(&mut is_member, &Vec::from_iter(inner.map(|&(from, to)| (to, from))));
        Vec::from_iter((head..graph.nodes.len()).filter(|&number| is_member[number]))
    };
    ends.into_iter().map(members).collect()
}

/// Adding floats takes several cycles, and so does making an index of one. A loop with one of the `misjudged` addresses
/// has no counters, as a guess has been wrong there.
pub fn find_counters(graph: &mut Graph, members: &[usize], shape: &Shape, misjudged: &BTreeSet<usize>) {
    let nodes = Vec::from_iter(members.iter().map(|&number| &graph.nodes[number]));
    if shape.has_frames
        && shape.numbers.kind == NumberKind::F64
        && !nodes.iter().any(|node| node.forgets_registers() || misjudged.contains(&node.site.address))
    {
        let counters = counters_of(&nodes);
        members.iter().for_each(|&number| graph.nodes[number].counters.extend(&counters));
    }
}

fn counters_of(nodes: &[&Node]) -> Vec<Place> {
    let is_whole = |step| matches!(step, Operand::Constant(bits) if f64::from_bits(bits) == f64::from(f64::from_bits(bits) as i16));
    let is_rounded = |place| nodes.iter().any(|node| rounds(node.operation, place));
    let writers = |place| nodes.iter().copied().filter(move |node| node.written().contains(&place));
    let counts = |node: &Node| match node.operation {
        Operation::Compute { operator: Operator::Add | Operator::Subtract, to, left, right } => {
            to == left && is_whole(right)
        }
        _ => false,
    };
    let stepped = nodes.iter().copied().filter(|node| counts(node)).flat_map(Node::written);
    let mut counters = Vec::from_iter(stepped.filter(|&place| is_rounded(place) && writers(place).all(counts)));
    if let Some(&&Node { operation: Operation::Step { variable, step, .. }, .. }) = nodes.last()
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
pub fn defer_writes(graph: &mut Graph, members: &[usize]) {
    let (head, nodes) = (members[0], Vec::from_iter(members.iter().map(|&number| &graph.nodes[number])));
    if nodes.len() > SMALL_LOOP
        || nodes[1..].iter().any(|node| node.is_entry)
        || nodes.iter().any(|node| node.forgets_registers() || node.checkpoint.is_some())
    {
        return;
    }
    let written = BTreeSet::from_iter(nodes.iter().flat_map(|node| changed_cells(node)));
    let is_live = |cell: &Cell| nodes[0].live.contains(&Item::Cell(*cell));
    let has_checkpoint = written.len() <= MOST_UNWRITTEN && nodes.iter().all(|node| only_computes(node, &nodes));
    let deferred = if has_checkpoint {
        Vec::from_iter(&written - &renewed_cells(&nodes))
    } else {
        Vec::from_iter(written.into_iter().filter(is_live).take(MOST_DEFERRED))
    };
    let added = Vec::from_iter(deferred.iter().copied().filter(|cell| !is_live(cell)).map(Item::Cell));
    graph.nodes[head].live.extend(added);
    for &number in members {
        graph.nodes[number].deferred = deferred.clone();
        graph.nodes[number].checkpoint = has_checkpoint.then_some(head);
    }
}

/// What need not come from the pass before: each pass writes it before it reads it, and before the loop can end.
fn renewed_cells(nodes: &[&Node]) -> BTreeSet<Cell> {
    let (mut read, mut renewed) = (BTreeSet::new(), BTreeSet::new());
    for pair in nodes.windows(2).take_while(|pair| pair[0].successors().eq([pair[1].site])) {
        read.extend(reads(pair[0]).into_iter().filter_map(Item::place));
        renewed.extend(pair[0].written().into_iter().filter(|place| !read.contains(place)).map(Cell::Place));
    }
    renewed
}

fn changed_cells(node: &Node) -> impl Iterator<Item = Cell> + use<> {
    let generator = matches!(node.operation, Operation::Random { .. }).then_some(Cell::Field(Field::Random));
    node.written().into_iter().map(Cell::Place).chain(generator)
}

/// For a loop that has no other inside it, and is so small that its jump and its checks count.
pub fn unroll(graph: &mut Graph, members: &[usize]) {
    let nodes = &mut graph.nodes[members[0]..=members[members.len() - 1]];
    if !nodes[1..].iter().any(|node| node.is_entry) && !nodes.iter().any(Node::forgets_registers) {
        let copies = (MOST_UNROLLED / nodes.len()).clamp(1, MOST_COPIES);
        nodes.iter_mut().for_each(|node| node.copies = copies);
    }
}

/// Whether `node` changes nothing but [cells](changed_cells), as long as it stays in the loop of `nodes`.
fn only_computes(node: &Node, nodes: &[&Node]) -> bool {
    use Operation::*;
    let is_inlined = node.targets.iter().all(|(_, target)| target.inlined.is_some());
    match node.operation {
        Move { .. } | Zero { .. } | Compute { .. } | Load { .. } | Branch { .. } | Step { .. } | Jump { .. } => true,
        Random { .. } => true,
        Next { .. } if node.closes_inner_loops => false,
        Next { .. } | Loop { .. } => node.opening.is_some() && nodes.iter().all(|other| other.site != node.next),
        Computed { is_call, .. } => !is_call || is_inlined,
        Enter { .. } | Gosub { .. } => is_inlined,
        Leave { .. } | Return => node.site.inlined.is_some(),
        Store { .. } | Text { .. } | For { .. } | Do | Served => false,
    }
}
