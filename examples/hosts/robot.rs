//! A simulated robot follows the walls of a room, under the control of scripts/wall-follower.bas.

use std::{collections::HashSet, io, task::Poll};

use ubasic::{Builder, ErrorKind, FromStd, Status, basic_call, basic_var};

const ROOM: [&str; 7] =
    ["############", "#      #   #", "#      #   #", "#          #", "###        #", "###    D   #", "############"];
const CELL_MILLIMETRES: i16 = 100;

type Pair = (isize, isize);

#[derive(Default)]
struct Robot {
    place: Pair,
    heading: Pair,
    /// Each wheel's speed, of which the simulation uses the sign.
    wheels: (i16, i16),
    /// Quarter turns to the left that the running behaviour has still to make.
    turning: i16,
    trail: HashSet<Pair>,
}

fn cell((x, y): Pair) -> u8 {
    ROOM[y as usize].as_bytes()[x as usize]
}

impl Robot {
    fn distance(&self, (right, down): Pair) -> i16 {
        let free = (1..).take_while(|steps| cell((self.place.0 + steps * right, self.place.1 + steps * down)) != b'#');
        free.count() as i16 * CELL_MILLIMETRES
    }

    fn left(&self) -> Pair {
        (self.heading.1, -self.heading.0)
    }

    /// One tick of the world.
    fn advance(&mut self) {
        if self.turning > 0 {
            (self.heading, self.turning) = (self.left(), self.turning - 1);
        } else if self.wheels.0 > 0 && self.wheels.1 > 0 && self.distance(self.heading) > 0 {
            self.trail.insert(self.place);
            self.place = (self.place.0 + self.heading.0, self.place.1 + self.heading.1);
        }
    }
}

/// The distance to the wall ahead, in millimetres.
#[basic_var]
fn sens_front(robot: &mut Robot) -> i16 {
    robot.distance(robot.heading)
}

/// The distance to the wall on the left, in millimetres.
#[basic_var]
fn sens_left(robot: &mut Robot) -> i16 {
    robot.distance(robot.left())
}

/// Whether the robot stands on its dock.
#[basic_var]
fn sens_dock(robot: &mut Robot) -> bool {
    cell(robot.place) == b'D'
}

/// Sets the speed of the wheels.
#[basic_call]
fn motor(robot: &mut Robot, left: i16, right: i16) {
    robot.wheels = (left, right);
}

/// Runs a behaviour to its end: "turn" by some degrees to the left, 90 by default, or "drive" for a tick.
#[basic_call]
fn behaviour(robot: &mut Robot, name: &str, amount: Option<i16>, speed: Option<i16>) -> Result<Poll<()>, String> {
    match name {
        "turn" => robot.turning = amount.unwrap_or(90).rem_euclid(360) / 90,
        "drive" => robot.wheels = amount.map_or(robot.wheels, |left| (left, speed.unwrap_or(left))),
        _ => return Err(format!("there is no behaviour `{name}`")),
    }
    Ok(Poll::Pending)
}

fn main() -> Result<(), ubasic::Error> {
    let (mut robot, mut memory) = (Robot { place: (4, 3), heading: (-1, 0), ..Robot::default() }, [0; 8192]);
    let mut script =
        Builder::<i16>::with_state(&mut robot).compile(include_str!("../scripts/wall-follower.bas"), &mut memory)?;
    for _tick in 0..1000 {
        match script.run(&mut FromStd(io::stdout()), 100)? {
            Status::Finished => {
                draw(script.state());
                return Ok(());
            }
            Status::Waiting => {
                script.state_mut().advance();
                if script.state().turning == 0 {
                    script.resume(());
                }
            }
            _ => {}
        }
    }
    Err(script.abort(ErrorKind::StepLimit))
}

fn draw(robot: &Robot) {
    for (y, row) in (0..).zip(ROOM) {
        println!(
            "{}",
            (0..)
                .zip(row.chars())
                .map(|(x, cell)| if robot.trail.contains(&(x, y)) { '.' } else { cell })
                .collect::<String>()
        );
    }
}
