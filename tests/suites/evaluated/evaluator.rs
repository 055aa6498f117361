//! Runs a tree as the manual says, with no care for speed.

use std::{cell::RefCell, collections::HashMap, rc::Rc};

use super::tree::{Name, Place, Program, Statement, Test, Value};

#[derive(Clone, PartialEq, PartialOrd)]
enum Datum {
    Number(f64),
    Text(String),
    Array(Rc<RefCell<Array>>),
}

#[derive(Default, PartialEq, PartialOrd)]
struct Array {
    last_indices: Vec<f64>,
    /// Those that have been assigned, by their indices.
    elements: Vec<(Vec<f64>, Datum)>,
}

/// Why a block does not run to its end.
enum Escape {
    Error(u8),
    Exit(&'static str),
    Continue(&'static str),
    Return(Option<Datum>),
    /// The program takes too long, or makes what this evaluator does not print.
    Unsuited,
}

type Outcome<T> = Result<T, Escape>;
type Variables = HashMap<Name, Datum>;

pub struct Evaluator<'p> {
    program: &'p Program,
    /// Of an integer, or `None` for `f64`.
    bits: Option<u32>,
    globals: Variables,
    locals: Variables,
    last_error: u8,
    steps_left: usize,
    output: String,
}

impl Datum {
    fn blank(name: Name) -> Self {
        if name.ends_with('$') { Self::Text(String::new()) } else { Self::Number(0.0) }
    }

    fn number(&self) -> f64 {
        if let Self::Number(number) = *self { number } else { panic!("the plan has a wrong type") }
    }

    fn spelt(&self) -> Outcome<String> {
        match self {
            Self::Text(text) => Ok(text.clone()),
            Self::Number(number) if (2f64.powi(53)..1e21).contains(&number.abs()) => Ok(format!("{number:.0}")),
            Self::Number(number) if *number == 0.0 || (1e-6..1e21).contains(&number.abs()) => {
                Ok((number + 0.0).to_string())
            }
            _ => Err(Escape::Unsuited),
        }
    }
}

fn truth(holds: bool) -> Datum {
    Datum::Number(u8::from(holds).into())
}

fn whole(number: f64) -> Outcome<i64> {
    if number.abs() < 2f64.powi(62) { Ok(number.round_ties_even() as i64) } else { Err(Escape::Unsuited) }
}

impl<'p> Evaluator<'p> {
    /// What the program prints, and the number of its error.
    pub fn run(program: &'p Program, bits: Option<u32>) -> Option<(String, Option<u8>)> {
        let globals = program.globals.iter().map(|&name| (name, Datum::blank(name))).collect();
        let mut evaluator = Self {
            program,
            bits,
            globals,
            locals: Variables::new(),
            last_error: 0,
            steps_left: 3000,
            output: String::new(),
        };
        match evaluator.block(&program.main) {
            Ok(()) => Some((evaluator.output, None)),
            Err(Escape::Error(number)) => Some((evaluator.output, Some(number))),
            Err(_) => None,
        }
    }

    fn block(&mut self, block: &[Statement]) -> Outcome<()> {
        self.steps_left = self.steps_left.checked_sub(1 + block.len()).ok_or(Escape::Unsuited)?;
        block.iter().try_for_each(|statement| self.statement(statement))
    }

    /// Gives whether the loop goes on.
    fn pass(&mut self, keyword: &str, body: &[Statement]) -> Outcome<bool> {
        match self.block(body) {
            Err(Escape::Exit(left)) if left == keyword => Ok(false),
            Err(Escape::Continue(continued)) if continued == keyword => Ok(true),
            outcome => outcome.map(|()| true),
        }
    }

