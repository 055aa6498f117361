//! What is known along one way through the code, and what has yet to be written.
//!
//! A stretch of instructions is computed first, and stored only once nothing in it can fail. So a guard that fails has the
//! VM run the stretch again from its start, and find the error, or the rare case, by itself.

use std::collections::BTreeMap;

use cranelift_codegen::ir::{
    Block, InstBuilder, MemFlagsData, Type, Value,
    condcodes::IntCC,
    types::{F64, I64},
};
use ubasic::__private::backend::Place;

use super::{Emitter, in_context};
use crate::{
    graph::{Cell, Field, Item, Site},
    native::SLOT,
};

/// The stacks' items are not aligned.
pub const FLAGS: MemFlagsData = MemFlagsData::new().with_notrap();

#[derive(Clone)]
pub struct Path {
    pub block: Block,
    /// What is left is `fuel` less `spent`.
    pub fuel: Value,
    pub spent: i64,
    pub known: BTreeMap<Item, Value>,
    /// What `known` has, and memory has not.
    pub unwritten: Vec<Cell>,
    /// Floats that must be finite.
    pub unchecked: Vec<Value>,
    /// The bulk work, if it is known to be less than a unit of fuel.
    pub little_work: Option<Value>,
    /// How many of the main program's registers are known to lie below the running frame.
    pub main_len: usize,
    /// The indices that have been checked, each with what is added to it, and the length that it is below.
    pub indices: Vec<((Value, i8, Value), Value)>,
    pub restart: Restart,
}

/// Where the run was when memory was last written.
#[derive(Clone)]
pub struct Restart {
    site: Site,
    fuel: Value,
    spent: i64,
    /// What had been deferred, and the frame that it belongs in.
    items: Vec<(Item, Value)>,
    /// Whether that was at the start of a loop, however many passes ago. The context then has the address and the fuel.
    pub is_checkpoint: bool,
    /// The code that returns there, once a guard has needed it.
    block: Option<Block>,
}

impl Path {
    pub fn new(block: Block, site: Site, fuel: Value, spent: i64) -> Self {
        let restart = Restart { site, fuel, spent, items: Vec::new(), is_checkpoint: false, block: None };
        Self {
            block,
            fuel,
            spent,
            known: BTreeMap::new(),
            unwritten: Vec::new(),
            unchecked: Vec::new(),
            little_work: None,
            main_len: 0,
            indices: Vec::new(),
            restart,
        }
    }
}

pub fn offset_of(field: Field) -> usize {
    match field {
        Field::Base => in_context!(state.base),
        Field::CallsLeft => in_context!(state.calls_left),
        Field::Work => in_context!(state.work),
        Field::Random => in_context!(state.random),
        Field::LoopsTop => in_context!(state.loops_top),
        Field::CallsTop => in_context!(state.calls_top),
    }
}

