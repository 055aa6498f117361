//! `--panel`: the controller, live in the terminal.

use std::{
    cell::RefCell,
    io::{self, IsTerminal, Write},
    rc::Rc,
    time::{Duration, Instant},
};

use anyhow::{Result, ensure};
use crossterm::{
    event::{self, Event, KeyCode, KeyEvent, KeyEventKind},
    style::Stylize,
};
use ubasic_plc::SimulatedController;

use super::{
    full_screen::{FullScreen, Row, boxed, plain, side_by_side},
    keyboard,
};
use crate::{
    files,
    world::{controller::time_of_run, keypad, scenario::Input},
};

const FRAME: Duration = Duration::from_millis(30);
const KEPT_OUTPUT: usize = 1 << 16;
/// The size of the boxes above the transcript. The inputs get the rest of the width.
const TOP_HEIGHT: usize = 9;
const DISPLAY_WIDTH: usize = 22;
const OUTPUTS_WIDTH: usize = 29;
const DIALS: [&str; 5] = ["ad1", "ad2", "ad3", "temp", "freq"];
const KEYS: [&str; 2] = [
    "a s d f: dig1-4   ↑↓ ←→: choose and change an input   c: count a pulse",
    "0-9 . + - * / ( ) Enter Backspace Esc: keypad   Tab: type a line   q: quit",
];

pub struct Panel {
    screen: FullScreen,
    view: View,
    next_frame: Instant,
}

#[derive(Default)]
struct View {
    transcript: Transcript,
    dial: usize,
    /// The line that is being typed to the script.
    line: Option<String>,
    has_ended: bool,
}

/// The end of what the script has printed.
#[derive(Clone, Default)]
pub struct Transcript(Rc<RefCell<Vec<u8>>>);

impl Write for Transcript {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let mut text = self.0.borrow_mut();
        text.extend(bytes);
        let excess = text.len().saturating_sub(KEPT_OUTPUT);
        text.drain(..excess);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Panel {
    pub fn open() -> Result<Self> {
        ensure!(io::stdout().is_terminal(), "--panel needs a terminal; without one, use --scenario");
        Ok(Self { screen: FullScreen::open()?, view: View::default(), next_frame: Instant::now() })
    }

    pub fn transcript(&self) -> Transcript {
        self.view.transcript.clone()
    }

    /// Draws if it is time to, and takes a key: one a frame, so that the script sees each.
    pub fn update(&mut self, controller: &SimulatedController, now: Duration) -> Result<Option<Input>> {
        if Instant::now() < self.next_frame {
            return Ok(None);
        }
        self.next_frame = Instant::now() + FRAME;
        self.screen.draw(|width, height| self.view.rows(controller, now, width, height))?;
        Ok(match event::poll(Duration::ZERO)?.then(event::read).transpose()? {
            Some(Event::Key(key)) if key.kind != KeyEventKind::Release => self.view.press(key, controller),
            _ => None,
        })
    }

    /// Leaves the end of the script's output on the terminal.
    pub fn close(mut self, controller: &SimulatedController, now: Duration, lingers: bool) -> Result<()> {
        self.view.has_ended = true;
        while lingers && self.update(controller, now)? != Some(Input::End) {
            std::thread::sleep(FRAME);
        }
        let text = self.view.transcript.0.take();
        drop(self);
        files::print(text)
    }
}

impl View {
    fn press(&mut self, key: KeyEvent, controller: &SimulatedController) -> Option<Input> {
        match (key.code, &mut self.line) {
            _ if keyboard::is_break(key) => return Some(Input::End),
            (KeyCode::Enter, Some(_)) => return self.line.take().map(Input::Line),
            (KeyCode::Tab | KeyCode::Esc, Some(_)) => self.line = None,
            (KeyCode::Backspace, Some(line)) => _ = line.pop(),
            (code, Some(line)) => line.extend(code.as_char()),
            (KeyCode::Tab, None) => self.line = Some(String::new()),
            (KeyCode::Up, _) => self.dial = (self.dial + DIALS.len() - 1) % DIALS.len(),
            (KeyCode::Down, _) => self.dial = (self.dial + 1) % DIALS.len(),
            (KeyCode::Left, _) => return Some(self.turn(-1, controller)),
            (KeyCode::Right, _) => return Some(self.turn(1, controller)),
            (KeyCode::Char('q'), _) => return Some(Input::End),
            (KeyCode::Char('c'), _) => return Some(Input::Pulses(1)),
            (KeyCode::Char(letter), _) if let Some(input) = "asdf".find(letter) => {
                return Some(Input::Digital(input, !controller.digital[input]));
            }
            _ => {
                return keyboard::byte_of(key).filter(|&byte| keypad::has_key(byte)).map(Input::Key);
            }
        }
        None
    }