    fn statement(&mut self, statement: &Statement) -> Outcome<()> {
        match statement {
            Statement::Assign(Place(name, indices), operator, value) => {
                let indices = self.indices(indices)?;
                let old = if operator.is_empty() { None } else { Some(self.load(name, &indices)?) };
                let value = self.value(value)?;
                let new = if let Some(old) = old { self.operate(old, operator, value)? } else { value };
                self.store(name, indices, new)?;
            }
            Statement::Swap(first, second) => {
                let (here, there) = (self.indices(&first.1)?, self.indices(&second.1)?);
                let (one, other) = (self.load(first.0, &here)?, self.load(second.0, &there)?);
                self.store(first.0, here, other)?;
                self.store(second.0, there, one)?;
            }
            Statement::Print(values) => {
                for (index, value) in values.iter().enumerate() {
                    let text = self.value(value)?.spelt()?;
                    self.output += &(text + if index + 1 == values.len() { "\n" } else { " " });
                }
            }
            Statement::Call(name, arguments) => _ = self.call(name, arguments)?,
            Statement::Dim(words, Place(name, last_indices)) => self.dim(words, name, last_indices)?,
            Statement::If(branches, otherwise) => {
                for (condition, body) in branches {
                    if self.holds(condition)? {
                        return self.block(body);
                    }
                }
                self.block(otherwise)?;
            }
            Statement::Select(subject, cases, otherwise) => {
                let subject = self.value(subject)?;
                for (test, body) in cases.iter().flat_map(|(tests, body)| tests.iter().map(move |test| (test, body))) {
                    if self.passes(&subject, test)? {
                        return self.block(body);
                    }
                }
                self.block(otherwise)?;
            }
            Statement::For(counter, values, body) => {
                let [first, last, step] = self.indices(values)?[..] else { unreachable!() };
                self.store(counter, Vec::new(), Datum::Number(first))?;
                while (last - self.load(counter, &[])?.number()) * step.signum() >= 0.0 && self.pass("for", body)? {
                    let next = self.load(counter, &[])?.number() + step;
                    self.store(counter, Vec::new(), Datum::Number(next))?;
                }
            }
            Statement::While(condition, body) => while self.holds(condition)? && self.pass("while", body)? {},
            Statement::DoUntil(body, condition) => while self.pass("do", body)? && !self.holds(condition)? {},
            Statement::Exit(keyword) => return Err(Escape::Exit(keyword)),
            Statement::Continue(keyword) => return Err(Escape::Continue(keyword)),
            Statement::Return(value) => {
                return Err(Escape::Return(value.as_ref().map(|value| self.value(value)).transpose()?));
            }
            Statement::Try(tried, caught) => match self.block(tried) {
                Err(Escape::Error(number)) => {
                    self.last_error = number;
                    self.block(caught)?;
                }
                outcome => outcome?,
            },
            Statement::Raise(text) => return self.value(text).and(Err(Escape::Error(52))),
        }
        Ok(())
    }

    fn dim(&mut self, words: &str, name: Name, last_indices: &[Value]) -> Outcome<()> {
        if words == "dim" {
            // The plan's procedures have an `own`, and all other arrays are the main program's.
            let variables = if name == "own" { &mut self.locals } else { &mut self.globals };
            variables.insert(name, Datum::Array(Rc::default()));
        }
        let (last_indices, array) = (self.indices(last_indices)?, self.array(name));
        let is_kept = |indices: &[f64]| {
            words == "redim preserve" && indices.iter().zip(&last_indices).all(|(index, last)| index <= last)
        };
        array.borrow_mut().elements.retain(|(indices, _)| is_kept(indices));
        array.borrow_mut().last_indices = last_indices;
        Ok(())
    }

    fn passes(&mut self, subject: &Datum, test: &Test) -> Outcome<bool> {
        Ok(match test {
            Test::Is(comparison, value) => {
                self.value(value).and_then(|value| self.operate(subject.clone(), comparison, value))? == truth(true)
            }
            Test::Range(first, last) => *subject >= self.value(first)? && *subject <= self.value(last)?,
        })
    }

    fn holds(&mut self, condition: &Value) -> Outcome<bool> {
        Ok(self.value(condition)?.number() != 0.0)
    }

    fn indices(&mut self, values: &[Value]) -> Outcome<Vec<f64>> {
        values.iter().map(|value| Ok(self.value(value)?.number().round_ties_even())).collect()
    }

