//! What each word does. They are public only for [`words!`](crate::words).
#![allow(missing_docs, reason = "each word is described where it is registered")]

use core::task::Poll;

use ubasic::{ErrorKind, Handler, Receiver, Sleep, Text, Value};

use crate::{
    Controller, Display, HasPlc, Plc, data,
    events::Event,
    numbers::{index, whole},
};
pub use crate::{clock::Field, outputs::Switch};

pub type Outcome<T = ()> = Result<T, ErrorKind>;

/// The `Plc`, with its timers up to date.
fn now<S: HasPlc>(state: &mut S) -> &mut Plc<S::Controller> {
    state.plc().tick();
    state.plc()
}

fn counter(value: f32) -> Outcome<u32> {
    if value >= 0.0 { Ok(value as u32) } else { Err(ErrorKind::BadValue) }
}

pub fn switch(state: &mut impl HasPlc, relay: f32, switch: Switch) -> Outcome {
    let plc = now(state);
    index(relay, 4).map(|relay| plc.outputs.switch(relay, switch, &mut plc.controller))
}

pub fn relay(state: &mut impl HasPlc, relay: u8) -> bool {
    state.plc().outputs.is_on(relay - 1)
}

pub fn set_relay(state: &mut impl HasPlc, relay: u8, level: f32) -> Outcome {
    switch(state, relay.into(), Switch::To(level != 0.0))
}

pub fn duty(state: &mut impl HasPlc, channel: u8) -> u8 {
    state.plc().outputs.duty(channel - 1)
}

pub fn set_duty(state: &mut impl HasPlc, channel: u8, duty: f32) -> Outcome {
    let plc = state.plc();
    whole(duty, 0, 255).map(|duty| plc.outputs.set_duty(channel - 1, duty as u8, &mut plc.controller))
}

pub fn set_pulse(state: &mut impl HasPlc, tenths: f32) -> Outcome {
    whole(tenths, 1, u16::MAX).map(|tenths| state.plc().outputs.pulse_tenths = tenths)
}

pub fn sound(state: &mut impl HasPlc, hertz: Option<f32>, hundredths: Option<f32>) -> Outcome<Sleep> {
    let (hertz, plc) = (whole(hertz.unwrap_or(500.0), 120, 15_000)?, now(state));
    let millis = u32::from(whole(hundredths.unwrap_or(10.0), 0, u16::MAX)?) * 10;
    plc.outputs.sound(hertz, millis, &mut plc.controller).map(|()| Sleep(millis))
}

pub fn wait(tenths: f32) -> Outcome<Sleep> {
    whole(tenths, 0, u16::MAX).map(|tenths| Sleep(u32::from(tenths) * 100))
}

pub fn count(state: &mut impl HasPlc) -> Outcome<f32> {
    let plc = state.plc();
    plc.controller.count().map(|count| count.wrapping_add(plc.count_offset) as f32)
}

pub fn set_count(state: &mut impl HasPlc, count: f32) -> Outcome {
    state.plc().count_offset = counter(count)?.wrapping_sub(state.plc().controller.count()?);
    Ok(())
}

pub fn time(state: &mut impl HasPlc) -> f32 {
    now(state).clock.seconds as f32
}

pub fn set_time(state: &mut impl HasPlc, seconds: f32) -> Outcome {
    counter(seconds).map(|seconds| now(state).clock.set_seconds(seconds))
}

pub fn field(state: &mut impl HasPlc, field: Field) -> u8 {
    now(state).clock.get(field)
}

pub fn set_field(state: &mut impl HasPlc, field: Field, value: f32) -> Outcome {
    now(state).clock.set(field, value)
}

pub fn clock_text(state: &mut impl HasPlc, form: &[u8]) -> Outcome<Text<14>> {
    now(state).clock.text(form)
}

pub fn sync(state: &mut impl HasPlc) -> Outcome<u8> {
    let plc = state.plc();
    plc.controller.radio()?.into_iter().for_each(|time| plc.clock.receive(time));
    Ok(plc.clock.telegrams)
}

pub fn restart_sync(state: &mut impl HasPlc) -> Outcome {
    sync(state).map(|_| state.plc().clock.telegrams = 0)
}