    fn turn(&self, direction: i16, controller: &SimulatedController) -> Input {
        match self.dial {
            input @ 0..3 => {
                Input::Analogue(input, controller.analogue[input].saturating_add_signed(32 * direction).min(1023))
            }
            3 => Input::HalfDegrees((controller.half_degrees + direction).clamp(-110, 250)),
            _ => Input::Frequency(controller.frequency.saturating_add_signed(50 * direction).min(15_000)),
        }
    }

    fn rows(&self, controller: &SimulatedController, now: Duration, width: usize, height: usize) -> Vec<Row> {
        let lit = |row: &[u8; 20]| vec![printable(&String::from_utf8_lossy(row)).black().on_dark_green()];
        let display = boxed("Display", &controller.display.rows().each_ref().map(lit), DISPLAY_WIDTH, TOP_HEIGHT - 3);
        let time = plain(format!("{} {}", time_of_run(now), if self.has_ended { "ended" } else { "running" }));
        let top = side_by_side(&[
            [display, boxed("Time", &[time], DISPLAY_WIDTH, 3)].concat(),
            boxed("Outputs", &outputs(controller), OUTPUTS_WIDTH, TOP_HEIGHT),
            boxed("Inputs", &self.inputs(controller), width.saturating_sub(DISPLAY_WIDTH + OUTPUTS_WIDTH), TOP_HEIGHT),
        ]);
        let left = height.saturating_sub(TOP_HEIGHT + KEYS.len());
        let transcript = boxed("Terminal", &self.last_lines(left.saturating_sub(2)), width, left);
        let boxes = top.into_iter().chain(transcript).take(height.saturating_sub(KEYS.len()));
        boxes.chain(KEYS.map(|keys| vec![keys.to_owned().dim()])).collect()
    }

    fn inputs(&self, controller: &SimulatedController) -> Vec<Row> {
        let levels = controller.digital.map(|level| if level { "● " } else { "○ " }).concat();
        let [first, second, third] = controller.analogue.map(f32::from);
        let values = [first, second, third, f32::from(controller.half_degrees) / 2.0, controller.frequency.into()];
        let dials =
            DIALS.iter().zip(values).enumerate().map(|(index, (name, value))| {
                format!("{} {name:5} {value}", if index == self.dial { '▸' } else { ' ' })
            });
        let count = format!("  count {}", controller.count);
        [format!("  dig   {levels}")].into_iter().chain(dials).chain([count]).map(plain).collect()
    }

    fn last_lines(&self, count: usize) -> Vec<Row> {
        let text = self.transcript.0.borrow();
        let since_clear = String::from_utf8_lossy(text.rsplit(|&byte| byte == 12).next().unwrap_or_default());
        let text = format!("{since_clear}{}", self.line.as_ref().map_or(String::new(), |line| format!("{line}▏")));
        let mut lines: Vec<Row> = text.lines().rev().take(count).map(|line| plain(printable(line))).collect();
        lines.reverse();
        lines
    }
}

fn outputs(controller: &SimulatedController) -> Vec<Row> {
    let lamp = |is_on| if is_on { "● on".to_owned().dark_green().bold() } else { "○ off".to_owned().dim() };
    let relays =
        (1..).zip(controller.relays).map(|(number, is_on)| vec![format!("rel{number}  ").stylize(), lamp(is_on)]);
    let bar = |duty: u8| format!("{:░<16}", "█".repeat(usize::from(duty).div_ceil(16)));
    let duties =
        (1..).zip(controller.duties).map(|(number, duty)| plain(format!("pwm{number}  {} {duty:3}", bar(duty))));
    let tone = if controller.tone == 0 { "sound off".to_owned() } else { format!("sound {} Hz", controller.tone) };
    relays.chain(duties).chain([plain(tone)]).collect()
}

fn printable(text: &str) -> String {
    text.replace(char::is_control, " ")
}
