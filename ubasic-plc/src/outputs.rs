//! Relays, PWM and sound, with their timers.

use ubasic::ErrorKind;

use crate::Controller;

const BLINK_MILLIS: u32 = 500;

#[derive(Clone, Copy, Default)]
struct Relay {
    is_on: bool,
    is_blinking: bool,
    /// How long until it toggles by itself; 0 if it does not.
    timer: u32,
}

/// What a relay is told.
#[derive(Clone, Copy)]
pub enum Switch {
    To(bool),
    Toggle,
    Pulse,
    Blink,
}

pub struct Outputs {
    relays: [Relay; 4],
    duties: [u8; 2],
    pub pulse_tenths: u16,
    tone_millis: u32,
}

impl Default for Outputs {
    fn default() -> Self {
        Self { relays: Default::default(), duties: [0; 2], pulse_tenths: 10, tone_millis: 0 }
    }
}

impl Outputs {
    pub fn is_on(&self, relay: u8) -> bool {
        self.relays.get(usize::from(relay)).is_some_and(|relay| relay.is_on)
    }

    pub fn switch(&mut self, index: u8, switch: Switch, controller: &mut impl Controller) {
        let Some(relay) = self.relays.get_mut(usize::from(index)) else { return };
        let is_pulsing = relay.timer != 0 && !relay.is_blinking;
        let (is_on, timer) = match switch {
            Switch::To(is_on) => (is_on, 0),
            Switch::Toggle => (!relay.is_on, 0),
            // A pulse during a pulse makes it longer.
            Switch::Pulse => (relay.is_on == is_pulsing, u32::from(self.pulse_tenths) * 100),
            Switch::Blink if relay.is_blinking => return,
            Switch::Blink => (true, BLINK_MILLIS),
        };
        *relay = Relay { is_on, is_blinking: matches!(switch, Switch::Blink), timer };
        controller.set_relay(index, is_on);
    }

    pub fn duty(&self, channel: u8) -> u8 {
        self.duties.get(usize::from(channel)).copied().unwrap_or(0)
    }

    pub fn set_duty(&mut self, channel: u8, duty: u8, controller: &mut impl Controller) {
        self.duties.get_mut(usize::from(channel)).into_iter().for_each(|slot| *slot = duty);
        controller.set_pwm(channel, duty);
    }

    pub fn sound(&mut self, hertz: u16, millis: u32, controller: &mut impl Controller) -> Result<(), ErrorKind> {
        controller.set_tone(if millis == 0 { 0 } else { hertz }).map(|()| self.tone_millis = millis)
    }

    pub fn advance(&mut self, millis: u32, controller: &mut impl Controller) {
        for (index, relay) in (0..).zip(&mut self.relays).filter(|(_, relay)| relay.timer != 0) {
            let Some(late) = millis.checked_sub(relay.timer) else {
                relay.timer -= millis;
                continue;
            };
            relay.is_on ^= !relay.is_blinking || (late / BLINK_MILLIS).is_multiple_of(2);
            relay.timer = if relay.is_blinking { BLINK_MILLIS - late % BLINK_MILLIS } else { 0 };
            controller.set_relay(index, relay.is_on);
        }
        if (1..=millis).contains(&self.tone_millis) {
            _ = controller.set_tone(0);
        }
        self.tone_millis = self.tone_millis.saturating_sub(millis);
    }

    pub fn clear(&mut self, controller: &mut impl Controller) {
        (0..4).for_each(|relay| self.switch(relay, Switch::To(false), controller));
        (0..2).for_each(|channel| self.set_duty(channel, 0, controller));
    }
}