pub fn lcd(state: &mut impl HasPlc, is_on: f32) -> Outcome {
    let (plc, is_on) = (state.plc(), whole(is_on, 0, 1)? == 1);
    if is_on {
        plc.controller.show(&plc.display)?;
    }
    plc.prints_to_display = is_on;
    Ok(())
}

pub fn locate(state: &mut impl HasPlc, row: f32, column: f32) -> Outcome {
    let plc = state.plc();
    (plc.display.row, plc.display.column) = (index(row, Display::ROWS as u8)?, index(column, Display::COLUMNS as u8)?);
    lcd(state, 1.0)
}

pub fn key(state: &mut impl HasPlc) -> Outcome<u8> {
    state.plc().last_key().map(|key| key.unwrap_or(0))
}

pub fn inkey(
    state: &mut impl HasPlc,
    variable: Receiver,
    mode: Option<f32>,
    most: Option<f32>,
) -> Outcome<Poll<Value<f32, Text<20>>>> {
    state.plc().inkey(variable.takes_text(), whole(mode.unwrap_or(0.0), 0, 3)?, whole(most.unwrap_or(20.0), 1, 20)?)
}

pub fn terminal_byte(state: &mut impl HasPlc) -> Outcome<Option<u8>> {
    let plc = state.plc();
    Ok(plc.controller.terminal_byte()?.inspect(|_| plc.events.note_byte_taken()))
}

pub fn get(state: &mut impl HasPlc, variable: Receiver) -> Outcome<Poll<Value<u8, [u8; 1]>>> {
    let value = |byte| Poll::Ready(if variable.takes_text() { Value::Text([byte]) } else { Value::Number(byte) });
    Ok(terminal_byte(state)?.map_or(Poll::Pending, value))
}

/// The end of the input is no error here: it is only that no key has been pressed.
pub fn last_byte(state: &mut impl HasPlc) -> Outcome<u8> {
    if state.plc().controller.terminal_waiting() == 0 {
        Ok(0)
    } else {
        terminal_byte(state).map(|byte| byte.unwrap_or(0))
    }
}

pub fn on_time(state: &mut impl HasPlc, seconds: f32, handler: Handler) -> Outcome {
    let plc = now(state);
    (plc.events.seconds, plc.events.time) = (whole(seconds, 1, u16::MAX)?, Event::new(handler, false));
    plc.clock.set_seconds(0);
    Ok(())
}

pub fn on_digital(state: &mut impl HasPlc, input: f32, level: Option<f32>, handler: Handler) -> Outcome {
    let (plc, input, level) = (state.plc(), index(input, 4)?, whole(level.unwrap_or(1.0), 0, 1)? == 1);
    let event = Event::new(handler, plc.controller.digital(input) == level);
    plc.events.digital.get_mut(usize::from(input)).map(|slot| *slot = (event, level)).ok_or(ErrorKind::BadValue)
}

pub fn on_key(state: &mut impl HasPlc, handler: Handler) -> Outcome {
    let plc = state.plc();
    plc.look_at_keypad()?;
    plc.events.key = Event::new(handler, false);
    Ok(())
}

pub fn on_terminal(state: &mut impl HasPlc, handler: Handler) {
    state.plc().events.terminal = Event::new(handler, false);
}

pub fn debug(state: &mut impl HasPlc) {
    state.plc().is_break_locked ^= true;
}

pub use data::{read, write, write_character};

pub fn restore(state: &mut impl HasPlc, which: Option<f32>, pointer: Option<f32>) -> Outcome {
    state.plc().files.restore(which, pointer)
}

pub fn open(state: &mut impl HasPlc, program: Value<f32, &[u8]>) -> Outcome {
    data::find(state, program).map(|area| state.plc().files.open(area))
}

pub fn close(state: &mut impl HasPlc) {
    let files = &mut state.plc().files;
    files.open(files.program);
}

pub fn load(state: &mut impl HasPlc, program: Value<f32, &[u8]>) -> Outcome<Poll<()>> {
    state.plc().files.chained = Some(data::find(state, program)?);
    Ok(Poll::Pending)
}

pub fn data_pointer(state: &mut impl HasPlc) -> usize {
    state.plc().files.pointer()
}

pub fn data_area(state: &mut impl HasPlc) -> u8 {
    state.plc().files.area
}

pub fn program(state: &mut impl HasPlc) -> u8 {
    state.plc().files.program
}

pub fn free(state: &mut impl HasPlc) -> usize {
    state.plc().files.free
}
