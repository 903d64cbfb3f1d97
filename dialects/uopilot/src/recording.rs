//! Macros, which are clickhost traces.

use std::collections::BTreeSet;

use clickhost_sdk::{Diagnostic, Grant, Location, is_key, numbered_lines, quote};
use serde_json::Value;

use crate::{
    input::{self, Input, MOST_NOTCHES, Switch},
    syntax::LONGEST_TEXT,
};

const NEWEST_FORMAT: u64 = 1;

#[derive(Default)]
pub struct Recording {
    /// Inputs with their times in microseconds. They leave nothing held.
    pub inputs: Vec<(u64, Input)>,
    pub duration: u64,
    pub grants: BTreeSet<Grant>,
}

impl Recording {
    pub fn parse(file: &str, text: &str) -> Result<Self, Diagnostic> {
        let mut recording = Self::default();
        for (number, line) in numbered_lines(text).filter(|(_, line)| !line.trim().is_empty()) {
            recording.add(line.trim()).map_err(|message| {
                Diagnostic::error(Location::new(file, number, 0), message)
                    .with_help("a macro is a trace, as `clickhost record` writes it")
            })?;
        }
        let releases = input::releases(recording.inputs.iter().map(|(_, input)| input));
        let end = recording.duration;
        recording.inputs.extend(releases.into_iter().map(|release| (end, release)));
        Ok(recording)
    }

    fn add(&mut self, line: &str) -> Result<(), String> {
        if line.len() > LONGEST_TEXT {
            return Err("this record is longer than 1 MiB".into());
        }
        let record: Value = serde_json::from_str(line).map_err(|_| "this line is not JSON")?;
        let coordinate = |name| field(&record, name, |value| i32::try_from(value.as_i64()?).ok());
        let toggle = |switch| {
            let down = field(&record, "down", Value::as_bool)?;
            Ok::<_, String>(vec![if down { Input::Press(switch) } else { Input::Release(switch) }])
        };
        let inputs = match field(&record, "op", Value::as_str)? {
            "start" => return check_format(&record),
            "end" => Vec::new(),
            "move" => vec![Input::Move(coordinate("x")?, coordinate("y")?)],
            "scroll" => match coordinate("dy")? {
                notches if i64::from(notches).abs() <= MOST_NOTCHES => vec![Input::Scroll(notches)],
                _ => return Err(format!("a scroll takes at most {MOST_NOTCHES} notches")),
            },
            "text" => Input::typing(field(&record, "text", Value::as_str)?).collect(),
            "button" => toggle(match field(&record, "button", Value::as_str)? {
                "left" => Switch::LeftButton,
                "right" => Switch::RightButton,
                "middle" => Switch::MiddleButton,
                other => return Err(format!("there is no button {}", quote(other))),
            })?,
            "key" => match field(&record, "key", Value::as_str)? {
                key if is_key(key) => toggle(Switch::Key(key.into()))?,
                other => return Err(format!("there is no key {}", quote(other))),
            },
            _ => return Ok(()),
        };
        let time = (field(&record, "t", Value::as_f64)? * 1000.0) as u64;
        self.duration = self.duration.max(time);
        let time = self.duration;
        self.grants.extend(inputs.first().map(Input::grant));
        self.inputs.extend(inputs.into_iter().map(|input| (time, input)));
        Ok(())
    }
}

fn field<'a, T>(
    record: &'a Value,
    name: &str,
    read: impl FnOnce(&'a Value) -> Option<T>,
) -> Result<T, String> {
    record.get(name).and_then(read).ok_or_else(|| format!("this record has no valid `{name}`"))
}

fn check_format(start: &Value) -> Result<(), String> {
    if start.get("format").is_none() {
        return Ok(());
    }
    match field(start, "format", Value::as_u64)? {
        ..=NEWEST_FORMAT => Ok(()),
        format => Err(format!(
            "the macro has format {format}, and this build reads up to {NEWEST_FORMAT}"
        )),
    }
}
