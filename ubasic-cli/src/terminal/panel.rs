//! `--panel`: the controller, live in the terminal.

use std::{
    cell::RefCell,
    io::{self, IsTerminal, Write},
    rc::Rc,
    time::{Duration, Instant},
};

use anyhow::{Result, ensure};
use ratatui::{
    DefaultTerminal, Frame,
    crossterm::event::{self, Event, KeyCode, KeyEvent, KeyEventKind},
    layout::{Constraint, Layout},
    style::Stylize,
    text::{Line, Span},
    widgets::{Block, Paragraph},
};
use ubasic_plc::SimulatedController;

use super::keyboard;
use crate::{
    files,
    world::{controller::time_of_run, keypad, scenario::Input},
};

const FRAME: Duration = Duration::from_millis(30);
const KEPT_OUTPUT: usize = 1 << 16;
const DIALS: [&str; 5] = ["ad1", "ad2", "ad3", "temp", "freq"];
const KEYS: [&str; 2] = [
    "a s d f: dig1-4   ↑↓ ←→: choose and change an input   c: count a pulse",
    "0-9 . + - * / ( ) Enter Backspace Esc: keypad   Tab: type a line   q: quit",
];

pub struct Panel {
    terminal: DefaultTerminal,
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
        Ok(Self { terminal: ratatui::try_init()?, view: View::default(), next_frame: Instant::now() })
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
        self.terminal.draw(|frame| self.view.draw(frame, controller, now))?;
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

impl Drop for Panel {
    fn drop(&mut self) {
        _ = ratatui::try_restore();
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

    fn draw(&self, frame: &mut Frame<'_>, controller: &SimulatedController, now: Duration) {
        let [top, middle, bottom] =
            Layout::vertical([Constraint::Length(9), Constraint::Fill(1), Constraint::Length(2)]).areas(frame.area());
        let [left, outputs, inputs] =
            Layout::horizontal([Constraint::Length(22), Constraint::Length(29), Constraint::Fill(1)]).areas(top);
        let [display, clock] = Layout::vertical([Constraint::Length(6), Constraint::Length(3)]).areas(left);
        let boxed = |title: &'static str, lines: Vec<Line<'static>>| {
            Paragraph::new(lines).block(Block::bordered().title(title))
        };

        let rows = controller
            .display
            .rows()
            .iter()
            .map(|row| Line::from(String::from_utf8_lossy(row).replace(char::is_control, " ")).black().on_green());
        frame.render_widget(boxed("Display", rows.collect()), display);
        let state = if self.has_ended { "ended" } else { "running" };
        frame.render_widget(boxed("Time", vec![format!("{} {state}", time_of_run(now)).into()]), clock);

        let relays = (1..)
            .zip(controller.relays)
            .map(|(number, is_on)| Line::from(vec![format!("rel{number}  ").into(), lamp(is_on)]));
        let bar = |duty: u8| format!("{:░<16}", "█".repeat(usize::from(duty).div_ceil(16)));
        let duties =
            (1..).zip(controller.duties).map(|(number, duty)| format!("pwm{number}  {} {duty:3}", bar(duty)).into());
        let tone = if controller.tone == 0 { "sound off".to_owned() } else { format!("sound {} Hz", controller.tone) };
        frame.render_widget(boxed("Outputs", relays.chain(duties).chain([tone.into()]).collect()), outputs);

        let levels = controller.digital.map(|level| if level { "● " } else { "○ " }).concat();
        let [first, second, third] = controller.analogue.map(f32::from);
        let values = [first, second, third, f32::from(controller.half_degrees) / 2.0, controller.frequency.into()];
        let dials = DIALS.iter().zip(values).enumerate().map(|(index, (name, value))| {
            format!("{} {name:5} {value}", if index == self.dial { '▸' } else { ' ' }).into()
        });
        let lines = [format!("  dig   {levels}").into()].into_iter().chain(dials).chain([format!(
            "  count {}",
            controller.count
        )
        .into()]);
        frame.render_widget(boxed("Inputs", lines.collect()), inputs);

        let text = self.transcript.0.borrow();
        let since_clear = String::from_utf8_lossy(text.rsplit(|&byte| byte == 12).next().unwrap_or_default());
        let text = format!("{since_clear}{}", self.line.as_ref().map_or(String::new(), |line| format!("{line}▏")));
        let last = text.lines().rev().take(middle.height.saturating_sub(2).into());
        let mut lines: Vec<Line<'_>> = last.map(|line| line.replace(char::is_control, " ").into()).collect();
        lines.reverse();
        frame.render_widget(boxed("Terminal", lines), middle);
        frame.render_widget(Paragraph::new(KEYS.map(Line::from).to_vec()).dim(), bottom);
    }
}

fn lamp(is_on: bool) -> Span<'static> {
    if is_on { "● on".green().bold() } else { "○ off".dim() }
}
