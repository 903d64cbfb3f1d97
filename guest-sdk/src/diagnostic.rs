//! Making diagnostics, and other conveniences on the interface's records.

use crate::{Diagnostic, FileError, Location, Script, Severity, quote, text::shorten};

// In bytes. With these, the fullest report is about half of what one call may carry.
const LONGEST_MESSAGE: usize = 500;
const LONGEST_FILE_NAME: usize = 256;

impl Location {
    /// A place in `file`, which is empty for the script itself. Column 0 is the whole line.
    pub fn new(file: &str, line: u32, column: u32) -> Self {
        Self { file: file.into(), line, column }
    }

    pub(crate) fn shortened(self) -> Self {
        Self { file: shorten(&self.file, LONGEST_FILE_NAME).into(), ..self }
    }
}

impl Diagnostic {
    /// Why the script cannot run or go on.
    pub fn error(at: Location, message: impl Into<String>) -> Self {
        Self { severity: Severity::Error, at, message: message.into(), help: String::new() }
    }

    /// Something that runs, but probably not as meant.
    pub fn warning(at: Location, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(at, message) }
    }

    /// Something worth knowing.
    pub fn note(at: Location, message: impl Into<String>) -> Self {
        Self { severity: Severity::Note, ..Self::error(at, message) }
    }

    /// A wrong setting or argument.
    pub fn usage(message: impl Into<String>) -> Self {
        Self { severity: Severity::Usage, ..Self::error(Location::new("", 0, 0), message) }
    }

    /// The warning for a comment line that was probably `meant` as a command.
    pub fn mistyped_command(at: Location, word: &str, meant: &str) -> Self {
        Self::warning(at, format!("{} is no command, so this line is a comment", quote(word)))
            .with_help(format!("did you mean `{meant}`?"))
    }

    pub(crate) fn shortened(self) -> Self {
        Self {
            severity: self.severity,
            at: self.at.shortened(),
            message: shorten(&self.message, LONGEST_MESSAGE).into(),
            help: shorten(&self.help, LONGEST_MESSAGE).into(),
        }
    }

    /// Adds the remedy.
    #[must_use]
    pub fn with_help(self, help: impl Into<String>) -> Self {
        Self { help: help.into(), ..self }
    }
}

impl Script {
    /// The last value that the user gave for a setting.
    pub fn setting(&self, key: &str) -> Option<&str> {
        self.settings.iter().rev().find(|(given, _)| given == key).map(|(_, value)| value.as_str())
    }
}

impl FileError {
    /// A sentence that names the file and the cause.
    pub fn message(&self) -> &str {
        let (Self::Missing(message) | Self::Unusable(message)) = self;
        message
    }
}
