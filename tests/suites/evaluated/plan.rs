//! Makes up programs.

use fastrand::Rng;

use super::tree::{Block, LEVELS, Name, Place, Procedure, Program, Statement, Test, Value};

/// Each may call those before it, and itself while its `depth` is above 0.
const PROCEDURES: &[(Name, bool, &[Name])] = &[
    ("mix", true, &["depth", "x"]),
    ("alter", false, &["depth", "list()", "y"]),
    ("spell$", true, &["depth", "s$"]),
    ("total", true, &["depth", "x", "list()"]),
];

pub struct Planner {
    random: Rng,
    /// Whether it uses strings and `try`, which a firmware without a heap lacks.
    is_rich: bool,
    /// How many statements a block has at most.
    width: usize,
    /// The index of the procedure that is being made, or their number for the main program.
    procedure: usize,
    loops: Vec<&'static str>,
}

fn variable(name: Name) -> Value {
    Value::Load(Place(name, Vec::new()))
}

fn infix(left: Value, operator: &'static str, right: Value) -> Value {
    Value::Infix(Box::new(left), operator, Box::new(right))
}

fn assign(name: Name, operator: &'static str, value: Value) -> Statement {
    Statement::Assign(Place(name, Vec::new()), operator, value)
}

fn dim(name: Name, last_indices: &[i16]) -> Statement {
    Statement::Dim("dim", Place(name, last_indices.iter().copied().map(Value::Number).collect()))
}

impl Planner {
    pub fn program(seed: u64, is_rich: bool, width: usize) -> Program {
        let mut planner = Self { random: Rng::with_seed(seed), is_rich, width, procedure: 0, loops: Vec::new() };
        let mut procedures = Vec::new();
        for &(name, is_function, parameters) in PROCEDURES {
            if is_rich || !name.ends_with('$') {
                procedures.push(Procedure { name, is_function, parameters: parameters.into(), body: planner.body() });
            }
            planner.procedure += 1;
        }
        let mut main = vec![dim("row", &[4]), dim("grid", &[3, 3]), dim("cube", &[1, 1, 1])];
        main.extend(is_rich.then(|| dim("words$", &[3])));
        main.extend(planner.body());
        main.push(Statement::Print(["g", "h", "x", "y"].map(variable).into()));
        Program { globals: if is_rich { vec!["g", "h", "t$"] } else { vec!["g", "h"] }, procedures, main }
    }

    /// A procedure may not count on in a local that it has not set, if the main program has that name.
    fn first_use(&self, name: Name, value: Value) -> Statement {
        let is_local = PROCEDURES.get(self.procedure).is_some_and(|(.., parameters)| !parameters.contains(&name));
        assign(name, if is_local { "" } else { "+" }, value)
    }

    /// It starts by assigning each local, since a name that nothing assigns is a mistake.
    fn body(&mut self) -> Block {
        let mut body: Block = ["x", "y", "passes"].map(|name| self.first_use(name, Value::Number(1))).into();
        body.extend(self.is_rich.then(|| self.first_use("s$", Value::Text("s"))));
        body.push(dim("own", &[3]));
        for _ in 0..self.width {
            let statement = self.statement(2);
            let is_tried = self.is_rich && self.random.u8(..3) > 0;
            body.push(if is_tried { Statement::Try(vec![statement], self.report()) } else { statement });
        }
        body.extend(self.result().map(|result| Statement::Return(Some(result))));
        body
    }

    fn report(&mut self) -> Block {
        vec![Statement::Print(vec![Value::Call("err", Vec::new())])]
    }

