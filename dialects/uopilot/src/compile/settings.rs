//! What `--set` changes.

use std::collections::BTreeMap;

use clickhost_sdk::{Diagnostic, Report, Script};

use crate::{
    color::RangeKind,
    program::{Program, SCRIPT_COUNT},
    version::Version,
};

const DEFAULT_LINE_DELAY_MS: u32 = 100;

/// Applies the plain settings, and gives the files of the numbered scripts.
pub fn apply<'a>(
    script: &'a Script,
    program: &mut Program,
    report: &mut Report,
) -> BTreeMap<usize, &'a str> {
    let mut line_delay = DEFAULT_LINE_DELAY_MS;
    let mut files = BTreeMap::new();
    for (key, value) in &script.settings {
        let number = key.strip_prefix("script.").and_then(|number| number.parse().ok());
        let mut refuse = |rule| report.push(Diagnostic::usage(format!("{key}={value}: {rule}")));
        match (key.as_str(), value.as_str(), number) {
            ("linedelay", ..) => match value.parse() {
                Ok(milliseconds) => line_delay = milliseconds,
                Err(_) => refuse("the delay is a whole number of milliseconds"),
            },
            ("version", "1", _) => program.version = Some(Version::One),
            ("version", "2", _) => program.version = Some(Version::Two),
            ("version", ..) => refuse("the choices are `1`, for 1.07, and `2`"),
            ("color-range", "number", _) => program.color_range = Some(RangeKind::Number),
            ("color-range", "channels", _) => program.color_range = Some(RangeKind::Channels),
            ("color-range", ..) => refuse("the choices are `number` and `channels`"),
            (_, "", Some(_)) => refuse("the file's name is missing"),
            (_, file, Some(number @ 1..SCRIPT_COUNT)) => _ = files.insert(number, file),
            _ => refuse("further scripts are numbered from 1 to 99"),
        }
    }
    program.line_delay = u64::from(line_delay) * 1000;
    files
}
