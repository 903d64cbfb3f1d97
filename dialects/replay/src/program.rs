//! A recording, and how it is to be played.

use std::ops::RangeInclusive;

use clickhost_sdk::{Diagnostic, Location, Report, Script, playback::Recording, quote};

pub const SPEED: &str = "speed";
pub const REPEAT: &str = "repeat";
const SPEEDS: RangeInclusive<f64> = 0.01..=1000.0;

/// A recording and its settings.
pub struct Program {
    pub(crate) recording: Recording,
    speed: f64,
    /// `None` is for ever.
    pub(crate) passes: Option<u64>,
}

impl Program {
    /// When something that was recorded at `time` is due, from the start of its pass.
    pub(crate) fn due(&self, time: u64) -> u64 {
        (time as f64 / self.speed) as u64
    }
}

pub fn compile(script: &Script, report: &mut Report) -> Program {
    let at = |line: &u32| Location::new("", *line, 0);
    let parsed = Recording::parse("", &script.text);
    if parsed.as_ref().is_ok_and(|recording| recording.inputs.is_empty()) {
        report.push(Diagnostic::warning(at(&0), "there is no input in this trace to play"));
    }
    let recording = parsed.map_err(|error| report.push(error)).unwrap_or_default();
    recording.grants.iter().for_each(|(grant, line)| report.need(grant.clone(), at(line)));
    recording.warnings("").for_each(|warning| report.push(warning));
    let speed = setting(script, report, SPEED, "a number from 0.01 to 1000", |text| {
        text.parse().ok().filter(|speed| SPEEDS.contains(speed))
    });
    let passes =
        setting(script, report, REPEAT, "a count from 1, or `forever`", |text| match text {
            "forever" => Some(None),
            count => count.parse().ok().filter(|count| *count > 0).map(Some),
        });
    Program { recording, speed: speed.unwrap_or(1.0), passes: passes.unwrap_or(Some(1)) }
}

fn setting<T>(
    script: &Script,
    report: &mut Report,
    key: &str,
    form: &str,
    read: impl FnOnce(&str) -> Option<T>,
) -> Option<T> {
    let text = script.setting(key)?;
    let value = read(text);
    if value.is_none() {
        report.push(Diagnostic::usage(format!("{key} is {form}, not {}", quote(text))));
    }
    value
}
