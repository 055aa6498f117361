//! From a script's coordinates, which may be far outside the screen, to the part of a shape that can be seen.

use embedded_graphics::{prelude::*, primitives::Rectangle};

use crate::screen::{SCREEN_HEIGHT, SCREEN_WIDTH};

/// What lies further out is moved here, where it is just as invisible.
const FARTHEST: f64 = 10_000.0;

pub fn point(x: f64, y: f64) -> Point {
    let near = |coordinate: f64| if coordinate.abs() < FARTHEST { coordinate } else { FARTHEST.copysign(coordinate) };
    Point::new(near(x).round() as i32, near(y).round() as i32)
}

/// One pixel for each column of the screen that the line crosses, or for each row if it is steep.
pub fn line(start: [f64; 2], end: [f64; 2]) -> impl Iterator<Item = Point> {
    let [start, end] = [start, end].map(|end| end.map(f64::round));
    // Halves, whose difference cannot overflow.
    let extent = [0, 1].map(|axis| end[axis] / 2.0 - start[axis] / 2.0);
    let is_steep = extent[1].abs() > extent[0].abs();
    let (along, across, length) = if is_steep { (1, 0, SCREEN_HEIGHT) } else { (0, 1, SCREEN_WIDTH) };
    let slope = if extent[along] == 0.0 { 0.0 } else { extent[across] / extent[along] };
    // The nearer end has the more exact digits.
    let near = if start[along].abs() <= end[along].abs() { start } else { end };
    let intercept = near[across] - slope * near[along];
    let span = start[along].min(end[along])..=start[along].max(end[along]);
    (0..length).map(f64::from).filter(move |step| span.contains(step)).map(move |step| {
        let other = intercept + slope * step;
        if is_steep { point(other, step) } else { point(step, other) }
    })
}

/// A negative size reaches to the left, or upwards.
pub fn rectangle(x: f64, y: f64, width: f64, height: f64) -> Rectangle {
    let (corner, opposite) = (point(x, y), point(x.round() + width.round(), y.round() + height.round()));
    let size = (opposite - corner).abs();
    Rectangle::new(corner.component_min(opposite), Size::new(size.x as u32, size.y as u32))
}

/// Each line of a text whose letters have this size, without those to the left and right of the screen, and its place.
pub fn text_lines(x: f64, y: f64, text: &str, letter: Size) -> impl Iterator<Item = (Point, String)> {
    let (width, height) = (f64::from(letter.width), f64::from(letter.height));
    let skipped = (-x.round() / width).floor().max(0.0);
    let most = (u32::from(SCREEN_WIDTH) / letter.width + 2) as usize;
    let placed = (0..)
        .zip(text.lines())
        .map(move |(row, line)| (point(x.round() + skipped * width, y.round() + f64::from(row) * height), line));
    placed
        .filter(move |(place, _)| (-(letter.height as i32)..SCREEN_HEIGHT.into()).contains(&place.y))
        .map(move |(place, line)| (place, line.chars().skip(skipped as usize).take(most).collect()))
}
