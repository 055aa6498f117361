//! A modern text, which an engine runs, since only that knows its procedures and variables by name.

use std::{string::String, vec::Vec};

use ubasic::{
    Arithmetic, Budget, Engine, Error, ErrorKind, FromBasic, FromScript, IntoScript, Limits, Procedure, Script, Status,
    Value, embedded_io::Read,
};

use super::{Line, Session};
use crate::{
    Context,
    console::Output,
    number::{Amount, Number},
    options::Options,
    source::Medium,
};

/// More than a string holds, so that a line which is cut off here is an error.
const LONGEST_LINE: usize = (16 << 20) + 1;

pub trait Procedures {
    /// A string that it gives has a zero after it.
    fn call(
        &mut self,
        name: &[u8],
        arguments: Vec<Value<Amount, Vec<u8>>>,
        fuel: usize,
    ) -> Result<Option<Value<Amount, &[u8]>>, Error>;
}

/// What an engine asks of a number type. Its own bound for that has no public name.
pub trait Hosted: Arithmetic<Number = Self> + FromScript<Self> + IntoScript<Self> {
    fn call<R: FromScript<Self>>(
        script: &mut Script<Self, Context>,
        context: &mut Context,
        procedure: &Procedure,
        arguments: &[Value<Self, Vec<u8>>],
    ) -> Result<R, Error>;
}

impl<N: Arithmetic<Number = N> + ubasic::Number + FromScript<N> + IntoScript<N>> Hosted for N
where
    Value<N, Vec<u8>>: IntoScript<N>,
{
    fn call<R: FromScript<N>>(
        script: &mut Script<N, Context>,
        context: &mut Context,
        procedure: &Procedure,
        arguments: &[Value<N, Vec<u8>>],
    ) -> Result<R, Error> {
        script.call(context, procedure, arguments)
    }
}

pub struct Owned<N: Number> {
    script: Script<N, Context>,
    context: Context,
    budget: Budget,
    wait: Wait,
    /// What C was last given of a variable, and of a call.
    string: Vec<u8>,
    result: Vec<u8>,
    /// Whether the last line of input ended in a carriage return.
    after_return: bool,
}

/// What the main program does next.
enum Wait {
    Nothing,
    Input,
    Answered(Result<Vec<u8>, ErrorKind>),
    Failed(Error),
}

/// A string that need not be UTF-8.
struct Bytes(Vec<u8>);

impl<'a> FromBasic<'a> for Bytes {
    type Raw = &'a [u8];

    fn from_basic(raw: &'a [u8]) -> Result<Self, ErrorKind> {
        Ok(Self(raw.into()))
    }
}

impl<N: Number> Owned<N> {
    pub fn compile(text: Medium, options: &Options, limits: Limits, memory: usize) -> Result<Self, Error> {
        let budget = Budget::new().memory(memory);
        let mut script = Engine::new()
            .limits(limits)
            .budget(budget)
            .terminal_echoes(options.terminal_echoes)
            .compile(text)?
            .instantiate();
        script.print_to(options.output());
        if options.seed != 0 {
            script.seed(options.seed());
        }
        let (context, string, result) = (Context(options.context), Vec::new(), Vec::new());
        Ok(Self { script, context, budget, wait: Wait::Nothing, string, result, after_return: false })
    }

    /// Gives `None` at the end of the input. A line may end in a carriage return, a line feed or both.
    fn read_line(&mut self, input: &mut impl Read) -> Option<Vec<u8>> {
        let (mut line, mut byte) = (Vec::new(), [0]);
        while input.read(&mut byte).is_ok_and(|count| count > 0) {
            match (byte, core::mem::replace(&mut self.after_return, byte == *b"\r")) {
                ([b'\n'], true) => {}
                ([b'\n' | b'\r'], _) => return Some(line),
                _ if line.len() < LONGEST_LINE => line.extend(byte),
                _ => {}
            }
        }
        Some(line).filter(|line| !line.is_empty())
    }
}

