//! Lets time pass around a script, and answers what it waits for.

use std::time::Duration;

use anyhow::Result;
use ubasic::{Arithmetic, ErrorKind, FromStd, Interpreter, Program, Status};

use super::{World, clock::Clock};
use crate::terminal::keyboard;

/// How often the controller is looked at.
pub const TICK: Duration = Duration::from_millis(10);
/// What an instruction of the pahl dialect takes of virtual time, so that a loop without `wait` sees it pass.
pub const INSTRUCTION: Duration = Duration::from_micros(200);

/// Brings the world up to date after `spent` instructions.
pub fn catch_up<A: Arithmetic, P: Program>(script: &mut Interpreter<'_, A, P, World>, spent: usize) -> Result<()> {
    let world = script.state_mut();
    if !world.has_controller {
        return world.hardware.board.save();
    }
    let clock = &mut world.hardware.board.clock;
    if let Clock::Virtual(now) = clock {
        *now += INSTRUCTION * spent as u32;
    }
    world.plc.controller.advance(clock.now())?;
    ubasic_plc::poll(script);
    Ok(())
}

/// It ends early at Ctrl-C, or when the run is over.
fn sleep<A: Arithmetic, P: Program>(script: &mut Interpreter<'_, A, P, World>, duration: Duration) -> Result<()> {
    let end = script.state().hardware.board.clock.now() + duration;
    loop {
        let world = script.state_mut();
        let is_cut_short = world.is_over() || keyboard::is_break_pending() && !world.plc.is_break_locked();
        let clock = &mut world.hardware.board.clock;
        let left = end.saturating_sub(clock.now());
        if left.is_zero() || is_cut_short {
            return Ok(());
        }
        clock.sleep(if world.has_controller || matches!(clock, Clock::Real(_)) { left.min(TICK) } else { left });
        catch_up(script, 0)?;
    }
}

pub fn serve<A: Arithmetic, P: Program>(script: &mut Interpreter<'_, A, P, World>, status: Status) -> Result<()> {
    let controller = &mut script.state_mut().plc.controller;
    match status {
        Status::Sleeping { millis } => sleep(script, Duration::from_millis(millis.into()))?,
        Status::NeedsInput if controller.expects_typing() => sleep(script, TICK)?,
        Status::NeedsInput => {
            // The keyboard is part of the state, which the interpreter holds while it reads.
            let mut keyboard = std::mem::take(&mut controller.keyboard);
            if keyboard.wait_for_line() {
                script.read_input(&mut FromStd(&mut keyboard));
            }
            script.state_mut().plc.controller.keyboard = keyboard;
        }
        Status::Waiting if controller.is_starved() => _ = script.resume(Err::<(), _>(ErrorKind::EndOfInput)),
        Status::Waiting => {
            sleep(script, TICK)?;
            script.retry();
        }
        _ => {}
    }
    Ok(())
}
