//! The user's running commands, as `clickhost stop` finds them. Each is a doorbell whose name
//! describes it, so joining the list costs a few system calls.

use std::{fmt, fs, path::PathBuf, process};

use super::{signals::Signals, terminal};
use crate::{
    failure::{Failure, Result, Status},
    os::{self, Doorbell},
};

const FOLDER: &str = "runs";
/// In characters. It keeps the doorbell's name within what a file system allows.
const LONGEST_LABEL: usize = 40;

pub struct Run {
    pub doorbell: PathBuf,
    process: u32,
    /// Empty on the user's own.
    desktop: String,
    /// The script's file name, or the command.
    label: String,
}

/// Lets `clickhost stop` end this process, for as long as the result is kept.
pub fn enlist(label: &str, desktop: Option<&str>, signals: &Signals) -> Result<Doorbell> {
    let (folder, signals) = (os::runtime_folder(FOLDER)?, signals.clone());
    let (process, unique) = (process::id(), getrandom::u64().unwrap_or_default());
    let name = format!("{process}@{unique:x}@{}@{}@", desktop.unwrap_or_default(), shorten(label));
    let stop = move || signals.end(Status::Stopped.because("the user ran `clickhost stop`"));
    Doorbell::install(&folder, &name, stop).map_err(|error| Failure::unwritable(&folder, error))
}

pub fn warn_unlisted(cause: &Failure) {
    let remedy = if cause.help.is_empty() { String::new() } else { format!("; {}", cause.help) };
    terminal::remark(
        "warning",
        &format!("`clickhost stop` will not reach this run: {cause}{remedy}"),
    );
}

pub fn list() -> Result<Vec<Run>> {
    let folder = os::runtime_folder(FOLDER)?;
    let entries = fs::read_dir(&folder).map_err(|error| Failure::unreadable(&folder, error))?;
    let runs = entries.flatten().filter_map(|entry| Run::at(entry.path()));
    let mut runs = Vec::from_iter(runs.filter(|run| Doorbell::is_answered(&run.doorbell)));
    runs.sort_by_key(|run| run.process);
    Ok(runs)
}

impl Run {
    fn at(doorbell: PathBuf) -> Option<Self> {
        let mut parts = doorbell.file_name()?.to_str()?.strip_suffix('@')?.splitn(4, '@');
        let process = parts.next()?.parse().ok()?;
        let (desktop, label) = (parts.nth(1)?.into(), parts.next()?.into());
        Some(Self { process, desktop, label, doorbell })
    }

    pub fn answers_to(&self, name: &str) -> bool {
        self.desktop == name || self.label == shorten(name)
    }
}

impl fmt::Display for Run {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { process, desktop, label, .. } = self;
        let on = if desktop.is_empty() { "" } else { " on " };
        write!(formatter, "{label}{on}{desktop} (process {process})")
    }
}

/// Of a path, only the last part counts.
fn shorten(label: &str) -> String {
    let name = label.rsplit(std::path::is_separator).next().unwrap_or_default();
    name.chars().take(LONGEST_LABEL).collect()
}
