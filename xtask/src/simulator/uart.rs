//! The first UART, and the PC at the other end of its line.

use std::collections::VecDeque;

use anyhow::{Result, ensure};

use super::{
    avr::{Access, Avr},
    wire::Wire,
};

const STATUS: usize = 0xc0;
const CONTROL: usize = 0xc1;
const DIVISOR: usize = 0xc4;
const DATA: usize = 0xc6;

const RECEIVED: u8 = 0x80;
const SENT: u8 = 0x40;
const HAS_ROOM: u8 = 0x20;
const FRAMING_ERROR: u8 = 0x10;
const OVERRUN: u8 = 0x08;
const DOUBLE_SPEED: u8 = 0x02;
const SENDING_INTERRUPTS: u8 = 0x60;
const RECEIVER_ON: u8 = 0x10;
const SENDER_ON: u8 = 0x08;

const XON: u8 = 0x11;
const XOFF: u8 = 0x13;

#[derive(Clone, Copy)]
pub struct Settings {
    /// Without one, the PC has the chip's rate, and sends a byte when the chip has read the last.
    pub baud: Option<u32>,
    /// How many bytes it still sends after XOFF. With `None`, XON and XOFF are bytes like any other.
    pub bytes_after_xoff: Option<usize>,
    pub is_plugged_in: bool,
}

impl Default for Settings {
    /// An adapter goes on with what it has queued.
    fn default() -> Self {
        Self { baud: Some(9600), bytes_after_xoff: Some(24), is_plugged_in: true }
    }
}

#[derive(Default)]
pub struct Pc {
    pub settings: Settings,
    pub to_send: VecDeque<u8>,
    pub received: Vec<u8>,
    /// After XOFF, how many bytes it will still send.
    allowance: Option<usize>,
}

#[derive(Default)]
pub struct Uart {
    pub pc: Pc,
    pub inbound: Wire,
    outbound: Wire,
    hertz: f64,
    /// The two buffers and the shift register: each byte with its error flags.
    unread: VecDeque<(u8, u8)>,
    unsent: Option<u8>,
    is_shifting: bool,
    /// The bits of the status that are not derived.
    status: u8,
}

impl Uart {
    pub fn new(chip: &mut Avr, hertz: u64) -> Self {
        [STATUS, CONTROL, DATA].into_iter().for_each(|register| chip.take_over(register));
        chip.watch_reads(DATA);
        chip.set(CONTROL, 0);
        Self { hertz: hertz as f64, ..Self::default() }
    }

    /// The cycles of a bit for the chip, and for the PC.
    fn bit_cycles(&self, chip: &Avr) -> (f64, f64) {
        let own = f64::from(chip.pair(DIVISOR) + 1) * if self.status & DOUBLE_SPEED != 0 { 8.0 } else { 16.0 };
        (own, self.pc.settings.baud.map_or(own, |baud| self.hertz / f64::from(baud)))
    }

    pub fn is_sending(&self) -> bool {
        self.is_shifting
    }

    pub fn access(&mut self, chip: &mut Avr, access: Access) -> Result<()> {
        match access {
            Access::Read(DATA) => _ = self.unread.pop_front(),
            Access::Write(DATA, byte) => {
                let is_ready = chip.data()[CONTROL] & SENDER_ON != 0 && self.unsent.replace(byte).is_none();
                ensure!(is_ready, "a byte was given to a UART that had no room for it");
            }
            Access::Write(STATUS, bits) => self.status = self.status & SENT & !bits | bits & DOUBLE_SPEED,
            Access::Write(CONTROL, bits) => {
                ensure!(bits & SENDING_INTERRUPTS == 0, "the UART's interrupts for sending are not simulated");
                chip.set(CONTROL, bits);
            }
            _ => {}
        }
        Ok(())
    }

    /// Brings both ends up to `now`, and gives the cycle at which something happens next.
    pub fn advance(&mut self, chip: &mut Avr, now: u64) -> Option<u64> {
        let ((own, others), is_listening) = (self.bit_cycles(chip), chip.data()[CONTROL] & RECEIVER_ON != 0);
        if now >= self.outbound.free_at {
            self.status |= if self.is_shifting && self.unsent.is_none() { SENT } else { 0 };
            self.is_shifting = self.unsent.take().map(|byte| self.outbound.send(byte, now, own)).is_some();
        }
        while let Some(frame) = self.outbound.receive(now, others) {
            self.pc.receive(frame.byte);
        }
        while let Some(frame) = self.inbound.receive(now, own) {
            let overrun = if self.unread.len() == 3 { self.unread.pop_back().map_or(0, |_| OVERRUN) } else { 0 };
            let flags = overrun | if frame.has_stop_bit { 0 } else { FRAMING_ERROR };
            self.unread.extend(is_listening.then_some((frame.byte, flags)));
        }
        let may_send = self.pc.settings.baud.is_some() || is_listening && self.unread.is_empty();
        if let Some(byte) = (may_send && now >= self.inbound.free_at).then(|| self.pc.next_byte()).flatten() {
            self.inbound.send(byte, now, others);
        }
        let (byte, flags) = self.unread.front().map_or((0, 0), |&(byte, flags)| (byte, flags | RECEIVED));
        chip.request_interrupt((STATUS, RECEIVED.ilog2()), flags != 0);
        chip.set(DATA, byte);
        chip.set(STATUS, self.status | flags | if self.unsent.is_none() { HAS_ROOM } else { 0 });
        let ends = [self.inbound.free_at, self.outbound.free_at].into_iter().filter(|&end| end > now);
        ends.chain(self.inbound.due(own)).chain(self.outbound.due(others)).min()
    }
}

impl Pc {
    fn receive(&mut self, byte: u8) {
        match (byte, self.settings.bytes_after_xoff) {
            (XOFF, Some(count)) => self.allowance = self.allowance.or(Some(count)),
            (XON, Some(_)) => self.allowance = None,
            _ => self.received.push(byte),
        }
    }

    fn next_byte(&mut self) -> Option<u8> {
        if self.to_send.is_empty() {
            // What is typed later has not been queued, and so is held back.
            self.allowance = self.allowance.map(|_| 0);
        }
        let byte = self.to_send.pop_front_if(|_| self.allowance != Some(0))?;
        self.allowance = self.allowance.map(|count| count - 1);
        Some(byte)
    }
}
