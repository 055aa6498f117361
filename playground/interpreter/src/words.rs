//! The playground's own words. They need nothing but the attributes, as any host's do.

use embedded_graphics::{
    mono_font::{MonoTextStyle, iso_8859_1::FONT_6X10},
    prelude::*,
    primitives::{Circle, PrimitiveStyle},
    text::{Baseline, Text},
};
use ubasic::{Sleep, basic_call, basic_statement};
use ubasic_avr::{Access, Board, Hardware, HasHardware, Pin, SimulatedBoard};

use crate::{
    screen::{Colour, Screen},
    shapes::{self, point},
};

pub const LEDS: char = 'b';
pub const SWITCHES: char = 'd';
/// The words that have nothing to do with the screen, the LEDs or the switches.
pub const CLOCK_WORDS: [&str; 4] = ["wait", "ticks", "elapsed", "millis"];

/// The state that scripts work on.
pub struct Stage {
    pub screen: Screen,
    ink: Colour,
    pub hardware: Hardware<SimulatedBoard>,
}

#[basic_call]
impl Stage {
    /// Chooses the colour to draw in, from 0 to 15: black, blue, green, cyan, red, magenta, brown, grey, and then the same
    /// in bright.
    #[basic_statement]
    fn color(&mut self, number: u8) -> Result<(), &'static str> {
        self.ink = Colour::new(number).ok_or("the colours are 0 to 15")?;
        Ok(())
    }

    /// Makes the screen black.
    #[basic_statement]
    fn wipe(&mut self) {
        let Ok(()) = self.screen.clear(Colour::BLACK);
    }

    /// Draws one pixel.
    #[basic_statement]
    fn plot(&mut self, x: f64, y: f64) {
        self.screen.paint(&Pixel(point(x, y), self.ink));
    }

    /// Draws a line.
    #[basic_statement(syntax = "line {x1}, {y1} to {x2}, {y2}")]
    fn line(&mut self, x1: f64, y1: f64, x2: f64, y2: f64) {
        let Ok(()) = self.screen.draw_iter(shapes::line([x1, y1], [x2, y2]).map(|point| Pixel(point, self.ink)));
    }

    /// Draws a rectangle from a corner, and fills it if asked to. A negative size reaches to the left, or upwards.
    #[basic_statement]
    fn r#box(&mut self, x: f64, y: f64, width: f64, height: f64, filled: Option<bool>) {
        self.screen.paint(&shapes::rectangle(x, y, width, height).into_styled(self.style(filled)));
    }

    /// Draws a circle around a point, and fills it if asked to.
    #[basic_statement]
    fn circle(&mut self, x: f64, y: f64, radius: f64, filled: Option<bool>) -> Result<(), &'static str> {
        let radius =
            Some(radius.abs().round() as u32).filter(|&radius| radius <= 500).ok_or("a radius is at most 500")?;
        self.screen.paint(&Circle::with_center(point(x, y), 2 * radius + 1).into_styled(self.style(filled)));
        Ok(())
    }

    /// Writes on the screen, from a top left corner. A letter is 6 pixels wide and 10 high.
    #[basic_statement]
    fn caption(&mut self, x: f64, y: f64, text: &str) {
        let style = MonoTextStyle::new(&FONT_6X10, self.ink);
        for (place, line) in shapes::text_lines(x, y, text, FONT_6X10.character_size) {
            self.screen.paint(&Text::with_baseline(&line, place, style, Baseline::Top));
        }
    }

    /// The colour of a pixel. Outside the screen it is 0.
    fn pixel(&self, x: f64, y: f64) -> u8 {
        self.screen.colour_at(point(x, y)).map_or(0, Colour::number)
    }

    /// Switches one of the LEDs 0 to 7, which are the pins of port b.
    #[basic_statement]
    fn led(&mut self, number: u8, on: bool) -> Result<(), &'static str> {
        let (pin, board) = (Pin::new(LEDS, number).ok_or("the LEDs are 0 to 7")?, &mut self.hardware.board);
        board.set_direction(pin, true).and(board.write_pin(pin, on)).ok_or("the board has no such pin")
    }

    /// 1 if one of the switches 0 to 3 is on, and else 0. They are the first pins of port d.
    fn switch(&self, number: u8) -> Result<bool, &'static str> {
        let pin = Pin::new(SWITCHES, number).filter(|_| number < 4).ok_or("the switches are 0 to 3")?;
        Ok(self.hardware.board.level(pin))
    }
}

// `dir`, `out`, `in`, `wait` and the clock, as on an Uno. The pahl dialect has an `in` of its own, and another `wait`.
ubasic_avr::words!(Stage, group = "board");

/// Waits for some tenths of a second.
#[basic_statement(name = "wait", group = "pahl")]
fn wait_tenths(tenths: u16) -> Sleep {
    Sleep(100 * u32::from(tenths))
}

impl Stage {
    pub fn new() -> Self {
        Self { screen: Screen::new(), ink: Colour::WHITE, hardware: Hardware::new(SimulatedBoard::new(), Access::ALL) }
    }

    fn style(&self, filled: Option<bool>) -> PrimitiveStyle<Colour> {
        if filled == Some(true) {
            PrimitiveStyle::with_fill(self.ink)
        } else {
            PrimitiveStyle::with_stroke(self.ink, 1)
        }
    }
}

impl HasHardware for Stage {
    type Board = SimulatedBoard;

    fn hardware(&mut self) -> &mut Hardware<SimulatedBoard> {
        &mut self.hardware
    }
}