/// Words: counts, addresses and handles.
impl Emitter<'_> {
    pub fn kind_of(&self, value: Value) -> Type {
        self.function.dfg.value_type(value)
    }

    pub fn word(&mut self, word: usize) -> Value {
        self.cursor().ins().iconst(I64, word as i64)
    }

    pub fn plus(&mut self, value: Value, word: usize) -> Value {
        self.cursor().ins().iadd_imm_s(value, word as i64)
    }

    pub fn minus(&mut self, value: Value, word: usize) -> Value {
        self.plus(value, word.wrapping_neg())
    }

    pub fn compare_to(&mut self, relation: IntCC, value: Value, word: usize) -> Value {
        self.cursor().ins().icmp_imm_s(relation, value, word as i64)
    }

    /// The address of item `index` from `start` on. `size` is a power of two.
    pub fn item_at(&mut self, start: Value, index: Value, size: usize) -> Value {
        let offset = self.cursor().ins().ishl_imm_u(index, i64::from(size.ilog2()));
        self.cursor().ins().iadd(start, offset)
    }

    pub fn load(&mut self, kind: Type, address: Value, offset: usize) -> Value {
        self.cursor().ins().load(kind, FLAGS, address, offset as i32)
    }

    pub fn store(&mut self, address: Value, offset: usize, value: Value) {
        // Cranelift would move a float's bits to a register of its kind first.
        let (kind, bits) = (self.kind_of(value), self.constants.get(&value).filter(|_| self.kind_of(value).is_float()));
        let value = bits.copied().map_or(value, |bits| self.cursor().ins().iconst(kind.as_int(), bits.cast_signed()));
        self.cursor().ins().store(FLAGS, value, address, offset as i32);
    }

    /// A word of the context that only the VM changes.
    pub fn lent(&mut self, offset: usize) -> Value {
        self.fetch(Item::Lent(offset))
    }

    /// `address` if `is_there`, and else that of some zeros.
    pub fn or_zeros(&mut self, is_there: Value, address: Value) -> Value {
        let zeros = self.plus(self.context, in_context!(zeros));
        self.cursor().ins().select(is_there, address, zeros)
    }

    pub fn all(&mut self, conditions: &[Value]) -> Value {
        conditions[1..].iter().fold(conditions[0], |all, &condition| self.cursor().ins().band(all, condition))
    }

    /// The same bits as another type of their size.
    pub fn recast(&mut self, value: Value, kind: Type) -> Value {
        if self.kind_of(value) == kind { value } else { self.cursor().ins().bitcast(kind, MemFlagsData::new(), value) }
    }
}

