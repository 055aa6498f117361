//! The paths on which firmware with a compiler needs the most stack.

use anyhow::{Context, Result, ensure};

use crate::{firmware::Firmware, simulator::Simulator};

/// More than the receiver's interrupt puts on the stack.
pub const INTERRUPT_FRAME: usize = 12;
/// What must be left on the deepest path, with an interrupt on top.
const MARGIN: usize = 64;

/// Each goes one level deeper, most of them past an operator of each precedence.
const OPENINGS: [&str; 7] = ["(", "-(a|a+a*", "adc(-", "a|a+a*in(b,", "a|a+a*adc(", "1|1+1*-adc(", "a|a+a*!"];
/// Looking a name up takes more stack than any other token.
const INNERMOST: &str = "a|a+a*aa";

/// Each lead, nested as deep as it may be and one level more. With each comes how many levels it takes itself.
pub fn lines(leads: &[(&str, usize)], nesting: usize) -> Vec<String> {
    let nested = |&(lead, own): &(&str, usize), opening: &str| {
        [nesting, nesting + 1].map(|levels| format!("{lead}{}{INNERMOST}", opening.repeat(levels - own)))
    };
    leads.iter().flat_map(|lead| OPENINGS.map(|opening| nested(lead, opening))).flatten().collect()
}

/// Sends a program and has it checked, as `ubasic upload` does but without its compiler. Gives the board's last answer.
pub fn upload(chip: &mut Simulator, program: &str) -> Result<String> {
    let hex = |bytes: &[u8]| bytes.iter().map(|byte| format!("{byte:02x}")).collect::<String>();
    let checksum = |text: &str| hex(&crc32fast::hash(text.as_bytes()).to_le_bytes());
    let pieces = (0u16..).step_by(24).zip(program.as_bytes().chunks(24));
    let writes = pieces.map(|(offset, piece)| format!("#W{}{}", hex(&offset.to_le_bytes()), hex(piece)));
    let mut answer = String::new();
    for request in writes.chain([format!("#S{}{}", hex(&(program.len() as u16).to_le_bytes()), checksum(program))]) {
        chip.send(format!("{request}{}\r", checksum(&request)));
        chip.run_until(&format!("#={} ", checksum(&request)), 5000).with_context(|| format!("uploading {program}"))?;
        answer = chip.run_until("\n", 100)?;
    }
    Ok(answer)
}

/// Gives the margin that the chip's stack has left so far.
pub fn margin(chip: &Simulator, firmware: &Firmware) -> Result<usize> {
    let (needed, reserved) = (chip.peak_stack() + INTERRUPT_FRAME, firmware.reserved_stack.unwrap_or(0));
    ensure!(needed <= reserved, "it needs {needed} bytes of stack, and reserves {reserved}");
    let margin = chip.spare_ram().saturating_sub(INTERRUPT_FRAME);
    ensure!(margin >= MARGIN, "only {margin} bytes of RAM are left beside {needed} of stack");
    Ok(margin)
}
