//! One direction of a serial line at 8N1, as levels over time. So two ends that disagree on the baud rate get garbage.

use std::collections::VecDeque;

#[derive(Default)]
pub struct Wire {
    /// The cycle of each change that the receiver has not passed, and the level after it. The line idles high.
    edges: VecDeque<(u64, bool)>,
    /// When the last frame ends.
    pub free_at: u64,
}

pub struct Frame {
    pub byte: u8,
    pub has_stop_bit: bool,
}

fn after(start: u64, bits: f64, bit_cycles: f64) -> u64 {
    start + (bits * bit_cycles) as u64
}

impl Wire {
    pub fn send(&mut self, byte: u8, now: u64, bit_cycles: f64) {
        let (start, frame, mut level) = (now.max(self.free_at), 0x200 | u16::from(byte) << 1, true);
        for bit in 0..10u8 {
            if std::mem::replace(&mut level, frame >> bit & 1 != 0) != level {
                self.edges.push_back((after(start, bit.into(), bit_cycles), level));
            }
        }
        self.free_at = after(start, 10.0, bit_cycles);
    }

    /// Pulls the line low for a while.
    pub fn disturb(&mut self, now: u64, cycles: u64) {
        let start = now.max(self.free_at);
        self.free_at = start + cycles;
        self.edges.extend([(start, false), (self.free_at, true)]);
    }

    /// When a receiver has the next frame: in the middle of its stop bit.
    pub fn due(&self, bit_cycles: f64) -> Option<u64> {
        self.edges.iter().find(|(_, level)| !level).map(|&(start, _)| after(start, 9.5, bit_cycles))
    }

    /// Takes a frame that is complete. Like a UART, this looks at the middle of each bit, and passes over a short spike.
    pub fn receive(&mut self, now: u64, bit_cycles: f64) -> Option<Frame> {
        while self.due(bit_cycles)? <= now {
            let Some((start, false)) = self.edges.pop_front() else { continue };
            let mut level = false;
            let mut sample = |bit: u8| {
                let time = after(start, f64::from(bit) + 0.5, bit_cycles);
                while let Some((_, next)) = self.edges.pop_front_if(|&mut (edge, _)| edge <= time) {
                    level = next;
                }
                level
            };
            if !sample(0) {
                let byte = (0..8).fold(0, |byte, bit| byte | u8::from(sample(bit + 1)) << bit);
                return Some(Frame { byte, has_stop_bit: sample(9) });
            }
        }
        None
    }
}
