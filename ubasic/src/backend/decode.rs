//! Turns instructions into [`Operation`]s.

use super::{
    Array, Element, Index, Operand, Operation, Operator, Place, Relation, Shape, TextOperation,
    numbers::{FUNCTIONS, OPCODES},
};
use crate::{
    bytecode::{
        ANY_VARIABLE, Builtin, ELEMENT_LOOP, Instruction, Maths, Op, VARIABLES, WIDTH,
        framed::{FramedBuiltin, FramedOp, LOOK_AHEAD},
    },
    feature::Feature,
};

impl Shape {
    /// The operation at `address`, with `offset` added to its registers, and the address after it. Gives nothing for one
    /// that ends the run, or that no compiler makes.
    pub fn decode(&self, code: &[u8], address: usize, offset: u16) -> Option<(Operation, usize)> {
        code.get(address..)?.get(..if self.has_frames { LOOK_AHEAD } else { WIDTH })?;
        let instruction = Instruction::at(code, address)?;
        let mut decoder = Decoder { shape: self, code, instruction, offset, next: address + WIDTH };
        let operation = match instruction.op().operation() {
            op if op.0 < Op::ADD.0 => Operation::Move { to: decoder.a()?, from: decoder.y()? },
            op if op.0 < Op::LOAD.0 => decoder.compute(op)?,
            op if (Op::IF_LESS.0..=Op::IF_AT_LEAST.0).contains(&op.0) => decoder.branch(op)?,
            Op::JUMP => Operation::Jump { target: instruction.address() },
            Op::CONSTANT if self.numbers.size > 2 => decoder.constant()?,
            _ if self.has_frames => decoder.framed(address)?,
            _ => decoder.flat(address)?,
        };
        Some((operation, decoder.next))
    }

    /// Where the instruction after the one at `address` starts, whatever that is.
    pub fn following(&self, code: &[u8], address: usize) -> Option<usize> {
        let instruction = Instruction::at(code, address)?;
        Some(if self.has_frames { instruction.following_framed(address) } else { instruction.following(address) })
    }
}

struct Decoder<'a> {
    shape: &'a Shape,
    code: &'a [u8],
    instruction: Instruction,
    offset: u16,
    next: usize,
}

