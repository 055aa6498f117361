//! Turns a graph into a function of Cranelift's. This file has the function's frame, and forks paths.

mod arrays;
mod calls;
mod joins;
mod loops;
mod numbers;
mod operations;
mod path;
mod random;
mod texts;
mod wholes;

use std::{collections::HashMap, mem::offset_of};

use cranelift_codegen::{
    cursor::{Cursor, FuncCursor},
    ir::{
        AbiParam, Block, BlockArg, Function, InstBuilder, InstructionData, JumpTableData, Signature, Type,
        UserFuncName, Value,
        condcodes::{CondCode, IntCC},
        types::{I32, I64},
    },
    isa::TargetIsa,
};
use path::Path;
use ubasic::__private::backend::Shape;

use crate::{
    graph::{Graph, Site},
    native::Context,
};

/// Where the context has a field.
macro_rules! in_context {
    ($($field:ident).+) => {
        std::mem::offset_of!($crate::native::Context, $($field).+)
    };
}
use in_context;

struct Emitter<'a> {
    function: Function,
    graph: &'a Graph,
    shape: &'a Shape,
    processor: &'a dyn TargetIsa,
    context: Value,
    /// That of the node which is being emitted.
    number: Option<usize>,
    /// Which of its copies that is, from 0 on.
    copy: usize,
    /// The one that is being continued.
    path: Path,
    /// For each node, the paths that have come to it so far; or if it is an entry, where they go.
    arrivals: Vec<Vec<Path>>,
    entries: HashMap<usize, joins::Join<'a>>,
    /// It takes an address and the fuel, and returns.
    exit: Block,
    /// The bits of each value that is a constant of the script's.
    constants: HashMap<Value, u64>,
    wholes: HashMap<Value, wholes::Whole>,
}

/// It takes a [`Context`] and the number of an entry.
pub fn function(graph: &Graph, shape: &Shape, processor: &dyn TargetIsa) -> Function {
    let mut function = Function::with_name_signature(UserFuncName::default(), signature(processor, &[I64, I32], &[]));
    let [start, exit] = [(); 2].map(|()| function.dfg.make_block());
    [start, exit].into_iter().for_each(|block| function.layout.append_block(block));
    let [context, entry] = [I64, I32].map(|kind| function.dfg.append_block_param(start, kind));
    let fuel = FuncCursor::new(&mut function).at_bottom(start).ins().load(
        I64,
        path::FLAGS,
        context,
        offset_of!(Context, state.fuel) as i32,
    );
    let (path, arrivals) = (Path::new(start, Site::at(0), fuel, 0), vec![Vec::new(); graph.nodes.len()]);
    let (entries, constants, wholes) = Default::default();
    let mut emitter = Emitter {
        function,
        graph,
        shape,
        processor,
        context,
        number: None,
        copy: 0,
        path,
        arrivals,
        entries,
        exit,
        constants,
        wholes,
    };
    emitter.begin(entry);
    for stretch in graph.stretches() {
        for copy in 0..graph.nodes[stretch.start].copies {
            emitter.copy = copy;
            stretch.clone().for_each(|number| emitter.emit(number));
        }
    }
    emitter.end();
    emitter.function
}

fn signature(processor: &dyn TargetIsa, parameters: &[Type], results: &[Type]) -> Signature {
    let [params, returns] = [parameters, results].map(|kinds| kinds.iter().copied().map(AbiParam::new).collect());
    Signature { params, returns, call_conv: processor.default_call_conv() }
}