fn text(name: &[u8]) -> std::borrow::Cow<'_, str> {
    String::from_utf8_lossy(name)
}

impl<N: Number> Session for Owned<N> {
    fn advance(&mut self, _: &mut Output, fuel: Option<usize>) -> Result<Status, Error> {
        let fuel = fuel.unwrap_or(1);
        let status = match core::mem::replace(&mut self.wait, Wait::Nothing) {
            Wait::Failed(error) => Err(error),
            Wait::Answered(line) => self.script.resume_with(&mut self.context, line.map(Value::<u8, _>::Text), fuel),
            Wait::Nothing | Wait::Input => self.script.resume(&mut self.context, fuel),
        };
        // C has no way to give a suspended word its result.
        let status = match status {
            Ok(Status::Waiting) => self.script.resume_with(&mut self.context, Err::<(), _>("C cannot resume it"), 0),
            status => status,
        };
        self.wait = match &status {
            Ok(Status::NeedsInput) => Wait::Input,
            Ok(_) => Wait::Nothing,
            Err(error) => Wait::Failed(error.clone()),
        };
        status
    }

    fn answer(&mut self, line: Line<'_>) -> bool {
        let is_awaited = matches!(self.wait, Wait::Input);
        if is_awaited {
            self.wait = Wait::Answered(match line {
                Line::Given(line) => Ok(line.into()),
                Line::From(mut input) => self.read_line(&mut input).ok_or(ErrorKind::EndOfInput),
            });
        }
        is_awaited
    }

    fn number(&mut self, name: &[u8]) -> Result<Amount, Error> {
        Ok(self.script.get::<N>(&text(name))?.amount()?)
    }

    fn set_number(&mut self, name: &[u8], amount: Amount) -> Result<(), Error> {
        self.script.set(&text(name), N::of(amount)?)
    }

    fn string(&mut self, name: &[u8]) -> Result<&[u8], Error> {
        Bytes(self.string) = self.script.get(&text(name))?;
        Ok(&self.string)
    }

    fn set_string(&mut self, name: &[u8], bytes: &[u8]) -> Result<(), Error> {
        self.script.set(&text(name), Value::<u8, _>::Text(bytes))
    }

    fn array(&mut self, name: &[u8]) -> Result<(*mut (), usize), Error> {
        self.script.array_mut(&text(name)).map(|elements| (elements.as_mut_ptr().cast(), elements.len()))
    }

    fn procedures(&mut self) -> Option<&mut dyn Procedures> {
        Some(self)
    }
}

impl<N: Number> Procedures for Owned<N> {
    fn call(
        &mut self,
        name: &[u8],
        arguments: Vec<Value<Amount, Vec<u8>>>,
        fuel: usize,
    ) -> Result<Option<Value<Amount, &[u8]>>, Error> {
        let procedure = self.script.module().procedure(&text(name))?;
        let arguments = arguments.into_iter().map(|argument| match argument {
            Value::Number(amount) => N::of(amount).map(Value::Number),
            Value::Text(text) => Ok(Value::Text(text)),
        });
        let arguments = arguments.collect::<Result<Vec<_>, _>>()?;
        let (script, context) = (&mut self.script, &mut self.context);
        script.set_budget(self.budget.fuel(fuel as u64));
        let result = match (procedure.is_function(), procedure.name().ends_with('$')) {
            (false, _) => N::call(script, context, &procedure, &arguments).map(|()| None),
            (true, false) => N::call(script, context, &procedure, &arguments)
                .and_then(|number: N| Ok(Some(Value::Number(number.amount()?)))),
            (true, true) => N::call(script, context, &procedure, &arguments).map(|Bytes(text)| Some(Value::Text(text))),
        };
        script.set_budget(self.budget);
        Ok(result?.map(|result| match result {
            Value::Number(amount) => Value::Number(amount),
            Value::Text(text) => {
                self.result = text;
                self.result.push(0);
                Value::Text(&*self.result)
            }
        }))
    }
}
