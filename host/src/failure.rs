//! Why something did not work, and the exit status that says so.

use std::{fmt, path::Path};

use crate::{
    bindings::{Diagnostic, Location},
    text::printable,
};

pub(crate) type Result<T, E = Failure> = std::result::Result<T, E>;

/// How a run ended. The values are the command's exit statuses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// The script ended.
    Finished = 0,
    /// The script has an error or gave up.
    ScriptError = 1,
    /// An option is wrong, or a file that the user named cannot be used.
    Usage = 2,
    /// A grant or the confinement refused something.
    Refused = 3,
    /// A limit was reached.
    Limit = 4,
    /// The plugin is invalid or faulted.
    PluginFault = 5,
    /// There is no usable desktop.
    NoDesktop = 6,
    /// The user stopped the run.
    Stopped = 130,
    /// The system asked clickhost to end.
    Terminated = 143,
}

impl Status {
    /// The exit status.
    pub fn code(self) -> u8 {
        self as u8
    }

    pub(crate) fn because(self, message: impl Into<String>) -> Failure {
        Failure {
            status: self,
            message: message.into(),
            help: String::new(),
            at: None,
            is_still_running: false,
        }
    }

    pub(crate) fn is_stop(self) -> bool {
        matches!(self, Self::Stopped | Self::Terminated)
    }
}

/// Why a run could not start or go on.
///
/// The fields may hold a script's or a plugin's text as it came. `Display` makes it safe for a terminal.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Failure {
    /// The kind of failure.
    pub status: Status,
    /// The cause.
    pub message: String,
    /// The remedy, or empty.
    pub help: String,
    /// Where the script was.
    pub at: Option<Location>,
    /// A dry run has to end somewhere, and that is no fault of a script that loops.
    pub(crate) is_still_running: bool,
}

impl Failure {
    pub(crate) fn unreadable(path: &Path, cause: impl fmt::Display) -> Self {
        Status::Usage.because(format!("cannot read {}: {}", path.display(), plain(cause)))
    }

    pub(crate) fn unwritable(path: &Path, cause: impl fmt::Display) -> Self {
        Status::Usage.because(format!("cannot write {}: {}", path.display(), plain(cause)))
    }

    pub(crate) fn lost_desktop() -> Self {
        Status::NoDesktop.because("the connection to the desktop was lost")
    }

    pub(crate) fn from_diagnostic(status: Status, found: Diagnostic) -> Self {
        Self {
            status,
            message: found.message,
            help: found.help,
            at: Some(found.at),
            is_still_running: false,
        }
    }

    pub(crate) fn still_running(self) -> Self {
        Self { is_still_running: true, ..self }
    }

    pub(crate) fn with_help(self, help: impl Into<String>) -> Self {
        Self { help: help.into(), ..self }
    }

    pub(crate) fn at(self, location: Location) -> Self {
        Self { at: self.at.or(Some(location)), ..self }
    }
}

/// A cause without the error number that the standard library appends.
pub(crate) fn plain(cause: impl fmt::Display) -> String {
    let text = cause.to_string();
    text.split(" (os error").next().unwrap_or_default().to_owned()
}

impl fmt::Display for Failure {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&printable::line(&self.message))
    }
}

impl std::error::Error for Failure {}
