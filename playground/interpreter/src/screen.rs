//! The pixels that scripts draw on, in sixteen colours.

use std::convert::Infallible;

use embedded_graphics::{prelude::*, primitives::Rectangle};
use ubasic::basic_var;

/// The width of the screen. Its top left pixel is at 0, 0.
#[basic_var]
pub const SCREEN_WIDTH: u16 = 320;

/// The height of the screen.
#[basic_var]
pub const SCREEN_HEIGHT: u16 = 200;

const WIDTH: usize = SCREEN_WIDTH as usize;

#[rustfmt::skip]
const PALETTE: [u32; 16] = [
    0x000000, 0x0000aa, 0x00aa00, 0x00aaaa, 0xaa0000, 0xaa00aa, 0xaa5500, 0xaaaaaa,
    0x555555, 0x5555ff, 0x55ff55, 0x55ffff, 0xff5555, 0xff55ff, 0xffff55, 0xffffff,
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Colour(u8);

impl Colour {
    pub const BLACK: Self = Self(0);
    pub const WHITE: Self = Self(15);

    pub fn new(number: u8) -> Option<Self> {
        (usize::from(number) < PALETTE.len()).then_some(Self(number))
    }

    pub fn number(self) -> u8 {
        self.0
    }
}

impl PixelColor for Colour {
    type Raw = ();
}

pub struct Screen {
    pixels: Vec<Colour>,
    pub has_changed: bool,
}

impl Screen {
    pub fn new() -> Self {
        Self { pixels: vec![Colour::BLACK; WIDTH * usize::from(SCREEN_HEIGHT)], has_changed: false }
    }

    pub fn paint(&mut self, shape: &impl Drawable<Color = Colour>) {
        let Ok(_) = shape.draw(self);
    }

    pub fn colour_at(&self, point: Point) -> Option<Colour> {
        self.index_of(point).map(|index| self.pixels[index])
    }

    pub fn picture(&self) -> Vec<u8> {
        self.pixels.iter().flat_map(|colour| (PALETTE[usize::from(colour.0)] << 8 | 0xff).to_be_bytes()).collect()
    }

    fn index_of(&self, point: Point) -> Option<usize> {
        self.bounding_box().contains(point).then(|| point.y as usize * WIDTH + point.x as usize)
    }
}

impl OriginDimensions for Screen {
    fn size(&self) -> Size {
        Size::new(SCREEN_WIDTH.into(), SCREEN_HEIGHT.into())
    }
}

impl DrawTarget for Screen {
    type Color = Colour;
    type Error = Infallible;

    fn draw_iter<I: IntoIterator<Item = Pixel<Colour>>>(&mut self, pixels: I) -> Result<(), Infallible> {
        for Pixel(point, colour) in pixels {
            if let Some(index) = self.index_of(point) {
                (self.pixels[index], self.has_changed) = (colour, true);
            }
        }
        Ok(())
    }

    fn fill_solid(&mut self, area: &Rectangle, colour: Colour) -> Result<(), Infallible> {
        let area = area.intersection(&self.bounding_box());
        for y in area.rows() {
            if let Some(start) = self.index_of(Point::new(area.top_left.x, y)) {
                self.pixels[start..][..area.size.width as usize].fill(colour);
                self.has_changed = true;
            }
        }
        Ok(())
    }
}
