//! An ATmega in simavr, seen from outside: its UART, pins, ADC, EEPROM, stack pointer and cycle count.
#![allow(unsafe_code, reason = "this reads and drives the simulated chip's registers through simavr's C interface")]

use std::{
    cell::{Cell, RefCell},
    collections::VecDeque,
    ffi::{CString, c_void},
    ptr::NonNull,
};

use anyhow::{Result, bail, ensure};
use simavr_ffi as ffi;

use crate::firmware::Firmware;

pub const HERTZ: u64 = 16_000_000;

const STATUS_REGISTER: u16 = 0x5f;
const STACK_POINTER: usize = 0x5d;
const UART_STATUS: usize = 0xc0;

/// What the UART's callbacks share with the simulator.
#[derive(Default)]
struct Wire {
    received: RefCell<Vec<u8>>,
    /// Whether the chip has sent XOFF.
    is_held: Cell<bool>,
}

pub struct Simulator {
    chip: NonNull<ffi::avr_t>,
    wire: Box<Wire>,
    to_send: VecDeque<u8>,
    /// When the next byte may be sent, and the time between bytes.
    next_send: u64,
    pub cycles_per_byte: u64,
    lowest_stack: u16,
    eeprom_size: usize,
    /// Where the static data ends.
    stack_limit: u16,
}

const fn control(name: [u8; 4]) -> u32 {
    u32::from_be_bytes(name)
}

extern "C" fn on_uart_output(_: *mut ffi::avr_irq_t, value: u32, wire: *mut c_void) {
    // SAFETY: this is the simulator's boxed `Wire`, which outlives every run of the chip.
    let wire = unsafe { &*wire.cast::<Wire>() };
    match value as u8 {
        flow @ (0x11 | 0x13) => wire.is_held.set(flow == 0x13),
        byte => wire.received.borrow_mut().push(byte),
    }
}

/// simavr would sleep in real time.
extern "C" fn skip_sleep(_: *mut ffi::avr_t, _: ffi::avr_cycle_count_t) {}

impl Simulator {
    pub fn new(firmware: &Firmware) -> Result<Self> {
        let name = CString::new(firmware.chip)?;
        // SAFETY: the name is a C string.
        let Some(mut chip) = NonNull::new(unsafe { ffi::avr_make_mcu_by_name(name.as_ptr()) }) else {
            bail!("simavr does not know the {}", firmware.chip)
        };
        let (wire, mut flash, mut uart_flags) = (Box::<Wire>::default(), firmware.flash.clone(), 0u32);
        // SAFETY: `chip` is ours alone, the sizes are checked, and each control gets the type that it expects.
        let eeprom_size = unsafe {
            ensure!(ffi::avr_init(chip.as_ptr()) == 0, "simavr did not start");
            let state = chip.as_mut();
            ensure!(flash.len() <= state.flashend as usize + 1, "the firmware does not fit the {}", firmware.chip);
            (state.frequency, state.vcc, state.avcc, state.aref) = (HERTZ as u32, 5000, 5000, 5000);
            state.set_log(0);
            state.sleep = Some(skip_sleep);
            let eeprom_size = state.e2end as usize + 1;
            ffi::avr_loadcode(chip.as_ptr(), flash.as_mut_ptr(), flash.len() as u32, 0);
            ffi::avr_ioctl(chip.as_ptr(), control(*b"uas0"), (&raw mut uart_flags).cast());
            let output = ffi::avr_io_getirq(chip.as_ptr(), control(*b"uar0"), ffi::UART_IRQ_OUTPUT as i32);
            ffi::avr_irq_register_notify(output, Some(on_uart_output), (&raw const *wire).cast_mut().cast());
            eeprom_size
        };
        let stack_limit = 0x100 + firmware.static_ram as u16;
        Ok(Self {
            chip,
            wire,
            to_send: VecDeque::new(),
            next_send: 0,
            cycles_per_byte: 0,
            lowest_stack: u16::MAX,
            eeprom_size,
            stack_limit,
        })
    }

    fn state(&self) -> &ffi::avr_t {
        // SAFETY: the chip lives as long as `self`, and only runs through `&mut self`.
        unsafe { self.chip.as_ref() }
    }

    /// A register or a byte of RAM.
    pub fn data(&self, address: usize) -> u8 {
        assert!(address <= usize::from(self.state().ramend));
        // SAFETY: simavr's data space reaches to `ramend`.
        unsafe { *self.state().data.add(address) }
    }

    pub fn cycles(&self) -> u64 {
        self.state().cycle
    }

    /// The address of the next instruction.
    pub fn program_counter(&self) -> u32 {
        self.state().pc
    }

    /// The most bytes that the stack has held.
    pub fn peak_stack(&self) -> usize {
        self.state().ramend.saturating_sub(self.lowest_stack).into()
    }

    fn raise(&mut self, device: [u8; 4], line: u32, value: u32) {
        // SAFETY: a line that does not exist gives a null pointer, which is not used.
        unsafe {
            let line = ffi::avr_io_getirq(self.chip.as_ptr(), control(device), line as i32);
            assert!(!line.is_null(), "the chip has no such input");
            ffi::avr_raise_irq(line, value);
        }
    }