impl Emitter<'_> {
    fn emit(&mut self, number: usize) {
        if self.arrive(number) {
            self.number = Some(number);
            self.operate(&self.graph.nodes[number]);
        }
    }

    fn cursor(&mut self) -> FuncCursor<'_> {
        FuncCursor::new(&mut self.function).at_bottom(self.path.block)
    }

    fn new_block(&mut self) -> Block {
        let block = self.function.dfg.make_block();
        self.function.layout.append_block(block);
        block
    }

    fn jump(&mut self, block: Block, values: &[Value]) {
        self.cursor().ins().jump(block, &Vec::from_iter(values.iter().copied().map(BlockArg::Value)));
    }

    /// Calls a function of this crate's, which takes the context first.
    fn call_out(&mut self, function: *const (), arguments: &[Value], result: Type) -> Value {
        let arguments = [&[self.context], arguments].concat();
        let kinds = Vec::from_iter(arguments.iter().map(|&argument| self.kind_of(argument)));
        let signature = self.function.import_signature(signature(self.processor, &kinds, &[result]));
        let callee = self.word(function.expose_provenance());
        let call = self.cursor().ins().call_indirect(signature, callee, &arguments);
        self.function.dfg.first_result(call)
    }

    /// Makes the block of each entry, and the jump to the one that is asked for.
    fn begin(&mut self, entry: Value) {
        let numbers = Vec::from_iter((0..self.graph.nodes.len()).filter(|&number| self.graph.nodes[number].is_entry));
        let (fuel, doors) = (self.path.fuel, Vec::from_iter(numbers.iter().map(|_| self.new_block())));
        let calls = Vec::from_iter(doors.iter().map(|&door| self.function.dfg.block_call(door, &[])));
        let table = self.function.create_jump_table(JumpTableData::new(calls[0], &calls));
        self.cursor().ins().br_table(entry, table);
        for (&number, door) in numbers.iter().zip(doors) {
            let node = &self.graph.nodes[number];
            let entry = self.new_entry(node);
            self.entries.insert(number, entry);
            self.path = Path::new(door, node.site, fuel, 0);
            self.function.layout.set_cold(door);
            self.go(node.site);
        }
    }

    fn end(&mut self) {
        let [address, fuel] = [(); 2].map(|()| self.function.dfg.append_block_param(self.exit, I64));
        self.path.block = self.exit;
        self.function.layout.set_cold(self.exit);
        self.store(self.context, in_context!(state.address), address);
        self.store(self.context, in_context!(state.fuel), fuel);
        self.cursor().ins().return_(&[]);
    }

    /// Goes on where `condition` holds, which takes no jump, and gives the path on which it does not.
    fn fork(&mut self, condition: Value) -> Path {
        let ([then, otherwise], fails) = ([(); 2].map(|()| self.new_block()), self.opposite(condition));
        // Cranelift lays the second block out first.
        self.cursor().ins().brif(fails, otherwise, &[], then, &[]);
        if self.function.layout.is_cold(self.path.block) {
            [then, otherwise].into_iter().for_each(|block| self.function.layout.set_cold(block));
        }
        self.path.block = then;
        Path { block: otherwise, ..self.path.clone() }
    }

    /// The same for a condition that hardly ever fails.
    fn fork_off(&mut self, condition: Value) -> Path {
        let rare = self.fork(condition);
        self.function.layout.set_cold(rare.block);
        rare
    }

    fn opposite(&mut self, condition: Value) -> Value {
        let dfg = &self.function.dfg;
        match dfg.value_def(condition).inst().map(|instruction| dfg.insts[instruction]) {
            Some(InstructionData::IntCompare { cond, args: [left, right], .. }) => {
                self.cursor().ins().icmp(cond.complement(), left, right)
            }
            Some(InstructionData::FloatCompare { cond, args: [left, right], .. }) => {
                self.cursor().ins().fcmp(cond.complement(), left, right)
            }
            _ => self.compare_to(IntCC::Equal, condition, 0),
        }
    }

    /// Gives a path for each of `targets` whose key is `value`. The present one goes on where it is none of them.
    fn switch(&mut self, value: Value, targets: &[(u64, Site)]) -> Vec<(Path, Site)> {
        let (mut targets, mut paths, otherwise) = (targets.to_vec(), Vec::new(), self.new_block());
        targets.sort_unstable();
        let mut waiting = vec![(self.path.clone(), &targets[..])];
        while let Some((path, targets)) = waiting.pop() {
            self.path = path;
            match *targets {
                [] => self.jump(otherwise, &[]),
                [(key, site), ..] if targets.len() <= 4 => {
                    let is_it = self.compare_to(IntCC::Equal, value, key as usize);
                    waiting.push((self.fork(is_it), &targets[1..]));
                    paths.push((self.path.clone(), site));
                }
                _ => {
                    let (low, high) = targets.split_at(targets.len() / 2);
                    let is_low = self.compare_to(IntCC::UnsignedLessThan, value, high[0].0 as usize);
                    waiting.extend([(self.fork(is_low), high), (self.path.clone(), low)]);
                }
            }
        }
        self.path.block = otherwise;
        self.function.layout.set_cold(otherwise);
        paths
    }
}
