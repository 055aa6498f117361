//! An ATmega on a board, seen from outside. It is as strict as its datasheet, where simavr alone would forgive.

mod avr;
mod board;
mod eeprom;
mod pins;
mod spi;
mod uart;
mod wire;

use std::any::Any;

use anyhow::{Result, ensure};
pub use board::{Device, Micros};
pub use pins::{Outside, Pins, pin};
pub use uart::Settings;

use self::{avr::Avr, board::Board, eeprom::Eeprom, uart::Uart};
use crate::firmware::Firmware;

const STATUS_REGISTER: u16 = 0x5f;
const STACK_POINTER: usize = 0x5d;
const RXD: usize = pin('d', 0);
/// The bytes of DDR and PORT among those of the ports' registers.
const DRIVING: u128 = 0xffff00_ffff00_ffff00_ffff00;

pub struct Simulator {
    chip: Avr,
    firmware: Firmware,
    uart: Uart,
    eeprom: Eeprom,
    board: Board,
    /// What the chip drove when the board last saw it.
    driven: u128,
    /// The cycle at which something happens next: anywhere, and on the board.
    due: u64,
    board_due: u64,
    /// No sleep goes beyond this cycle.
    deadline: u64,
    lowest_stack: u16,
}

impl Simulator {
    pub fn new(firmware: &Firmware) -> Result<Self> {
        Self::with_pins(firmware, &Pins::default())
    }

    fn with_pins(firmware: &Firmware, pins: &Pins) -> Result<Self> {
        let mut chip = Avr::new(firmware)?;
        Ok(Self {
            uart: Uart::new(&mut chip, firmware.hertz),
            eeprom: Eeprom::new(&mut chip, firmware.hertz),
            board: Board::new(&mut chip, firmware, pins),
            chip,
            firmware: Firmware { symbols: Vec::new(), flash: firmware.flash.clone(), ..*firmware },
            driven: 0,
            due: 0,
            board_due: 0,
            deadline: 0,
            lowest_stack: u16::MAX,
        })
    }

    /// One for measuring: its floating pins stay low, and it is sent each byte when it has read the last.
    pub fn undisturbed(firmware: &Firmware) -> Result<Self> {
        let mut simulator = Self::new(firmware)?;
        (simulator.board.is_noisy, simulator.pc().baud) = (false, None);
        Ok(simulator)
    }

    /// Cuts the power and starts again. Only the EEPROM and what is on the board survive.
    pub fn power_cycle(&mut self) -> Result<()> {
        let (now, mut next) = (self.micros(), Self::with_pins(&self.firmware, &self.board.pins)?);
        (next.eeprom.bytes, *next.pc()) = (self.eeprom().to_vec(), *self.pc());
        next.board.devices = std::mem::take(&mut self.board.devices);
        next.board.devices.iter_mut().for_each(|device| device.lose_power(now));
        *self = next;
        Ok(())
    }

    /// A register or a byte of RAM.
    pub fn data(&self, address: usize) -> u8 {
        self.chip.data()[address]
    }

    pub fn cycles(&self) -> u64 {
        self.chip.cycles()
    }

    pub fn micros(&self) -> Micros {
        self.board.micros(self.cycles())
    }

    /// The address of the next instruction.
    pub fn program_counter(&self) -> u32 {
        self.chip.program_counter()
    }

    /// The most bytes that the stack has held.
    pub fn peak_stack(&self) -> usize {
        (self.chip.data().len() - 1).saturating_sub(self.lowest_stack.into())
    }

    /// The bytes of RAM that neither the static data nor the stack has reached.
    pub fn spare_ram(&self) -> usize {
        self.chip.data().len() - 0x100 - self.firmware.static_ram - self.peak_stack()
    }

    /// Runs one instruction, and tells whether the chip goes on.
    pub fn step(&mut self) -> Result<bool> {
        let (opcode, goes_on) = self.chip.step()?;
        // The pointer's halves are written one after the other, and the low one last: only then is it whole.
        let is_port_write = opcode & 0xf800 == 0xb800;
        let port = (opcode >> 5 & 0x30 | opcode & 0xf) + 0x20;
        let pointer = self.chip.pair(STACK_POINTER);
        if pointer < self.lowest_stack
            && !(is_port_write && (port == STACK_POINTER as u16 + 1 || port == STATUS_REGISTER))
        {
            self.lowest_stack = pointer;
            ensure!(
                usize::from(pointer) + 1 >= 0x100 + self.firmware.static_ram,
                "the stack has run into the static data, at {:#x}",
                self.program_counter()
            );
            let (peak, reserved) = (self.peak_stack(), self.firmware.reserved_stack.unwrap_or(usize::MAX));
            ensure!(peak <= reserved, "the stack has grown past the {reserved} bytes that the firmware reserves");
        }
        let registers = self.chip.data()[pins::REGISTERS.start..].first_chunk().copied().unwrap_or_default();
        let driven = u128::from_le_bytes(registers) & DRIVING;
        if driven != self.driven {
            self.driven = driven;
            self.disturb();
        }
        if self.cycles() >= self.due || self.chip.has_accesses() {
            self.attend(opcode)?;
        }
        Ok(goes_on)
    }