impl Emitter<'_> {
    /// A slot may hold a handle, so it is kept whole.
    pub fn kind_of_item(&self, item: Item) -> Type {
        match item {
            Item::Cell(Cell::Place(_)) if self.shape.has_frames && self.number_kind() != F64 => I64,
            Item::Cell(Cell::Place(_)) | Item::Bound(_) => self.number_kind(),
            _ => I64,
        }
    }

    pub fn fetch(&mut self, item: Item) -> Value {
        if let Some(&value) = self.path.known.get(&item) {
            return value;
        }
        let value = match item {
            Item::Cell(cell) => {
                let (address, offset) = self.locate(cell);
                self.load(self.kind_of_item(item), address, offset)
            }
            Item::Lent(offset) => self.load(I64, self.context, offset),
            Item::Frame if self.shape.has_frames => {
                let (start, base) = (self.lent(in_context!(state.registers.start)), self.field(Field::Base));
                self.item_at(start, base, SLOT)
            }
            Item::Frame => self.lent(in_context!(state.registers.start)),
            Item::Start(view) | Item::Len(view) | Item::Columns(view) => {
                self.look_at(view);
                self.path.known[&item]
            }
            Item::Last(limit, is_down) => {
                let limit = self.content(limit);
                self.last_within(limit, is_down)
            }
            Item::Bound(opening) => self.bound_of_innermost(opening),
        };
        self.path.known.insert(item, value);
        value
    }

    fn locate(&mut self, cell: Cell) -> (Value, usize) {
        let size = if self.shape.has_frames { SLOT } else { self.shape.numbers.size };
        match cell {
            Cell::Field(field) => (self.context, offset_of(field)),
            Cell::Place(Place::Register(number)) => (self.fetch(Item::Frame), usize::from(number) * size),
            Cell::Place(Place::Main(number)) => {
                (self.lent(in_context!(state.registers.start)), (self.shape.globals + usize::from(number)) * size)
            }
            Cell::Place(Place::Global(number)) => {
                (self.lent(in_context!(state.registers.start)), number as usize * size)
            }
        }
    }

    pub fn field(&mut self, field: Field) -> Value {
        self.fetch(Item::Cell(Cell::Field(field)))
    }

    /// All that a place holds.
    pub fn content(&mut self, place: Place) -> Value {
        self.fetch(Item::Cell(Cell::Place(place)))
    }

    pub fn handle(&mut self, place: Place) -> Value {
        let content = self.content(place);
        self.recast(content, I64)
    }

    pub fn set_field(&mut self, field: Field, value: Value) {
        self.set(Cell::Field(field), value);
    }

    pub fn set_content(&mut self, place: Place, content: Value) {
        self.path.known.retain(|item, _| item.place() != Some(place));
        self.set(Cell::Place(place), content);
    }

    fn set(&mut self, cell: Cell, value: Value) {
        self.path.known.insert(Item::Cell(cell), value);
        if !self.path.unwritten.contains(&cell) {
            self.path.unwritten.push(cell);
        }
    }

    pub fn fuel(&mut self) -> Value {
        self.minus(self.path.fuel, self.path.spent as usize)
    }

    /// Writes what has changed. No guard may follow until the path has been settled.
    pub fn commit(&mut self) {
        self.commit_all_but(&[]);
    }

    /// The same for all that the present loop does not defer.
    pub fn commit_undeferred(&mut self) {
        self.commit_all_but(self.number.map_or(&[], |number| &self.graph.nodes[number].deferred));
    }

    pub fn commit_all_but(&mut self, deferred: &[Cell]) {
        self.check_floats();
        for cell in Vec::from_iter(self.path.unwritten.extract_if(.., |cell| !deferred.contains(cell))) {
            let (address, offset) = self.locate(cell);
            self.store(address, offset, self.path.known[&Item::Cell(cell)]);
        }
    }

    /// Commits, and makes `site` where the run is; unless it is to go back to a checkpoint, which undoes any wrong way too.
    pub fn settle(&mut self, site: Site) {
        if self.path.restart.is_checkpoint {
            return;
        }
        self.commit_undeferred();
        let Path { fuel, spent, ref restart, .. } = self.path;
        if (restart.site, restart.fuel, restart.spent) != (site, fuel, spent) {
            self.restart_at(site);
        }
    }

    pub fn restart_at(&mut self, site: Site) {
        let Path { fuel, spent, ref known, ref unwritten, .. } = self.path;
        let items = unwritten.iter().copied().map(Item::Cell).chain([Item::Frame]);
        let items = items.filter_map(|item| Some((item, *known.get(&item)?))).collect();
        self.path.restart = Restart { site, fuel, spent, items, is_checkpoint: false, block: None };
    }

    pub fn note_position(&mut self, site: Site) {
        let (address, fuel) = (self.word(site.address), self.fuel());
        self.store(self.context, in_context!(state.address), address);
        self.store(self.context, in_context!(state.fuel), fuel);
    }

    pub fn restart_at_checkpoint(&mut self) {
        self.path.restart = Restart { items: Vec::new(), is_checkpoint: true, block: None, ..self.path.restart };
    }

    /// Leaves the stretch to the VM unless `condition` holds.
    pub fn guard(&mut self, condition: Value) {
        let (rest, exit) = (self.new_block(), self.restart_block());
        self.cursor().ins().brif(condition, rest, &[], exit, &[]);
        if self.function.layout.is_cold(self.path.block) {
            self.function.layout.set_cold(rest);
        }
        self.path.block = rest;
    }

    pub fn restart_block(&mut self) -> Block {
        let Restart { site, fuel, spent, is_checkpoint, block, .. } = self.path.restart;
        if let Some(block) = block {
            return block;
        }
        let block = self.new_block();
        self.function.layout.set_cold(block);
        let interrupted = std::mem::replace(&mut self.path, Path::new(block, site, fuel, spent));
        let fuel = self.fuel();
        if is_checkpoint {
            let earlier = self.load(I64, self.context, in_context!(state.fuel));
            let undone = self.cursor().ins().isub(earlier, fuel);
            self.store(self.context, in_context!(ending.undone), undone);
            self.cursor().ins().return_(&[]);
        } else {
            for &(item, value) in &interrupted.restart.items {
                match item {
                    Item::Cell(cell) => self.set(cell, value),
                    _ => _ = self.path.known.insert(item, value),
                }
            }
            self.commit();
            site.inlined.into_iter().for_each(|call| self.make_real(call));
            let address = self.word(site.address);
            self.jump(self.exit, &[address, fuel]);
        }
        self.path = interrupted;
        self.path.restart.block = Some(block);
        block
    }
}
