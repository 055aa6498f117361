//! Statements that hold others, and whole procedures.

use alloc::{boxed::Box, format, vec, vec::Vec};

use super::Resolver;
use crate::{
    error::{ErrorKind, WarningKind},
    modern::{
        headroom::Step,
        keywords::Keyword,
        names::Name,
        resolved::{Action, Branch, For, Loop, Mention, Place, Statement, Test, Type, Value},
        text::Span,
        tree::{self, CaseTest, Comparison, Expression, ExpressionKind, StatementKind},
    },
};

impl Resolver<'_> {
    pub(super) fn body(&mut self, procedure: usize, block: &[tree::Statement]) {
        let outer = (core::mem::replace(&mut self.current, procedure), core::mem::take(&mut self.loops));
        self.program.procedures[procedure].body = self.block(block);
        self.doubt_procedure();
        (self.current, self.loops) = outer;
    }

    fn doubt_procedure(&mut self) {
        let Some(name) = self.definitions[self.current].and_then(|definition| definition.name) else { return };
        let (procedure, scope) = (&self.program.procedures[self.current], &self.scopes[self.current]);
        if procedure.result.is_some() && !scope.has_result {
            let message =
                format!("{} never gives a value; write `return` and one, or make it a `sub`", self.quote(name.span));
            self.mistakes.doubt(WarningKind::NoReturn, name.span, message);
        }
    }

    fn block(&mut self, block: &[tree::Statement]) -> Vec<Statement> {
        let fits = |first: &tree::Statement| {
            self.mistakes.has_room_for(Step::ResolveBlock { statements: block.len() }, first.span)
        };
        let mut statements = Vec::with_capacity(if block.first().is_some_and(fits) { block.len() } else { 0 });
        for statement in block {
            if self.has_room(statement.span, 0) {
                self.statement(statement, &mut statements);
            }
        }
        statements
    }

    /// For one statement or branch, while its own list has so many bytes.
    #[inline]
    fn has_room(&mut self, span: Span, own_list: usize) -> bool {
        if !self.mistakes.watches_heap() {
            return true;
        }
        let (program, procedure) = (&self.program, &self.program.procedures[self.current]);
        let lists = [
            own_list,
            size_of_val(&program.variables[..]),
            size_of_val(&program.data[..]),
            size_of_val(&program.definitions[..]),
            size_of_val(&self.global_loops[..]),
            size_of_val(&procedure.mentions[..]),
        ];
        self.mistakes.has_room_for(Step::ResolveStatement { list_bytes: lists.iter().sum() }, span)
    }

    fn statement(&mut self, statement: &tree::Statement, statements: &mut Vec<Statement>) {
        let action = match &statement.kind {
            StatementKind::Include(block) => {
                let (included, reserved) = (self.block(block), statements.capacity());
                if self
                    .mistakes
                    .has_room_for(Step::ResolveBlock { statements: reserved + included.len() }, statement.span)
                {
                    statements.reserve_exact(reserved - statements.len() + included.len());
                    statements.extend(included);
                }
                return;
            }
            // One within another has had its mistake, and has not been declared.
            StatementKind::Procedure(definition) if let Some(&index) = self.by_head.get(&definition.head) => {
                return self.body(index, &definition.body);
            }
            StatementKind::If(branches) => Some(self.branches(branches)),
            StatementKind::Select(subject, cases) => Some(self.select(subject, cases)),
            StatementKind::For(counted) => self.counted_loop(counted),
            StatementKind::Loop(repeated) => Some(self.conditional_loop(repeated)),
            StatementKind::Try(blocks) => Some(self.try_blocks(blocks)),
            _ => self.simple_statement(statement),
        };
        statements.extend(action.map(|action| Statement { span: statement.span, action }));
    }

    fn try_blocks(&mut self, [tried, caught]: &[tree::Block; 2]) -> Action {
        Action::Try(Box::new([self.block(tried), self.block(caught)]))
    }

    fn branches(&mut self, branches: &[tree::Branch]) -> Action {
        let mut resolved = Vec::new();
        for tree::Branch { head, condition, body } in branches {
            if !self.has_room(*head, size_of_val(&resolved[..])) {
                break;
            }
            let test = condition.as_ref().map(|condition| self.condition(condition));
            resolved.push(Branch { head: *head, test, body: self.block(body) });
        }
        Action::If(resolved)
    }

    fn select(&mut self, subject: &Expression, cases: &[tree::Case]) -> Action {
        let (subject, mut resolved) = (self.expression(subject), Vec::new());
        for tree::Case { head, tests, body } in cases {
            if !self.has_room(*head, size_of_val(&resolved[..])) {
                break;
            }
            let test = tests.iter().map(|test| self.case_test(test, subject.kind)).collect();
            resolved.push(Branch { head: *head, test, body: self.block(body) });
        }
        Action::Select(subject.kind, subject.value, resolved)
    }

    fn case_test(&mut self, test: &CaseTest, kind: Type) -> Test {
        match test {
            CaseTest::Is(comparison, value) => vec![(*comparison, self.value(value, kind))],
            CaseTest::Range(first, last) => {
                vec![(Comparison::AtLeast, self.value(first, kind)), (Comparison::AtMost, self.value(last, kind))]
            }
        }
    }

    fn counted_loop(&mut self, counted: &tree::For) -> Option<Action> {
        let head = self.for_head(counted);
        self.loops.push((Keyword::For, head.as_ref().map(|head| head.counter)));
        let body = self.block(&counted.body);
        head.iter()
            .flat_map(|head| [head.counter, head.limit].into_iter().chain(head.step))
            .for_each(|used| self.weigh(used));
        self.loops.pop();
        let (mut resolved, name) = head.zip(counted.counter)?;
        if self.program.variables[resolved.counter].is_global {
            let body = counted.body.first().map_or(counted.foot, |first| first.span).to(counted.foot);
            self.global_loops.push((resolved.counter, self.current, name, body));
        }
        resolved.body = body;
        Some(Action::For(resolved))
    }

    fn for_head(&mut self, counted: &tree::For) -> Option<Box<For>> {
        let (first, last) = (self.value(&counted.first, Type::Number), self.value(&counted.last, Type::Number));
        let step = counted.step.as_ref().map_or(self.short(1), |step| self.value(step, Type::Number));
        let name = counted.counter?;
        let counter = self.counter(name)?;
        let is_short = matches!(step, Value::Number(bits) if (self.numbers.to_short)(bits).is_some());
        let (limit, held_step) =
            (self.hidden(name, counter, false), (!is_short).then(|| self.hidden(name, counter, true)));
        Some(Box::new(For {
            counter,
            start: [first, last, step],
            limit,
            step: held_step,
            body: Vec::new(),
            foot: counted.foot,
        }))
    }

    fn counter(&mut self, name: Name) -> Option<usize> {
        let Place::Variable(counter) =
            self.assigned(&Expression { span: name.span, kind: ExpressionKind::Name(name) })?
        else {
            return None;
        };
        self.mention(name.span, Mention::Read(counter));
        if self.program.variables[counter].kind == Type::String {
            self.fail(ErrorKind::WrongDataType, name.span, "a `for` counts numbers", "choose a name without `$`");
        } else if self.loops.iter().any(|&(_, outer)| outer == Some(counter)) {
            let message = format!("a loop around this one counts {} too", self.quote(name.span));
            self.fail(ErrorKind::NameClash, name.span, message, "choose another name for the inner loop");
        }
        Some(counter)
    }

    /// The variable for the limit or the step. A `gosub` may run other loops meanwhile, so only those over one counter share it.
    fn hidden(&mut self, name: Name, counter: usize, is_step: bool) -> usize {
        if let Some(&variable) = self.scope().hidden.get(&(counter, is_step)) {
            return variable;
        }
        let variable = self.add_variable(name, None);
        self.program.variables[variable].purpose = if is_step { "step" } else { "limit" }.into();
        self.scope().hidden.insert((counter, is_step), variable);
        variable
    }

    fn conditional_loop(&mut self, repeated: &tree::Loop) -> Action {
        self.loops.push((repeated.keyword, None));
        let mut resolved = self.loop_head(repeated);
        resolved.body = self.block(&repeated.body);
        self.loops.pop();
        Action::Loop(resolved)
    }

    fn loop_head(&mut self, &tree::Loop { keyword, ref before, ref after, foot, .. }: &tree::Loop) -> Box<Loop> {
        let condition = before.as_ref().or(after.as_ref()).map(|condition| {
            let test = self.condition(&condition.test);
            if condition.is_until { Value::Not(Box::new(test)) } else { test }
        });
        Box::new(Loop { keyword, condition, tests_first: before.is_some(), body: Vec::new(), foot })
    }
}