    fn variable(&mut self, name: Name) -> &mut Datum {
        self.globals.get_mut(name).unwrap_or_else(|| self.locals.entry(name).or_insert_with(|| Datum::blank(name)))
    }

    fn array(&mut self, name: Name) -> Rc<RefCell<Array>> {
        if let Datum::Array(array) = self.variable(name) { array.clone() } else { panic!("{name} is no array") }
    }

    fn load(&mut self, name: Name, indices: &[f64]) -> Outcome<Datum> {
        if indices.is_empty() {
            return Ok(self.variable(name).clone());
        }
        let array = self.array(name);
        let Array { last_indices, elements } = &*array.borrow();
        if !indices.iter().zip(last_indices).all(|(index, &last)| (0.0..=last).contains(index)) {
            return Err(Escape::Error(15));
        }
        Ok(elements.iter().rfind(|(known, _)| known == indices).map_or(Datum::blank(name), |(_, datum)| datum.clone()))
    }

    fn store(&mut self, name: Name, indices: Vec<f64>, datum: Datum) -> Outcome<()> {
        self.load(name, &indices)?;
        if indices.is_empty() {
            *self.variable(name) = datum
        } else {
            self.array(name).borrow_mut().elements.push((indices, datum))
        }
        Ok(())
    }

    fn value(&mut self, value: &Value) -> Outcome<Datum> {
        match value {
            Value::Number(number) => Ok(Datum::Number((*number).into())),
            Value::Text(text) => Ok(Datum::Text((*text).into())),
            Value::Load(Place(name, indices)) => self.indices(indices).and_then(|indices| self.load(name, &indices)),
            Value::WholeArray(name) => self.load(name, &[]),
            Value::Prefixed("not", operand) => Ok(truth(!self.holds(operand)?)),
            Value::Prefixed("-", operand) => self.value(operand).and_then(|x| self.operate(Datum::Number(0.0), "-", x)),
            Value::Prefixed(_, operand) => self.value(operand).and_then(|x| self.fitted(!whole(x.number())?)),
            Value::Infix(left, "and", right) => Ok(truth(self.holds(left)? && self.holds(right)?)),
            Value::Infix(left, "or", right) => Ok(truth(self.holds(left)? || self.holds(right)?)),
            Value::Infix(left, operator, right) => {
                let (left, right) = (self.value(left)?, self.value(right)?);
                self.operate(left, operator, right)
            }
            Value::Call(name, arguments) => self.call(name, arguments),
        }
    }

    fn fitted(&self, number: i64) -> Outcome<Datum> {
        let spare = 64 - self.bits.unwrap_or(64);
        Ok(Datum::Number((number << spare >> spare) as f64))
    }