impl Decoder<'_> {
    fn register(&self, number: u8) -> Option<Place> {
        (usize::from(number) < self.shape.registers).then_some(Place::Register(self.offset + u16::from(number)))
    }

    fn global(&self, number: usize) -> Option<Place> {
        Some(Place::Global(number.try_into().ok().filter(|_| number < self.shape.globals)?))
    }

    /// The main program's frame follows the globals.
    fn g(&self) -> Option<Place> {
        let Some(register) = self.instruction.g().checked_sub(self.shape.globals) else {
            return self.global(self.instruction.g());
        };
        Some(Place::Main(register.try_into().ok().filter(|_| register < self.shape.registers)?))
    }

    fn a(&self) -> Option<Place> {
        self.register(self.instruction.a)
    }

    fn b(&self) -> Option<Place> {
        self.register(self.instruction.b)
    }

    fn c(&self) -> Option<Place> {
        self.register(self.instruction.c())
    }

    fn has_constant(&self) -> bool {
        self.instruction.op().0 & Op::WITH_CONSTANT != 0
    }

    fn y(&self) -> Option<Operand> {
        match self.has_constant() {
            true => Some(Operand::Constant((self.shape.numbers.from_short)(self.instruction.cd.cast_signed()))),
            false => self.c().map(Operand::Place),
        }
    }

    fn take(&mut self) -> Option<Instruction> {
        Instruction::at(self.code, self.next).inspect(|_| self.next += WIDTH)
    }

    fn compute(&self, op: Op) -> Option<Operation> {
        let &(operator, _) = OPCODES.iter().find(|(_, opcode)| *opcode == op)?;
        Some(Operation::Compute { operator, to: self.a()?, left: self.b()?, right: self.y()? })
    }

    fn function(&self, number: u8, of: Place) -> Option<Operation> {
        let operator = *FUNCTIONS.get(usize::from(number)).filter(|_| !self.shape.numbers.are_whole())?;
        Some(Operation::Compute { operator, to: self.a()?, left: of, right: Operand::Constant(0) })
    }

    /// Where an instruction leads that does not skip the next. A jump there takes no fuel of its own.
    fn unskipped(&mut self) -> Option<usize> {
        let (address, next) = (self.next, self.take()?);
        Some(if next.op() == Op::JUMP { next.address() } else { address })
    }

    fn branch(&mut self, op: Op) -> Option<Operation> {
        let relation = match op {
            Op::IF_LESS => Relation::Less,
            Op::IF_EQUAL => Relation::Equal,
            Op::IF_AT_MOST => Relation::AtMost,
            Op::IF_GREATER => Relation::Greater,
            Op::IF_UNEQUAL => Relation::Unequal,
            _ => Relation::AtLeast,
        };
        Some(Operation::Branch { relation, left: self.b()?, right: self.y()?, target: self.unskipped()? })
    }

    fn constant(&mut self) -> Option<Operation> {
        let (low, high) = (self.take()?.k(), if self.shape.numbers.size > 4 { self.take()?.k() } else { 0 });
        let bits = (self.shape.numbers.from_pattern)(u64::from(high) << 32 | u64::from(low));
        Some(Operation::Move { to: self.a()?, from: Operand::Constant(bits) })
    }

    /// Those that have operands usually go on after them.
    fn served(&mut self, address: usize) -> Option<Operation> {
        self.next = self.shape.following(self.code, address)?;
        for _ in 0..2 {
            if Instruction::at(self.code, self.next).is_some_and(|next| next.op() == Op::OPERAND) {
                self.next += WIDTH;
            }
        }
        Some(Operation::Served)
    }

    fn flat(&mut self, address: usize) -> Option<Operation> {
        let Instruction { a, b, .. } = self.instruction;
        let added = if self.has_constant() { 0 } else { self.instruction.offset() };
        let element =
            |index| (b < VARIABLES).then_some(Element { array: Array::Letter(b), index: Index::List(index, added) });
        let variable = self.a().filter(|_| a < ELEMENT_LOOP).map(|_| a);
        Some(match self.instruction.op().operation() {
            Op::LOAD => Operation::Load { to: self.a()?, element: element(self.y()?)? },
            Op::STORE => Operation::Store { element: element(Operand::Place(self.a()?))?, from: self.y()? },
            Op::FOR => Operation::For { variable: variable?, limit: self.b()?, step: self.y()? },
            Op::NEXT => Operation::Next { variable: if a == ANY_VARIABLE { None } else { Some(variable?) } },
            Op::GOSUB => Operation::Gosub { target: self.instruction.address() },
            Op::RETURN => Operation::Return,
            Op::BUILTIN => self.flat_builtin(address)?,
            Op::CALL | Op::PRINT_TEXT | Op::TEXT | Op::DATA | Op::DATA_TEXT => self.served(address)?,
            _ => return None,
        })
    }

    fn flat_builtin(&mut self, address: usize) -> Option<Operation> {
        let Instruction { a, b, .. } = self.instruction;
        Some(match self.instruction.builtin() {
            Builtin::END => return None,
            builtin @ (Builtin::JUMP_COMPUTED | Builtin::GOSUB_COMPUTED) => {
                self.take()?;
                Operation::Computed { line: self.a()?, is_call: builtin == Builtin::GOSUB_COMPUTED }
            }
            Builtin::RAND => Operation::Random { to: self.a()?, highest: Some(self.b()?) },
            Builtin::DO => Operation::Do,
            Builtin::LOOP if Feature::DoLoop.is_on() => Operation::Loop { until: self.a()? },
            Builtin::MATHS if Feature::MATHS.is_on() && usize::from(b) < Maths::ALL.len() => {
                self.function(b, self.a()?)?
            }
            Builtin::POWER if Feature::MATHS.is_on() => {
                let right = Operand::Place(self.register(a.wrapping_add(1))?);
                Operation::Compute { operator: Operator::Power, to: self.a()?, left: self.a()?, right }
            }
            _ => self.served(address)?,
        })
    }

    fn framed(&mut self, address: usize) -> Option<Operation> {
        let (Instruction { a, b, cd, .. }, op) = (self.instruction, self.instruction.framed_op());
        let even = FramedOp(op.0 & !Op::WITH_CONSTANT);
        Some(match op {
            _ if even == FramedOp::STEP => {
                Operation::Step { variable: self.a()?, limit: self.b()?, step: self.y()?, target: self.unskipped()? }
            }
            _ if even == FramedOp::WHOLE_DIVIDE && !self.shape.numbers.are_whole() => self.compute(even.op())?,
            _ if op.0 < FramedOp::ZERO.0 => {
                let index = Index::Grid(self.c()?, self.register(self.instruction.d())?);
                self.access(op.0 << 1, index, Operand::Place(self.a()?))?
            }
            _ if op.0 >= FramedOp::LOAD_ELEMENT.0 => {
                let index = if op.0 & FramedOp::STORES == 0 { self.y()? } else { Operand::Place(self.a()?) };
                self.access(op.0, Index::List(index, 0), self.y()?)?
            }
            FramedOp::ZERO if usize::from(a) + usize::from(b) <= self.shape.registers => {
                Operation::Zero { first: self.offset + u16::from(a), count: b.into() }
            }
            FramedOp::ENTER => Operation::Enter { offset: a.into(), target: self.instruction.g() },
            FramedOp::LEAVE => Operation::Leave { result: self.a()? },
            FramedOp::GET_GLOBAL => Operation::Move { to: self.a()?, from: Operand::Place(self.g()?) },
            FramedOp::SET_GLOBAL => Operation::Move { to: self.g()?, from: Operand::Place(self.a()?) },
            FramedOp::STRING if cd == 1 => {
                self.next += 1;
                Operation::Text { to: self.a()?, operation: TextOperation::Letter(*self.code.get(address + WIDTH)?) }
            }
            FramedOp::STRING | FramedOp::CALL_MIXED => self.served(address)?,
            _ if matches!(op.op(), Op::CALL | Op::PRINT_TEXT) => self.served(address)?,
            _ if op.op() == Op::BUILTIN => self.framed_builtin(address)?,
            _ => return None,
        })
    }

    /// `bits` are those of an opcode for a list.
    fn access(&self, bits: u8, index: Index, stored: Operand) -> Option<Operation> {
        let holder = if bits & FramedOp::OF_GLOBAL == 0 { self.b() } else { self.global(self.instruction.b.into()) };
        let element = Element { array: Array::Held(holder?), index };
        Some(match bits & FramedOp::STORES {
            0 => Operation::Load { to: self.a()?, element },
            _ => Operation::Store { element, from: stored },
        })
    }

    fn framed_builtin(&mut self, address: usize) -> Option<Operation> {
        let to = self.a();
        let text = |operation| Some(Operation::Text { to: to?, operation });
        match self.instruction.framed_builtin() {
            FramedBuiltin::END | FramedBuiltin::RAISE => None,
            FramedBuiltin::OPEN_SUBROUTINE => {
                self.next += WIDTH;
                Some(Operation::Gosub { target: address + WIDTH })
            }
            FramedBuiltin::CLOSE_SUBROUTINE => Some(Operation::Return),
            FramedBuiltin::POWER => {
                let right = Operand::Place(self.c()?);
                Some(Operation::Compute { operator: Operator::Power, to: to?, left: self.b()?, right })
            }
            FramedBuiltin::MATHS => self.function(self.instruction.c(), self.b()?),
            FramedBuiltin::RAND => Some(Operation::Random { to: to?, highest: Some(self.b()?) }),
            FramedBuiltin::RANDOM_FRACTION if !self.shape.numbers.are_whole() => {
                Some(Operation::Random { to: to?, highest: None })
            }
            FramedBuiltin::CHARACTER => text(TextOperation::Character(self.b()?)),
            FramedBuiltin::FIRST_BYTE => text(TextOperation::FirstByte(self.b()?)),
            FramedBuiltin::LENGTH => text(TextOperation::Length(self.b()?)),
            FramedBuiltin::APPEND => text(TextOperation::Append(self.b()?)),
            FramedBuiltin::COMPARE => text(TextOperation::Compare(self.b()?, self.c()?)),
            FramedBuiltin::MIDDLE => text(TextOperation::Middle { text: self.b()?, position: self.c()? }),
            _ => self.served(address),
        }
    }
}