    /// Runs one instruction, and tells whether the chip goes on.
    pub fn step(&mut self) -> Result<bool> {
        self.feed_uart();
        let flash = self.state().flash;
        // SAFETY: the program counter is inside the flash, and the chip is ours alone.
        let (opcode, state) = unsafe {
            (
                flash.add(self.program_counter() as usize).cast::<u16>().read_unaligned(),
                ffi::avr_run(self.chip.as_ptr()) as u32,
            )
        };
        // The pointer's halves are written one after the other, and the low one last: only then is it whole.
        let is_port_write = opcode & 0xf800 == 0xb800;
        let port = (opcode >> 5 & 0x30 | opcode & 0xf) + 0x20;
        if !(is_port_write && (port == STACK_POINTER as u16 + 1 || port == STATUS_REGISTER)) {
            let pointer = u16::from_le_bytes([self.data(STACK_POINTER), self.data(STACK_POINTER + 1)]);
            self.lowest_stack = self.lowest_stack.min(pointer);
            ensure!(pointer + 1 >= self.stack_limit, "the stack has run into the static data");
        }
        ensure!(state != ffi::cpu_Crashed && self.program_counter() != 0, "the firmware has crashed");
        Ok(state != ffi::cpu_Done)
    }

    /// With `cycles_per_byte` 0, a byte is sent when the chip has taken the last. Else bytes come at that
    /// pace, as from a terminal, and one that the chip's two-byte buffer has no room for is lost.
    fn feed_uart(&mut self) {
        if self.to_send.is_empty() || self.cycles() < self.next_send || self.wire.is_held.get() {
            return;
        }
        let (is_listening, is_unread) = (self.data(UART_STATUS + 1) & 0x10 != 0, self.data(UART_STATUS) & 0x80 != 0);
        if !is_listening || is_unread && self.cycles_per_byte == 0 {
            return;
        }
        if let Some(byte) = self.to_send.pop_front().filter(|_| !is_unread) {
            self.raise(*b"uar0", ffi::UART_IRQ_INPUT, byte.into());
        }
        self.next_send = self.cycles() + self.cycles_per_byte.max(self.frame_cycles());
    }

    /// How long simavr takes for a byte at the baud rate that the firmware has set.
    pub fn frame_cycles(&self) -> u64 {
        let divisor = u64::from(u16::from_le_bytes([self.data(UART_STATUS + 4), self.data(UART_STATUS + 5)]));
        (divisor + 1) * 8 * 12
    }

    /// Runs until the firmware halts.
    pub fn run_to_halt(&mut self, most_cycles: u64) -> Result<()> {
        let end = self.cycles() + most_cycles;
        while self.step()? {
            ensure!(self.cycles() < end, "still running after {most_cycles} cycles; it wrote {:?}", self.take_text());
        }
        Ok(())
    }

    pub fn run_for(&mut self, millis: u64) -> Result<()> {
        let end = self.cycles() + millis * HERTZ / 1000;
        while self.cycles() < end && self.step()? {}
        Ok(())
    }

    /// Runs until the UART's output has `text`, and takes the output.
    pub fn run_until(&mut self, text: &str, most_millis: u64) -> Result<String> {
        let (end, mut seen) = (self.cycles() + most_millis * HERTZ / 1000, usize::MAX);
        loop {
            let len = self.wire.received.borrow().len();
            if std::mem::replace(&mut seen, len) != len
                && String::from_utf8_lossy(&self.wire.received.borrow()).contains(text)
            {
                return Ok(self.take_text());
            }
            ensure!(self.step()? && self.cycles() < end, "waited for {text:?}, and got {:?}", self.take_text());
        }
    }

    pub fn send(&mut self, bytes: impl AsRef<[u8]>) {
        self.to_send.extend(bytes.as_ref());
    }

    pub fn take_text(&mut self) -> String {
        String::from_utf8_lossy(&self.wire.received.take()).into_owned()
    }

    /// Whether the chip drives a pin high.
    pub fn drives_high(&self, port: char, bit: u8) -> bool {
        let input_register = 0x20 + 3 * (port as usize - 'a' as usize);
        (self.data(input_register + 1) & self.data(input_register + 2)) >> bit & 1 != 0
    }

    pub fn drive_pin(&mut self, port: char, bit: u8, is_high: bool) {
        self.raise([b'i', b'o', b'g', port.to_ascii_uppercase() as u8], bit.into(), is_high.into());
    }

    pub fn set_analogue(&mut self, channel: u8, millivolts: u32) {
        self.raise(*b"adc0", channel.into(), millivolts);
    }

    fn exchange_eeprom(&mut self, direction: [u8; 4], bytes: &mut [u8]) {
        #[repr(C)]
        struct Request(*mut u8, u16, u32);
        let mut request = Request(bytes.as_mut_ptr(), 0, bytes.len() as u32);
        // SAFETY: this is simavr's `avr_eeprom_desc_t`, and it checks the size.
        unsafe { ffi::avr_ioctl(self.chip.as_ptr(), control(direction), (&raw mut request).cast()) };
    }

    pub fn eeprom(&mut self) -> Vec<u8> {
        let mut bytes = vec![0; self.eeprom_size];
        self.exchange_eeprom(*b"eegp", &mut bytes);
        bytes
    }

    pub fn set_eeprom(&mut self, bytes: &[u8]) {
        self.exchange_eeprom(*b"eesp", &mut bytes.to_vec());
    }

    /// Cuts the power and starts again. Only the EEPROM survives.
    pub fn power_cycle(&mut self, firmware: &Firmware) -> Result<()> {
        let eeprom = self.eeprom();
        *self = Self::new(firmware)?;
        self.set_eeprom(&eeprom);
        Ok(())
    }
}

impl Drop for Simulator {
    fn drop(&mut self) {
        // SAFETY: the chip is not used again.
        unsafe { ffi::avr_terminate(self.chip.as_ptr()) };
    }
}