    fn result(&mut self) -> Option<Value> {
        let &(name, ..) = PROCEDURES.get(self.procedure).filter(|(_, is_function, _)| *is_function)?;
        Some(self.value(name.ends_with('$'), 2))
    }

    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.random.usize(..items.len())]
    }

    fn is_text(&mut self) -> bool {
        self.is_rich && self.random.u8(..3) == 0
    }

    fn block(&mut self, depth: u8) -> Block {
        (0..self.random.usize(..self.width.min(4))).map(|_| self.statement(depth)).collect()
    }

    fn loop_body(&mut self, keyword: &'static str, depth: u8) -> Block {
        self.loops.push(keyword);
        let mut body = vec![assign("passes", "+", Value::Number(1))];
        body.extend(self.block(depth));
        self.loops.pop();
        body
    }

    fn statement(&mut self, depth: u8) -> Statement {
        let (is_text, inner) = (self.is_text(), depth.saturating_sub(1));
        let is_early = |planner: &mut Self| infix(variable("passes"), "<", Value::Number(planner.random.i16(2..7)));
        match self.random.u8(..if depth == 0 { 12 } else { 20 }) {
            0..=2 => Statement::Assign(self.place(is_text, 1), "", self.value(is_text, 3)),
            3 | 4 => {
                let operator = if is_text { "+" } else { self.pick(&["+", "-", "*"]) };
                Statement::Assign(self.place(is_text, 1), operator, self.value(is_text, 2))
            }
            5 => Statement::Swap(self.place(is_text, 1), self.place(is_text, 1)),
            6 if self.procedure >= 1 => self.guarded_call(),
            7 => {
                let (name, rank) = self.array(is_text);
                let last_indices =
                    (0..rank).map(|_| Value::Number(self.random.i16(if rank == 3 { 1..3 } else { 3..5 })));
                let place = Place(name, last_indices.collect());
                Statement::Dim(self.pick(&["redim", "redim preserve", "redim preserve"]), place)
            }
            8 => Statement::If(vec![(self.value(false, 1), vec![self.departure()])], Vec::new()),
            12 | 13 => {
                let branches = (0..self.random.u8(1..3)).map(|_| (self.value(false, 2), self.block(inner)));
                Statement::If(branches.collect(), self.block(inner))
            }
            14 => {
                let cases = (0..2).map(|_| (vec![self.test(is_text), self.test(is_text)], self.block(inner))).collect();
                Statement::Select(self.value(is_text, 1), cases, self.block(inner))
            }
            15 | 16 => {
                let step = if self.random.bool() {
                    Value::Number(self.pick(&[1, 2, -1]))
                } else {
                    infix(self.index(1), "-", Value::Number(4))
                };
                Statement::For(
                    ["i", "j"][usize::from(inner)],
                    [self.index(1), self.index(1), step],
                    self.loop_body("for", inner),
                )
            }
            17 => Statement::While(is_early(self), self.loop_body("while", inner)),
            18 => Statement::DoUntil(self.loop_body("do", inner), Value::Prefixed("not", Box::new(is_early(self)))),
            19 if self.is_rich => Statement::Try(self.block(inner), self.block(inner)),
            _ => Statement::Print(vec![self.value(is_text, 3), self.value(false, 1)]),
        }
    }

    fn guarded_call(&mut self) -> Statement {
        let call = Statement::Call("alter", self.arguments(1, 1));
        if self.procedure == 1 { Statement::If(vec![(variable("depth"), vec![call])], Vec::new()) } else { call }
    }

    fn departure(&mut self) -> Statement {
        match self.random.choice(self.loops.clone()) {
            Some(keyword) if self.random.bool() => Statement::Exit(keyword),
            Some(keyword) if self.random.bool() => Statement::Continue(keyword),
            _ if self.is_rich && self.random.bool() => Statement::Raise(self.value(true, 1)),
            _ if self.procedure < PROCEDURES.len() => Statement::Return(self.result()),
            _ => assign("g", "+", Value::Number(1)),
        }
    }

    fn test(&mut self, is_text: bool) -> Test {
        match self.pick(&["=", "=", "<", ">=", "to"]) {
            "to" => Test::Range(self.value(is_text, 0), self.value(is_text, 1)),
            comparison => Test::Is(comparison, self.value(is_text, 1)),
        }
    }

    /// Its name, and how many dimensions it has.
    fn array(&mut self, is_text: bool) -> (Name, usize) {
        let has_list = PROCEDURES.get(self.procedure).is_some_and(|(.., parameters)| parameters.contains(&"list()"));
        let passed = (if has_list { "list" } else { "row" }, 1);
        if is_text {
            ("words$", 1)
        } else {
            self.pick(&[("row", 1), ("own", 1), ("grid", 2), ("cube", 3), passed, passed])
        }
    }

    fn index(&mut self, depth: u8) -> Value {
        match self.random.u8(..3) {
            0 => Value::Number(self.random.i16(0..4)),
            _ => infix(self.value(false, depth), "&", Value::Number(3)),
        }
    }

    fn place(&mut self, is_text: bool, depth: u8) -> Place {
        if depth == 0 || self.random.u8(..5) < 3 {
            return Place(
                if is_text { self.pick(&["s$", "t$"]) } else { self.pick(&["g", "h", "x", "y"]) },
                Vec::new(),
            );
        }
        let (name, rank) = self.array(is_text);
        let index = |_| match self.random.u8(..30) {
            0 => self.value(false, 0),
            _ if rank == 3 => infix(self.value(false, depth - 1), "&", Value::Number(1)),
            _ => self.index(depth),
        };
        Place(name, (0..rank).map(index).collect())
    }

    fn arguments(&mut self, procedure: usize, depth: u8) -> Vec<Value> {
        let argument = |&parameter: &Name| match parameter {
            "depth" if procedure == self.procedure => infix(variable("depth"), "-", Value::Number(1)),
            "depth" => Value::Number(self.random.i16(0..2)),
            "list()" => Value::WholeArray(self.pick(&["row", "own"])),
            _ => self.value(parameter.ends_with('$'), depth),
        };
        PROCEDURES[procedure].2.iter().map(argument).collect()
    }

    fn value(&mut self, is_text: bool, depth: u8) -> Value {
        match (self.random.u8(..if depth == 0 { 3 } else { 10 }), is_text) {
            (0, true) => Value::Text(self.pick(&["", "a", "ab", " Basic "])),
            (0, false) => Value::Number(self.pick(&[0, 1, 2, 3, 7, -1, -5, 100, 9999])),
            (1 | 2, _) => Value::Load(self.place(is_text, depth)),
            (_, true) => self.text(depth - 1),
            (_, false) => self.number(depth - 1),
        }
    }

    fn text(&mut self, depth: u8) -> Value {
        let text = self.value(true, depth);
        match self.random.u8(..8) {
            0 => Value::Call(self.pick(&["left$", "right$"]), vec![text, self.index(depth)]),
            1 => Value::Call("mid$", vec![text, self.index(depth), self.index(depth)]),
            2 => Value::Call(self.pick(&["ucase$", "lcase$", "trim$"]), vec![text]),
            3 => Value::Call("str$", vec![self.value(false, depth)]),
            4 if self.procedure > 2 => Value::Call("spell$", self.arguments(2, depth)),
            _ => infix(text, "+", self.value(true, depth)),
        }
    }

    fn number(&mut self, depth: u8) -> Value {
        let (left, right, level) = (self.value(false, depth), self.value(false, depth), self.pick(LEVELS));
        match self.random.u8(..16) {
            0 => Value::Prefixed(self.pick(&["-", "~", "not"]), Box::new(left)),
            1 => Value::Call(self.pick(&["abs", "sgn", "int"]), vec![left]),
            2 => Value::Call(self.pick(&["min", "max"]), vec![left, right]),
            3 if self.is_rich => infix(self.value(true, depth), self.pick(&["<", "=", ">="]), self.value(true, depth)),
            4 if self.is_rich => Value::Call("instr", vec![self.value(true, depth), Value::Text("a")]),
            5 if self.is_rich => Value::Call("len", vec![self.value(true, depth)]),
            6 => Value::Call("ubound", vec![Value::WholeArray(self.array(false).0)]),
            7..=9
                if let callee = self.pick(&[0, 3])
                    && callee <= self.procedure =>
            {
                let call = Value::Call(PROCEDURES[callee].0, self.arguments(callee, depth));
                if callee == self.procedure { infix(variable("depth"), "and", call) } else { call }
            }
            _ => match self.pick(level) {
                "sign" | "not" => infix(left, "+", right),
                operator @ ("and" | "or") => infix(condition(left), operator, condition(right)),
                operator @ ("^" | "shl" | "shr") => infix(left, operator, self.index(depth)),
                operator @ ("/" | "\\" | "mod") if self.random.u8(..9) > 0 => {
                    infix(left, operator, infix(right, "|", Value::Number(1)))
                }
                operator => infix(left, operator, right),
            },
        }
    }
}

/// A literal is no operand of `and` and `or`.
fn condition(value: Value) -> Value {
    let mut unsigned = &value;
    while let Value::Prefixed("-", inner) = unsigned {
        unsigned = inner;
    }
    if matches!(unsigned, Value::Number(_)) { infix(value, "<>", Value::Number(0)) } else { value }
}
