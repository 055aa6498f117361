//! What is worth keeping in the processor's registers where paths meet.
//!
//! This bears only on speed: what is not kept is loaded where it is needed.

use std::collections::BTreeSet;

use ubasic::__private::backend::{Array, Element, Index, Operand, Operation, Place, Shape, TextOperation};

use super::{Graph, Node, Opening};

const MOST_KEPT: usize = 20;
/// How much further away a use counts that comes only after a loop has ended.
const LOOP_LENGTH: u32 = 1000;
/// One for each level of loops that a use is carried back through.
const PASSES: usize = 4;

/// The numbers of a run that native code changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Field {
    Base,
    CallsLeft,
    Work,
    Random,
    LoopsTop,
    CallsTop,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Cell {
    Place(Place),
    Field(Field),
}

/// What a handle or a letter is taken for. Anything that is not that has the length 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum View {
    List(Array),
    Grid(Place),
    Text(Place),
}

impl View {
    pub fn of(element: Element) -> Self {
        match (element.array, element.index) {
            (Array::Held(holder), Index::Grid(..)) => Self::Grid(holder),
            (array, _) => Self::List(array),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Item {
    Cell(Cell),
    /// A word of the context, by its offset.
    Lent(usize),
    /// Where register 0 is.
    Frame,
    Start(View),
    /// Of a grid, the number of its rows.
    Len(View),
    Columns(View),
    /// The last value of a counter that is within the limit in a place, and whether it counts down.
    Last(Place, bool),
    /// What decides whether a loop repeats. If that is not the innermost, it says no.
    Bound(Opening),
}

impl Item {
    /// The place that holds it, or its handle.
    pub fn place(self) -> Option<Place> {
        match self {
            Self::Cell(Cell::Place(place)) | Self::Last(place, _) => Some(place),
            Self::Start(view) | Self::Len(view) | Self::Columns(view) => match view {
                View::List(Array::Held(place)) | View::Grid(place) | View::Text(place) => Some(place),
                View::List(Array::Letter(_)) => None,
            },
            _ => None,
        }
    }
}

pub fn find(graph: &mut Graph, shape: &Shape) {
    let edges = graph.edges();
    let loops = Vec::from_iter(edges.iter().filter(|(from, to)| to <= from).map(|&(from, to)| to..=from));
    let mut successors = vec![Vec::new(); graph.nodes.len()];
    for &(from, to) in &edges {
        let is_within = |node| loops.iter().filter(move |span| span.contains(&node)).count();
        successors[from].push((to, if is_within(to) < is_within(from) { LOOP_LENGTH } else { 1 }));
    }
    // The registers of an inlined call may be there only once that has been checked.
    let is_there =
        |item: &Item| !matches!(item.place(), Some(Place::Register(number)) if usize::from(number) >= shape.registers);
    let own = |node| {
        let items = BTreeSet::from_iter(reads(node).into_iter().chain([Item::Frame]).filter(is_there));
        Vec::from_iter(items.into_iter().map(|item| (item, 0)))
    };
    // How far each item's next use is.
    let own = Vec::from_iter(graph.nodes.iter().map(own));
    let mut distances = vec![Vec::<(Item, u32)>::new(); graph.nodes.len()];
    for (number, node) in (0..PASSES).flat_map(|_| graph.nodes.iter().enumerate().rev()) {
        let (mut nearest, written) = (own[number].clone(), node.written());
        for &(successor, length) in &successors[number] {
            let is_next = graph.nodes[successor].site == node.next;
            for &(item, distance) in
                distances[successor].iter().filter(|&&(item, _)| !loses(node, &written, is_next, item))
            {
                match nearest.iter_mut().find(|(other, _)| *other == item) {
                    Some((_, known)) => *known = (*known).min(distance + length),
                    None => nearest.push((item, distance + length)),
                }
            }
        }
        nearest.sort_by_key(|&(_, distance)| distance);
        nearest.truncate(MOST_KEPT);
        distances[number] = nearest;
    }
    for (node, items) in graph.nodes.iter_mut().zip(distances) {
        node.live = items.into_iter().map(|(item, _)| item).collect();
    }
}

/// It has every place that `node` reads, unless the VM runs that.
pub fn reads(node: &Node) -> Vec<Item> {
    let place = |place| Some(Item::Cell(Cell::Place(place)));
    let operand = |operand| if let Operand::Place(held) = operand { place(held) } else { None };
    let field = |field| Some(Item::Cell(Cell::Field(field)));
    let view = |view| [Some(Item::Start(view)), Some(Item::Len(view))];
    let element = |element: Element, stored| {
        let [start, len] = view(View::of(element));
        match element.index {
            Index::List(index, _) => vec![stored, start, len, operand(index)],
            Index::Grid(row, column) => {
                vec![stored, start, len, Some(Item::Columns(View::of(element))), place(row), place(column)]
            }
        }
    };
    let items = match node.operation {
        Operation::Move { from, .. } => vec![operand(from)],
        Operation::Compute { left, right, .. } | Operation::Branch { left, right, .. } => {
            vec![place(left), operand(right)]
        }
        Operation::Random { highest, .. } => vec![highest.and_then(place), field(Field::Random)],
        Operation::Load { element: loaded, .. } => element(loaded, None),
        Operation::Store { element: stored, from } => element(stored, operand(from)),
        Operation::Text { to, operation } => {
            let mut items = match operation {
                TextOperation::Letter(_) => vec![],
                TextOperation::Character(from) | TextOperation::FirstByte(from) => vec![place(from)],
                TextOperation::Length(text) => vec![Some(Item::Len(View::Text(text)))],
                TextOperation::Compare(left, right) => vec![place(left), place(right)],
                TextOperation::Append(tail) => vec![place(to), place(tail)],
                TextOperation::Middle { text, position } => {
                    [view(View::Text(text)), [place(position), place(to)]].concat()
                }
            };
            items.push(field(Field::Work));
            items
        }
        Operation::Step { variable, limit, step, .. } if node.counters.contains(&variable) => {
            let is_down = matches!(step, Operand::Constant(bits) if f64::from_bits(bits) < 0.0);
            vec![place(variable), Some(Item::Last(limit, is_down)), operand(step)]
        }
        Operation::Step { variable, limit, step, .. } => vec![place(variable), place(limit), operand(step)],
        Operation::For { limit, step, .. } => vec![place(limit), operand(step)],
        Operation::Next { .. } => node.opening.map_or(vec![], |opening| {
            vec![place(Place::Register(opening.variable.into())), opening.step.map(|_| Item::Bound(opening))]
        }),
        Operation::Loop { until: read } | Operation::Computed { line: read, .. } => vec![place(read)],
        Operation::Enter { .. } => vec![field(Field::Base), field(Field::CallsLeft)],
        Operation::Leave { result } => vec![place(result), field(Field::CallsLeft)],
        _ => vec![],
    };
    items.into_iter().flatten().collect()
}

/// Whether `item` is no longer what it was, after `node` has gone on to its next site or to a target.
fn loses(node: &Node, written: &[Place], is_next: bool, item: Item) -> bool {
    match (node.operation, item) {
        (Operation::Served | Operation::Do, _) | (Operation::For { .. }, Item::Bound(_)) => true,
        (Operation::Return, Item::Bound(_)) => node.site.inlined.is_none(),
        (Operation::Next { .. } | Operation::Loop { .. }, Item::Bound(_)) => is_next,
        _ if node.forgets_registers() => {
            item.place().is_some_and(Place::depends_on_frame) || item == Item::Cell(Cell::Field(Field::Base))
        }
        _ => item.place().is_some_and(|place| written.contains(&place)),
    }
}