    /// Has everything around the core looked at after the next instruction.
    fn disturb(&mut self) {
        (self.due, self.board_due) = (0, 0);
        self.chip.set_alarm(0);
    }

    #[cold]
    fn attend(&mut self, opcode: u16) -> Result<()> {
        let (now, chip) = (self.chip.cycles(), &mut self.chip);
        for access in chip.take_accesses() {
            self.uart.access(chip, access)?;
            self.eeprom.access(chip, access)?;
            self.board.access(chip, access, opcode)?;
        }
        let spi_due = self.board.advance_spi(chip, now)?;
        if now >= self.board_due {
            self.board_due = self.board.advance(chip, now)?.unwrap_or(u64::MAX);
            if !self.uart.pc.settings.is_plugged_in && self.board.pins.floats(RXD) && now >= self.uart.inbound.free_at {
                self.uart.inbound.disturb(now, self.board.random.u64(100..20_000));
            }
        }
        let others = [self.uart.advance(chip, now), self.eeprom.advance(chip, now), spi_due];
        self.due = others.into_iter().flatten().fold(self.board_due, u64::min);
        chip.set_alarm(if self.deadline > now { self.due.min(self.deadline) } else { self.due });
        Ok(())
    }

    /// Runs until the firmware halts, and lets the UART send what it still has.
    pub fn run_to_halt(&mut self, most_cycles: u64) -> Result<()> {
        let end = self.cycles() + most_cycles;
        while self.step()? {
            ensure!(self.cycles() < end, "still running after {most_cycles} cycles; it wrote {:?}", self.take_text());
        }
        let mut now = self.cycles();
        while let Some(next) = self.uart.advance(&mut self.chip, now) {
            now = next;
        }
        Ok(())
    }

    /// Runs until `is_done`, and tells whether that came in time.
    pub fn run_to(&mut self, most_millis: u64, mut is_done: impl FnMut(&Self) -> bool) -> Result<bool> {
        self.deadline = self.cycles() + most_millis * self.firmware.hertz / 1000;
        self.disturb();
        while !is_done(self) {
            if self.cycles() >= self.deadline || !self.step()? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    pub fn run_for(&mut self, millis: u64) -> Result<()> {
        self.run_to(millis, |_| false).map(drop)
    }

    /// Runs until the UART's output has `text`, and takes the output.
    pub fn run_until(&mut self, text: &str, most_millis: u64) -> Result<String> {
        let mut seen = usize::MAX;
        let has_come = self.run_to(most_millis, |simulator| {
            let received = &simulator.uart.pc.received;
            std::mem::replace(&mut seen, received.len()) != seen && String::from_utf8_lossy(received).contains(text)
        })?;
        let received = self.take_text();
        ensure!(has_come, "waited for {text:?}, and got {received:?}");
        Ok(received)
    }

    /// The PC at the other end of the serial line.
    pub fn pc(&mut self) -> &mut Settings {
        &mut self.uart.pc.settings
    }

    pub fn send(&mut self, bytes: impl AsRef<[u8]>) {
        self.uart.pc.to_send.extend(bytes.as_ref());
        self.disturb();
    }

    /// Holds RXD low, as a plug does that is put in.
    pub fn disturb_line(&mut self, millis: u64) {
        self.uart.inbound.disturb(self.cycles(), millis * self.firmware.hertz / 1000);
    }

    pub fn take_bytes(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.uart.pc.received)
    }

    pub fn take_text(&mut self) -> String {
        String::from_utf8_lossy(&self.take_bytes()).into_owned()
    }

    /// Whether a byte has not left the UART yet.
    pub fn is_sending(&self) -> bool {
        self.uart.is_sending()
    }

    pub fn pins(&self) -> &Pins {
        &self.board.pins
    }

    /// Whether the chip drives a pin high.
    pub fn drives_high(&self, port: char, bit: usize) -> bool {
        self.pins().output(pin(port, bit)) == Some(true)
    }

    pub fn drive_pin(&mut self, port: char, bit: usize, is_high: bool) {
        self.board.pins.outside[pin(port, bit)] = Outside::Driven(is_high);
        self.disturb();
    }

    pub fn set_analogue(&mut self, channel: usize, millivolts: u32) {
        self.board.pins.millivolts[channel] = millivolts;
        self.disturb();
    }

    pub fn attach(&mut self, device: impl Device) {
        self.board.devices.push(Box::new(device));
        self.disturb();
    }

    /// The attached device of this type.
    pub fn device<D: Device>(&mut self) -> &mut D {
        self.disturb();
        let mut devices = self.board.devices.iter_mut();
        devices.find_map(|device| (&mut **device as &mut dyn Any).downcast_mut()).expect("the check has attached one")
    }

    pub fn eeprom(&mut self) -> &mut [u8] {
        &mut self.eeprom.bytes
    }
}
