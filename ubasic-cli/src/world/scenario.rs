//! Timed inputs for the controller. docs/controller.md describes the file.

use std::{path::Path, time::Duration};

use anyhow::{Context, Result, bail, ensure};
use ubasic_plc::RadioTime;

use super::keypad;
use crate::{encoding::Encoding, files, settings::encoding_for};

const BETWEEN_KEYS: Duration = Duration::from_millis(200);

#[derive(Clone, PartialEq)]
pub enum Input {
    Digital(usize, bool),
    Analogue(usize, u16),
    HalfDegrees(i16),
    Frequency(u16),
    Pulses(u32),
    PulseLength(u32),
    Key(u8),
    Line(String),
    Radio(RadioTime),
    End,
}

/// What is still to come, with the next at the end.
pub struct Scenario(Vec<(Duration, Input)>);

impl Scenario {
    pub fn read(path: &Path, option: Option<Encoding>) -> Result<Self> {
        let decoded = files::read_text(path, encoding_for(path, option)?)?;
        let mut remarks = Vec::new();
        let mut start = 0;
        for line in decoded.text.split_inclusive('\n') {
            remarks.extend(remark_in(line).map(|offset| start + offset..start + line.len()));
            start += line.len();
        }
        decoded.ensure_decoded(&remarks).with_context(|| files::cannot_read(path))?;
        let mut events = Vec::new();
        for (number, line) in (1..).zip(decoded.text.lines().map(str::trim)) {
            if !line.is_empty() && !line.starts_with('#') {
                events.extend(events_of(line).with_context(|| format!("{}, line {number}", path.display()))?);
            }
        }
        events.sort_by_key(|&(time, _)| time);
        events.reverse();
        Ok(Self(events))
    }

    pub fn take_due(&mut self, now: Duration) -> Option<Input> {
        self.0.pop_if(|(time, _)| *time <= now).map(|(_, input)| input)
    }

    pub fn has(&self, is_wanted: fn(&Input) -> bool) -> bool {
        self.0.iter().rev().any(|(_, input)| is_wanted(input))
    }
}

/// Where the line's remark starts. What is typed may have a `#`, so a line with `type` has no remark.
fn remark_in(line: &str) -> Option<usize> {
    let (time, rest) = first_word(line.trim_start());
    line.find('#').filter(|_| time.starts_with('#') || !first_word(rest).0.eq_ignore_ascii_case("type"))
}

fn first_word(text: &str) -> (&str, &str) {
    text.split_once(char::is_whitespace).map_or((text, ""), |(word, rest)| (word, rest.trim_start()))
}

fn events_of(line: &str) -> Result<Vec<(Duration, Input)>> {
    let (time, rest) = first_word(line);
    let (time, (name, whole_value)) = (duration(time)?, first_word(rest));
    let (name, value) = (name.to_lowercase(), whole_value.split('#').next().unwrap_or_default().trim_end());
    let number = |low: f64, high: f64| {
        let number = value.replace(',', ".").parse::<f64>().ok().filter(|number| (low..=high).contains(number));
        number.with_context(|| format!("`{name}` takes a number from {low} to {high}, not `{value}`"))
    };
    let input = match name.as_bytes() {
        &[b'd', b'i', b'g', input @ b'1'..=b'4'] => Input::Digital((input - b'1').into(), number(0.0, 1.0)? != 0.0),
        &[b'a', b'd', input @ b'1'..=b'3'] => Input::Analogue((input - b'1').into(), number(0.0, 1023.0)? as u16),
        b"temp" => Input::HalfDegrees((number(-55.0, 125.0)? * 2.0).round() as i16),
        b"freq" => Input::Frequency(number(0.0, 15_000.0)? as u16),
        b"count" => Input::Pulses(number(0.0, 1e9)? as u32),
        b"pulse" => Input::PulseLength((duration(value)?.as_secs_f64() * 225.0).round() as u32),
        b"key" => {
            return Ok((0..)
                .map(|index| time + BETWEEN_KEYS * index)
                .zip(keys(value)?.into_iter().map(Input::Key))
                .collect());
        }
        b"type" => Input::Line(whole_value.to_owned()),
        b"radio" => {
            Input::Radio(telegram(value).context("write a date, a time and a weekday, such as `2026-12-20 07:30 7`")?)
        }
        b"end" => Input::End,
        _ => bail!("`{name}` is none of dig1-4, ad1-3, temp, freq, count, pulse, key, type, radio and end"),
    };
    Ok(vec![(time, input)])
}

/// `90`, `1.5s`, `1h30m`, or `01:30:00` as in the log.
fn duration(text: &str) -> Result<Duration> {
    let seconds = || {
        if text.contains(':') {
            return text
                .split(':')
                .zip([3600.0, 60.0, 1.0, f64::NAN])
                .map(|(part, unit)| Some(part.parse::<f64>().ok()? * unit))
                .sum();
        }
        let (lowered, mut sum) = (text.to_lowercase(), None);
        let mut rest = lowered.as_str();
        while !rest.is_empty() {
            let (number, after) = rest.split_at(rest.find(char::is_alphabetic).unwrap_or(rest.len()));
            let (unit, after) = after.split_at(after.find(|next: char| !next.is_alphabetic()).unwrap_or(after.len()));
            let units =
                [("ms", 0.001), ("", 1.0), ("s", 1.0), ("m", 60.0), ("min", 60.0), ("h", 3600.0), ("d", 86_400.0)];
            *sum.get_or_insert(0.0) += number.parse::<f64>().ok()? * units.iter().find(|known| known.0 == unit)?.1;
            rest = after;
        }
        sum
    };
    let millis =
        seconds().filter(|seconds: &f64| (0.0..1e12).contains(seconds)).map(|seconds| (seconds * 1000.0).round());
    millis
        .map(|millis| Duration::from_millis(millis as u64))
        .with_context(|| format!("`{text}` is no time; write one such as 500ms, 90s or 1h30m"))
}

fn keys(text: &str) -> Result<Vec<u8>> {
    let keys_of = |word: &str| match word.to_lowercase().as_str() {
        "return" | "enter" => Ok(vec![keypad::RETURN]),
        "del" => Ok(vec![keypad::DELETE]),
        "esc" => Ok(vec![keypad::ESCAPE]),
        _ if word.bytes().all(keypad::has_sign) => Ok(word.into()),
        _ => bail!("the keypad has 0-9 . + - * / ( ) return del esc, but no `{word}`"),
    };
    ensure!(!text.is_empty(), "`key` takes the keys to press");
    Ok(text.split_whitespace().map(keys_of).collect::<Result<Vec<_>>>()?.concat())
}

fn telegram(text: &str) -> Option<RadioTime> {
    let parts = text.split(|next: char| !next.is_ascii_digit()).filter(|part| !part.is_empty());
    match parts.map(|part| part.parse().ok()).collect::<Option<Vec<u16>>>()?[..] {
        [year @ 2000..2100, month @ 1..=12, day @ 1..=31, hour @ ..24, minute @ ..60, weekday @ 1..=7] => {
            let [year, month, day, hour, minute, weekday] =
                [year - 2000, month, day, hour, minute, weekday].map(|part| part as u8);
            Some(RadioTime { year, month, day, weekday, hour, minute })
        }
        _ => None,
    }
}
