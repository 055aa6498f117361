//! Reads and writes data areas. docs/store-format.md says how values are stored.

use ubasic::{
    ErrorKind, Text, Value,
    store::{DATA_AREA, Store},
};

use crate::{HasPlc, files::Files, numbers::whole};

const LONGEST_STRING: usize = 80;
const ERASED: u8 = 0xff;

/// What `write chr` stores. No string starts like it, and no number is stored as a NaN.
const fn character(byte: u8) -> [u8; 4] {
    [ERASED, byte, 0xc0, 0x7f]
}

fn character_in(bytes: &[u8]) -> Option<u8> {
    let &[_, byte, ..] = bytes else { return None };
    (bytes.first_chunk() == Some(&character(byte))).then_some(byte)
}

/// The number of a program that is there.
pub fn find(state: &mut impl HasPlc, program: Value<f32, &[u8]>) -> Result<u8, ErrorKind> {
    let store = state.store()?;
    match program {
        Value::Text(name) => store.find(name),
        Value::Number(number) => {
            let number = whole(number, 0, u8::MAX.into()).map_err(|_| ErrorKind::UnknownProgram)? as u8;
            store.size(number).map(|_| number)
        }
    }
}

/// Writes all of the value, or nothing.
#[allow(clippy::manual_contains, reason = "`contains` links a search by words, of 250 bytes")]
pub fn write(state: &mut impl HasPlc, value: Value<f32, &[u8]>) -> Result<(), ErrorKind> {
    let mut bytes = Text::<{ LONGEST_STRING + 1 }>::new();
    match value {
        Value::Number(number) => bytes.push(&number.to_le_bytes())?,
        Value::Text(text) if text.first() == Some(&ERASED) || text.iter().any(|&byte| byte == 0) => {
            return Err(ErrorKind::BadValue);
        }
        Value::Text(text) => bytes.push(text).and_then(|()| bytes.push(&[0]))?,
    }
    append(state, bytes.as_ref())
}

/// Writes what reads as a number and as a string.
pub fn write_character(state: &mut impl HasPlc, byte: f32) -> Result<(), ErrorKind> {
    append(state, &character(whole(byte, 0, u8::MAX.into())? as u8))
}

fn append(state: &mut impl HasPlc, bytes: &[u8]) -> Result<(), ErrorKind> {
    let Files { area, writing, .. } = state.plc().files;
    state.store()?.write_data(area, writing, bytes)?;
    let files = &mut state.plc().files;
    (files.writing, files.has_last_written) = (writing + bytes.len(), true);
    Ok(())
}

/// What was never written reads as 0 or as an empty string.
pub fn read(state: &mut impl HasPlc, takes_text: bool) -> Result<Value<f32, Text<LONGEST_STRING>>, ErrorKind> {
    let Files { area, reading, .. } = state.plc().files;
    let store = state.store()?;
    let (value, len) = if takes_text {
        let (mut buffer, mut text) = ([0; LONGEST_STRING], Text::new());
        let bytes = buffer.get_mut(..DATA_AREA.saturating_sub(reading).clamp(1, LONGEST_STRING)).unwrap_or_default();
        store.read_data(area, reading, bytes)?;
        let character = character_in(bytes);
        match character {
            Some(byte) => text.push(&[byte])?,
            None if bytes.first() == Some(&ERASED) => {}
            None => text.push(bytes.split(|&byte| byte == 0).next().unwrap_or_default())?,
        }
        (Value::Text(text), if character.is_some() { size_of::<f32>() } else { text.as_ref().len() + 1 })
    } else {
        let mut bytes = [0; 4];
        store.read_data(area, reading, &mut bytes)?;
        let number = character_in(&bytes).map_or(f32::from_le_bytes(bytes), f32::from);
        (Value::Number(if number.is_finite() { number } else { 0.0 }), bytes.len())
    };
    let files = &mut state.plc().files;
    (files.reading, files.has_last_written) = (reading + len, false);
    Ok(value)
}
