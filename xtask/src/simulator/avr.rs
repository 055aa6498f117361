//! simavr's core, timers, ports and ADC. The peripherals that it is lenient with are taken over by models of our own.
#![allow(unsafe_code, reason = "this reads and drives the simulated chip's registers through simavr's C interface")]

use std::{
    cell::RefCell,
    ffi::{CString, c_void},
    ptr::{self, NonNull},
};

use anyhow::{Result, bail, ensure};
use simavr_ffi as ffi;

use crate::firmware::Firmware;

/// What an instruction has done to a register that is watched.
#[derive(Clone, Copy)]
pub enum Access {
    Read(usize),
    Write(usize, u8),
}

type Accesses = RefCell<Vec<Access>>;

pub struct Avr {
    chip: NonNull<ffi::avr_t>,
    accesses: Box<Accesses>,
}

extern "C" fn on_read(chip: *mut ffi::avr_t, address: u16, accesses: *mut c_void) -> u8 {
    // SAFETY: these are the chip and its boxed `Accesses`, and the address is a register's.
    unsafe {
        (*accesses.cast::<Accesses>()).borrow_mut().push(Access::Read(address.into()));
        *(*chip).data.add(address.into())
    }
}

extern "C" fn on_write(_: *mut ffi::avr_t, address: u16, value: u8, accesses: *mut c_void) {
    // SAFETY: this is the chip's boxed `Accesses`.
    unsafe { &*accesses.cast::<Accesses>() }.borrow_mut().push(Access::Write(address.into(), value));
}

/// simavr would sleep in real time.
extern "C" fn skip_sleep(_: *mut ffi::avr_t, _: ffi::avr_cycle_count_t) {}

/// A sleeping chip skips to its next timer. This one comes again at once, so that the skipping ends here.
extern "C" fn on_alarm(chip: *mut ffi::avr_t, _: ffi::avr_cycle_count_t, _: *mut c_void) -> ffi::avr_cycle_count_t {
    // SAFETY: simavr passes the running chip.
    unsafe { (*chip).cycle + 1 }
}

impl Avr {
    pub fn new(firmware: &Firmware) -> Result<Self> {
        let (name, mut flash) = (CString::new(firmware.chip)?, firmware.flash.clone());
        // SAFETY: the name is a C string.
        let Some(mut chip) = NonNull::new(unsafe { ffi::avr_make_mcu_by_name(name.as_ptr()) }) else {
            bail!("simavr does not know the {}", firmware.chip)
        };
        // SAFETY: `chip` is ours alone, and the size is checked.
        unsafe {
            ensure!(ffi::avr_init(chip.as_ptr()) == 0, "simavr did not start");
            let state = chip.as_mut();
            ensure!(flash.len() <= state.flashend as usize + 1, "the firmware does not fit the {}", firmware.chip);
            (state.frequency, state.vcc, state.avcc, state.aref) = (firmware.hertz as u32, 5000, 5000, 5000);
            state.set_log(0);
            state.options.set_no_pullups(1);
            state.sleep = Some(skip_sleep);
            ffi::avr_loadcode(chip.as_ptr(), flash.as_mut_ptr(), flash.len() as u32, 0);
        }
        Ok(Self { chip, accesses: Box::default() })
    }

    fn state(&self) -> &ffi::avr_t {
        // SAFETY: the chip lives as long as `self`, and only runs through `&mut self`.
        unsafe { self.chip.as_ref() }
    }

    fn hooks(&mut self, register: usize) -> (&mut ffi::avr_t__bindgen_ty_3, *mut c_void) {
        // SAFETY: as in `state`.
        (&mut unsafe { self.chip.as_mut() }.io[register - 0x20], (&raw const *self.accesses).cast_mut().cast())
    }

    pub fn watch_reads(&mut self, register: usize) {
        let (hooks, accesses) = self.hooks(register);
        (hooks.r.c, hooks.r.param) = (Some(on_read as _), accesses);
    }

