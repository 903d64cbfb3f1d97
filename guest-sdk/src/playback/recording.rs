//! Reading a trace, as `clickhost record` and `clickhost run --trace` write it.

use std::collections::BTreeMap;

use serde_json::Value;

use super::{Input, MOST_NOTCHES, Switch, releases};
use crate::{Diagnostic, Grant, Location, Rect, is_key, numbered_lines, quote};

const NEWEST_FORMAT: u64 = 1;
const LONGEST_RECORD: usize = 1 << 20;
const FARTHEST_MOTION: i32 = 1_000_000;
/// Records of things that never reached the desktop.
const PASSIVE: &str = "ask attention feed joined notice pause remove resume save sound stage swap";
const MOST_UNPLAYED_KINDS: usize = 20;

/// The input in a trace.
#[derive(Default)]
#[non_exhaustive]
pub struct Recording {
    /// In the order of their times. They leave nothing held.
    pub inputs: Vec<Timed>,
    /// In microseconds.
    pub duration: u64,
    /// What playing it needs, and the first line that does.
    pub grants: BTreeMap<Grant, u32>,
    /// The client area of the window that it was recorded in.
    pub window: Option<Rect>,
    /// Each kind of record in it that is no input, such as `exec` or a misspelt one, and its first line.
    unplayed: BTreeMap<String, u32>,
}

/// An input of a recording.
#[non_exhaustive]
pub struct Timed {
    /// In microseconds from the start.
    pub time: u64,
    /// The line of its record.
    pub line: u32,
    /// What is done.
    pub input: Input,
}

/// Whether a line is a record of a trace.
pub fn is_record(line: &str) -> bool {
    line.trim_start().starts_with('{')
        && serde_json::from_str(line).is_ok_and(|record: Value| record["op"].is_string())
}

impl Recording {
    /// Reads a trace. The error is at its first bad line in `file`.
    pub fn parse(file: &str, text: &str) -> Result<Self, Diagnostic> {
        let (mut recording, mut last_line) = (Self::default(), 0);
        for (number, line) in numbered_lines(text).filter(|(_, line)| !line.trim().is_empty()) {
            last_line = number;
            recording.add(number, line.trim()).map_err(|message| {
                Diagnostic::error(Location::new(file, number, 0), message)
                    .with_help("this must be a trace, as `clickhost record` writes it")
            })?;
        }
        let held = releases(recording.inputs.iter().map(|timed| &timed.input));
        recording.extend(last_line, held);
        Ok(recording)
    }

    /// A warning for each kind of record in `file` that playing passes over.
    pub fn warnings(&self, file: &str) -> impl Iterator<Item = Diagnostic> {
        self.unplayed.iter().map(move |(kind, line)| {
            Diagnostic::warning(
                Location::new(file, *line, 0),
                format!("only the mouse and keys are played, and no {kind} record"),
            )
        })
    }

    fn add(&mut self, number: u32, line: &str) -> Result<(), String> {
        if line.len() > LONGEST_RECORD {
            return Err("this record is longer than 1 MiB".into());
        }
        let record: Value = serde_json::from_str(line).map_err(|_| "this line is not JSON")?;
        let inputs = match field(&record, "op", Value::as_str)? {
            "start" => return self.start(&record),
            "end" => Vec::new(),
            "move" => vec![motion(&record)?],
            "scroll" => turns(&record)?,
            "text" => Input::typing(field(&record, "text", Value::as_str)?).collect(),
            "button" => vec![edge(&record, button(field(&record, "button", Value::as_str)?)?)?],
            "key" => match field(&record, "key", Value::as_str)? {
                key if is_key(key) => vec![edge(&record, Switch::Key(key.into()))?],
                other => return Err(format!("there is no key {}", quote(other))),
            },
            other => {
                if !PASSIVE.split(' ').any(|kind| kind == other)
                    && self.unplayed.len() < MOST_UNPLAYED_KINDS
                {
                    self.unplayed.entry(quote(other)).or_insert(number);
                }
                return Ok(());
            }
        };
        let time = (field(&record, "t", Value::as_f64)? * 1000.0) as u64;
        self.duration = self.duration.max(time);
        self.extend(number, inputs);
        Ok(())
    }

    fn extend(&mut self, line: u32, inputs: Vec<Input>) {
        for input in inputs {
            self.grants.entry(input.grant()).or_insert(line);
            self.inputs.push(Timed { time: self.duration, line, input });
        }
    }

    fn start(&mut self, record: &Value) -> Result<(), String> {
        if let Some(format) = optional(record, "format", Value::as_u64)?
            && format > NEWEST_FORMAT
        {
            return Err(format!(
                "the trace has format {format}, and this build reads up to {NEWEST_FORMAT}"
            ));
        }
        self.window = optional(record, "area", |area| {
            let [x, y, width, height] = numbers(area)?;
            Some(Rect { x, y, width: width.try_into().ok()?, height: height.try_into().ok()? })
        })?;
        Ok(())
    }
}

fn motion(record: &Value) -> Result<Input, String> {
    let is_near =
        |by: &[i32; 2]| by.iter().all(|part| (-FARTHEST_MOTION..=FARTHEST_MOTION).contains(part));
    Ok(match optional(record, "by", |by| numbers(by).filter(is_near))? {
        Some([dx, dy]) => Input::MoveBy(dx, dy),
        None => Input::Move(field(record, "x", number)?, field(record, "y", number)?),
    })
}

fn turns(record: &Value) -> Result<Vec<Input>, String> {
    let (down, right) =
        (field(record, "dy", number)?, optional(record, "dx", number)?.unwrap_or(0));
    if [down, right].iter().any(|notches| i64::from(*notches).abs() > MOST_NOTCHES) {
        return Err(format!("a scroll takes at most {MOST_NOTCHES} notches"));
    }
    let vertical = (down != 0 || right == 0).then_some(Input::Scroll(down));
    Ok(vertical.into_iter().chain((right != 0).then_some(Input::ScrollSideways(right))).collect())
}

fn button(name: &str) -> Result<Switch, String> {
    Ok(match name {
        "left" => Switch::LeftButton,
        "right" => Switch::RightButton,
        "middle" => Switch::MiddleButton,
        "back" => Switch::BackButton,
        "forward" => Switch::ForwardButton,
        other => return Err(format!("there is no button {}", quote(other))),
    })
}

fn edge(record: &Value, switch: Switch) -> Result<Input, String> {
    let is_down = field(record, "down", Value::as_bool)?;
    Ok(if is_down { Input::Press(switch) } else { Input::Release(switch) })
}

fn number(value: &Value) -> Option<i32> {
    value.as_i64()?.try_into().ok()
}

fn numbers<const N: usize>(value: &Value) -> Option<[i32; N]> {
    value.as_array()?.iter().map(number).collect::<Option<Vec<_>>>()?.try_into().ok()
}

fn field<'a, T>(
    record: &'a Value,
    name: &str,
    read: impl FnOnce(&'a Value) -> Option<T>,
) -> Result<T, String> {
    record.get(name).and_then(read).ok_or_else(|| format!("this record has no valid `{name}`"))
}

fn optional<'a, T>(
    record: &'a Value,
    name: &str,
    read: impl FnOnce(&'a Value) -> Option<T>,
) -> Result<Option<T>, String> {
    record.get(name).map(|_| field(record, name, read)).transpose()
}
