//! What a plan prints, worked out from the manual without the interpreter.

use crate::plan::{Datum, ELEMENTS, PROGRAMS, Plan, Step};

#[derive(Default)]
pub struct Model<'a> {
    plans: &'a [Plan],
    output: String,
    count: i32,
    number: i32,
    text: String,
    array: [i32; ELEMENTS as usize],
    pushed: Vec<i32>,
    /// Each program's own place in its own data.
    places: [usize; PROGRAMS],
    /// The programs whose handlers are set.
    trap: Option<usize>,
    event: Option<usize>,
    is_in_trap: bool,
}

impl<'a> Model<'a> {
    /// The output, and the number of the error that ends the run.
    pub fn run(plans: &'a [Plan]) -> (String, Option<u8>) {
        let mut model = Self { plans, ..Self::default() };
        let error = model.steps(&plans[0].steps, 0).err();
        (model.output, error)
    }

    fn steps(&mut self, steps: &[Step], program: usize) -> Result<(), u8> {
        steps.iter().try_for_each(|step| self.step(step, program))
    }

    fn print(&mut self, value: impl ToString) {
        self.output += &(value.to_string() + " ");
    }

    /// The handler comes back to the next statement.
    fn fail(&mut self, error: u8) -> Result<(), u8> {
        let program = self.trap.filter(|_| !self.is_in_trap).ok_or(error)?;
        (self.output, self.is_in_trap) = (format!("{}!{error}", self.output), true);
        self.steps(&self.plans[program].on_error, program)?;
        self.is_in_trap = false;
        Ok(())
    }

    fn read(&mut self, program: usize, wants_text: bool) -> Result<(), u8> {
        match (self.plans[program].data.get(self.places[program]), wants_text) {
            (Some(&Datum::Number(number)), false) => self.number = number,
            (Some(&Datum::Text(letter)), true) => self.text = letter.into(),
            (Some(_), _) => return self.fail(22),
            (None, _) => return self.fail(17),
        }
        self.places[program] += 1;
        Ok(())
    }

    fn step(&mut self, step: &Step, program: usize) -> Result<(), u8> {
        match *step {
            Step::Count => {
                self.count += 1;
                self.print(self.count);
            }
            Step::Call(callee) => self.steps(&self.plans[callee].steps, callee)?,
            Step::Read => self.read(program, false).map(|()| self.print(self.number))?,
            Step::ReadText => self.read(program, true).map(|()| self.print(self.text.clone()))?,
            Step::Restore => self.places[program] = 0,
            Step::Append => {
                self.text.push(char::from(65 + (self.count % 26) as u8));
                self.text.drain(..self.text.len().saturating_sub(4));
                self.print(self.text.clone());
            }
            Step::Dim => self.array.fill(0),
            Step::Store(index) => {
                match self.array.get_mut(index as usize) {
                    Some(element) => *element += self.count + 1,
                    None => self.fail(15)?,
                }
                self.print(self.array.iter().sum::<i32>());
            }
            Step::Push => self.pushed.push(self.count + self.number),
            Step::Pop => {
                match self.pushed.pop() {
                    Some(number) => self.number = number,
                    None => self.fail(61)?,
                }
                self.print(self.number);
            }
            Step::Loop { exits, ref body, .. } => {
                (usize::from(exits)..2).try_for_each(|_| self.steps(body, program))?
            }
            Step::IfOdd(ref step) if self.count % 2 == 1 => self.step(step, program)?,
            Step::IfOdd(_) => {}
            Step::Trap => self.trap = Some(program),
            Step::Fail => self.fail(24)?,
            Step::Arm => self.event = Some(program),
            Step::Nap => {
                if let Some(program) = self.event {
                    self.output += "*";
                    self.steps(&self.plans[program].on_event, program)?;
                }
            }
            Step::Suspend => self.print(self.count + (self.number + 1) * 2),
            Step::SuspendText => {
                self.text = "<late".to_owned();
                self.print("<late");
            }
            Step::SuspendAndFail => self.fail(49)?,
            Step::Input => {
                self.number = 7;
                self.print(7);
            }
        }
        Ok(())
    }
}
