//! `inkey`.

use core::task::Poll;

use ubasic::{ErrorKind, Text, Value};

use crate::{Controller, Display, Plc, keypad::ESCAPE};

const DELETE: u8 = 8;
const RETURN: u8 = 13;

/// The bits of `inkey`'s mode.
const ENDS_AFTER_PAUSE: u16 = 1;
const BEEPS: u16 = 2;

const PAUSE_MILLIS: u32 = 500;
const BEEP_HERTZ: u16 = 2000;
const BEEP_MILLIS: u32 = 50;

impl<C: Controller> Plc<C> {
    /// Fails if there is no keypad.
    pub(crate) fn look_at_keypad(&mut self) -> Result<(), ErrorKind> {
        if let Some(key) = self.controller.key()? {
            self.events.note_key(key);
            self.keypad.last = Some(key);
        }
        Ok(())
    }

    /// Takes the last key, unless it is kept for the handler of `on key`, which has not started yet.
    pub(crate) fn last_key(&mut self) -> Result<Option<u8>, ErrorKind> {
        if self.keypad.last.is_none() {
            self.look_at_keypad()?;
        }
        Ok(self.keypad.last.take_if(|&mut key| key != ESCAPE || !self.events.key.is_due))
    }

    /// Takes one key, and gives the entry once it is complete.
    pub(crate) fn inkey(
        &mut self,
        takes_text: bool,
        mode: u16,
        most: u16,
    ) -> Result<Poll<Value<f32, Text<20>>>, ErrorKind> {
        // A handler that is raised meanwhile starts only after this statement, and must still find its key.
        let is_for_handler = self.keypad.last == Some(ESCAPE) && self.events.key.is_set();
        let key = if is_for_handler { None } else { self.last_key()? };
        let (keypad, display) = (&mut self.keypad, &mut self.display);
        let has_room = u16::from(keypad.len) < most && usize::from(display.column) < Display::COLUMNS;
        match (key, keypad.typed.get_mut(usize::from(keypad.len))) {
            (Some(DELETE), _) if keypad.len > 0 => {
                keypad.len -= 1;
                display.rub_out();
            }
            (Some(key @ b' '..), Some(slot))
                if has_room && (takes_text || matches!(key, b'0'..=b'9' | b'.' | b'-')) =>
            {
                (*slot, keypad.len) = (key, keypad.len + 1);
                display.put(key);
            }
            _ => {}
        }
        if key.is_some() {
            keypad.idle_millis = 0;
            self.controller.show(display)?;
            if mode & BEEPS != 0 {
                self.outputs.sound(BEEP_HERTZ, BEEP_MILLIS, &mut self.controller)?;
            }
        }
        let has_paused = mode & ENDS_AFTER_PAUSE != 0 && keypad.len > 0 && keypad.idle_millis >= PAUSE_MILLIS;
        let goes_on = key != Some(RETURN) && !has_paused;
        if core::mem::replace(&mut display.has_cursor, goes_on) != goes_on {
            // A missing display shows at the first key.
            _ = self.controller.show(display);
        }
        if goes_on {
            return Ok(Poll::Pending);
        }
        let (typed, mut text) =
            (keypad.typed.get(..core::mem::take(&mut keypad.len).into()).unwrap_or_default(), Text::new());
        Ok(Poll::Ready(if takes_text {
            text.push(typed).map(|()| Value::Text(text))?
        } else {
            Value::Number(number(typed))
        }))
    }
}

/// A second point is passed over, as in pahlbasic. `str::parse` would bring kilobytes of tables.
fn number(typed: &[u8]) -> f32 {
    /// Where there is room for it, the wider type makes the result the nearest `f32`.
    #[cfg(not(target_pointer_width = "16"))]
    type Wide = f64;
    #[cfg(target_pointer_width = "16")]
    type Wide = f32;

    let digits = |part: &[u8]| {
        part.iter()
            .filter(|byte| byte.is_ascii_digit())
            .fold((0.0, 1.0), |(value, scale), digit| (value * 10.0 + Wide::from(digit - b'0'), scale * 10.0))
    };
    let (_, scale): (Wide, Wide) = digits(typed.splitn(2, |&byte| byte == b'.').nth(1).unwrap_or_default());
    (digits(typed).0 / if typed.first() == Some(&b'-') { -scale } else { scale }) as f32
}