    fn operate(&self, left: Datum, operator: &str, right: Datum) -> Outcome<Datum> {
        let (x, y) = match (operator, &left, &right) {
            ("<", ..) => return Ok(truth(left < right)),
            ("<=", ..) => return Ok(truth(left <= right)),
            ("=", ..) => return Ok(truth(left == right)),
            ("<>", ..) => return Ok(truth(left != right)),
            (">=", ..) => return Ok(truth(left >= right)),
            (">", ..) => return Ok(truth(left > right)),
            (_, Datum::Text(x), Datum::Text(y)) if x.len() + y.len() > 200 => return Err(Escape::Unsuited),
            (_, Datum::Text(x), Datum::Text(y)) => return Ok(Datum::Text(format!("{x}{y}"))),
            _ => (left.number(), right.number()),
        };
        let (whole_x, whole_y) = (whole(x)?, whole(y)?);
        match (operator, self.bits) {
            ("/", _) if y == 0.0 => Err(Escape::Error(24)),
            ("+", None) => Ok(Datum::Number(x + y)),
            ("-", None) => Ok(Datum::Number(x - y)),
            ("*", None) => Ok(Datum::Number(x * y)),
            ("/", None) => Ok(Datum::Number(x / y)),
            // How a power is rounded is the library's affair.
            ("^", None) if x.fract() != 0.0 || x.abs() > 1e5 => Err(Escape::Unsuited),
            ("\\" | "mod", _) if y == 0.0 => Err(Escape::Error(24)),
            ("\\" | "mod", _) if x.fract() != 0.0 || y.fract() != 0.0 => match (operator, x / y) {
                ("\\", quotient) => Ok(Datum::Number(quotient.trunc())),
                // What is left after a quotient that was rounded to a whole number has cases of its own.
                (_, quotient) if quotient.fract() == 0.0 && x % y != 0.0 => Err(Escape::Unsuited),
                _ => Ok(Datum::Number(x % y)),
            },
            _ => self.fitted(match operator {
                "+" => whole_x + whole_y,
                "-" => whole_x - whole_y,
                "*" => whole_x * whole_y,
                "/" | "\\" => whole_x / whole_y,
                "mod" => whole_x % whole_y,
                "^" => whole_x.wrapping_pow(whole_y as u32),
                "shl" => whole_x << whole_y,
                "shr" => whole_x >> whole_y,
                "&" => whole_x & whole_y,
                "|" => whole_x | whole_y,
                _ => whole_x ^ whole_y,
            }),
        }
    }

    fn call(&mut self, name: Name, arguments: &[Value]) -> Outcome<Datum> {
        let arguments = arguments.iter().map(|argument| self.value(argument)).collect::<Outcome<Vec<_>>>()?;
        let Some(procedure) = self.program.procedures.iter().find(|procedure| procedure.name == name) else {
            return self.builtin(name, &arguments);
        };
        let parameters = procedure.parameters.iter().map(|parameter| parameter.trim_end_matches("()"));
        let callers = std::mem::replace(&mut self.locals, parameters.zip(arguments).collect());
        let outcome = self.block(&procedure.body);
        self.locals = callers;
        match outcome {
            Ok(()) | Err(Escape::Return(None)) => Ok(Datum::blank(name)),
            Err(Escape::Return(Some(result))) => Ok(result),
            Err(escape) => Err(escape),
        }
    }

    fn builtin(&self, name: Name, arguments: &[Datum]) -> Outcome<Datum> {
        use Datum::{Number, Text};
        let part = |text: &str, skipped: usize, len: f64| Text(text.chars().skip(skipped).take(len as usize).collect());
        Ok(match (name, arguments) {
            ("abs", &[Number(x)]) if x < 0.0 => self.operate(Number(0.0), "-", Number(x))?,
            ("abs", [x]) => x.clone(),
            ("sgn", &[Number(x)]) => Number(if x == 0.0 { 0.0 } else { x.signum() }),
            ("int", &[Number(x)]) => Number(x.floor()),
            ("min", &[Number(x), Number(y)]) => Number(x.min(y)),
            ("max", &[Number(x), Number(y)]) => Number(x.max(y)),
            ("err", []) => Number(self.last_error.into()),
            ("ubound", [Datum::Array(array)]) => Number(array.borrow().last_indices[0]),
            ("len", [Text(text)]) => Number(text.len() as f64),
            ("instr", [Text(text), Text(wanted)]) => Number(text.find(wanted).map_or(0, |offset| offset + 1) as f64),
            ("left$", [Text(text), Number(len)]) => part(text, 0, *len),
            ("right$", [Text(text), Number(len)]) => part(text, text.len().saturating_sub(*len as usize), *len),
            ("mid$", [_, Number(0.0), _]) => return Err(Escape::Error(28)),
            ("mid$", [Text(text), Number(start), Number(len)]) => part(text, *start as usize - 1, *len),
            ("ucase$", [Text(text)]) => Text(text.to_uppercase()),
            ("lcase$", [Text(text)]) => Text(text.to_lowercase()),
            ("trim$", [Text(text)]) => Text(text.trim().into()),
            ("str$", [number]) => Text(number.spelt()?),
            _ => panic!("the plan calls {name} wrongly"),
        })
    }
}
