//! `read` and `restore`. Each program keeps its own place in its `data`.

use bytemuck::Pod;

use crate::{
    bytecode::{Builtin, Op, WIDTH},
    error::ErrorKind,
    feature::{Feature, SUBPROGRAM_DATA},
    number::Arithmetic,
    program::Instructions,
    vm::{
        Machine,
        reading::{take_number, take_payload},
    },
};

impl<A: Arithmetic, M: Pod + Send, S: 'static> Machine<'_, A, M, S> {
    /// Gives the current `READ` the next datum, which is found by walking the code.
    pub(super) fn read<P: Instructions<Mark = M>>(&mut self, program: &mut P) -> Result<(), ErrorKind> {
        let (register, wants_text) =
            (self.current.a, Feature::Strings.is_on() && self.current.builtin() == Builtin::READ_TEXT);
        let owner = self.current.b;
        let start = self.operand(program)?;
        let (start, reader) = (program.start_of(start), program.mark(self.address.wrapping_sub(WIDTH)));
        self.address = program.resume(self.data_place(owner).unwrap_or(start));
        let mut passed = 0usize;
        let taken = loop {
            self.pass_instruction(program)?;
            passed = passed.wrapping_add(WIDTH);
            match self.current.op() {
                Op::END_OF_PROGRAM => break Err(ErrorKind::OutOfData),
                Op::DATA if !wants_text => {
                    let number = take_number(self.current.k(), program, &mut self.address);
                    break number.map(|number| self.registers.set(register, number));
                }
                Op::DATA_TEXT if wants_text => {
                    let (len, mut address) =
                        (self.current.cd.into(), self.address.wrapping_sub(self.current.cd.into()));
                    break self.push_text(register, len).and_then(|text| take_payload(program, &mut address, text));
                }
                Op::DATA | Op::DATA_TEXT if Feature::Strings.is_on() => break Err(ErrorKind::WrongDataType),
                _ => {}
            }
        };
        self.charge_memory(passed);
        let taken = taken.and_then(|()| self.keep_data_place(owner, program.mark(self.address)));
        self.address = program.resume(reader).wrapping_add(WIDTH);
        taken
    }

    pub(super) fn restore(&mut self, owner: u8) {
        match self.arrays.as_mut().filter(|_| SUBPROGRAM_DATA && owner != 0) {
            Some(arrays) => arrays.forget_data_place::<M>(owner),
            None => self.data.set(None),
        }
    }

    pub fn forget_data(&mut self) {
        self.data.set(None);
        if let Some(arrays) = self.arrays.as_mut().filter(|_| SUBPROGRAM_DATA) {
            arrays.forget_data_places();
        }
    }

    fn data_place(&mut self, owner: u8) -> Option<M> {
        match self.arrays.as_mut().filter(|_| SUBPROGRAM_DATA && owner != 0) {
            Some(arrays) => arrays.data_place(owner),
            None => self.data.get().flatten(),
        }
    }

    fn keep_data_place(&mut self, owner: u8, place: M) -> Result<(), ErrorKind> {
        match self.arrays.as_mut().filter(|_| SUBPROGRAM_DATA && owner != 0) {
            Some(arrays) => arrays.keep_data_place(owner, place).ok_or(ErrorKind::OutOfMemory)?,
            None => self.data.set(Some(place)),
        }
        Ok(())
    }
}