    /// From now on, only [`set`](Self::set) changes the register.
    pub fn take_over(&mut self, register: usize) {
        let (hooks, accesses) = self.hooks(register);
        (hooks.r.c, hooks.w.c, hooks.w.param) = (None, Some(on_write as _), accesses);
    }

    pub fn has_accesses(&self) -> bool {
        !self.accesses.borrow().is_empty()
    }

    pub fn take_accesses(&mut self) -> Vec<Access> {
        self.accesses.take()
    }

    /// The registers and the RAM.
    pub fn data(&self) -> &[u8] {
        // SAFETY: simavr's data space reaches to `ramend`.
        unsafe { std::slice::from_raw_parts(self.state().data, usize::from(self.state().ramend) + 1) }
    }

    pub fn pair(&self, address: usize) -> u16 {
        u16::from_le_bytes([self.data()[address], self.data()[address + 1]])
    }

    pub fn set(&mut self, register: usize, value: u8) {
        assert!(register < self.data().len());
        // SAFETY: the address has just been checked.
        unsafe { *self.state().data.add(register) = value };
    }

    pub fn cycles(&self) -> u64 {
        self.state().cycle
    }

    pub fn program_counter(&self) -> u32 {
        self.state().pc
    }

    pub fn eeprom_size(&self) -> usize {
        self.state().e2end as usize + 1
    }

    pub fn has_interrupts_on(&self) -> bool {
        self.state().sreg[7] != 0
    }

    /// Runs one instruction, or sleeps. Gives the instruction's first word, and whether the chip goes on.
    pub fn step(&mut self) -> Result<(u16, bool)> {
        // SAFETY: the program counter is inside the flash, and the chip is ours alone.
        let (opcode, state) = unsafe {
            let opcode = self.state().flash.add(self.program_counter() as usize).cast::<u16>().read_unaligned();
            (opcode, ffi::avr_run(self.chip.as_ptr()) as u32)
        };
        ensure!(state != ffi::cpu_Crashed && self.program_counter() != 0, "the firmware has crashed");
        Ok((opcode, state != ffi::cpu_Done))
    }

    /// Has a step end by this cycle, even in sleep.
    pub fn set_alarm(&mut self, cycle: u64) {
        let delay = cycle.saturating_sub(self.cycles()).clamp(1, u32::MAX.into());
        // SAFETY: the timer uses no parameter, and replaces the last of its kind.
        unsafe { ffi::avr_cycle_timer_register(self.chip.as_ptr(), delay, Some(on_alarm), ptr::null_mut()) };
    }

    /// Sets an input of one of simavr's devices, if the chip has that.
    pub fn raise(&mut self, device: [u8; 4], line: usize, value: u32) {
        // SAFETY: a line that does not exist gives a null pointer, which is not used.
        unsafe {
            let line = ffi::avr_io_getirq(self.chip.as_ptr(), u32::from_be_bytes(device), line as i32);
            if !line.is_null() {
                ffi::avr_raise_irq(line, value);
            }
        }
    }

    /// Requests or withdraws the interrupt whose flag is this bit of this register.
    pub fn request_interrupt(&mut self, (register, bit): (usize, u32), is_requested: bool) {
        let table = &self.state().interrupts;
        for &vector in &table.vector[..table.vector_count.into()] {
            // SAFETY: these are the chip's own vectors.
            unsafe {
                if ((*vector).raised.reg() as usize, (*vector).raised.bit()) != (register, bit) {
                } else if is_requested {
                    ffi::avr_raise_interrupt(self.chip.as_ptr(), vector);
                } else {
                    ffi::avr_clear_interrupt(self.chip.as_ptr(), vector);
                }
            }
        }
    }
}

impl Drop for Avr {
    fn drop(&mut self) {
        // SAFETY: the chip is not used again.
        unsafe { ffi::avr_terminate(self.chip.as_ptr()) };
    }
}
