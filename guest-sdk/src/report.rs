//! What compiling a script finds.

use std::collections::BTreeMap;

use crate::{Diagnostic, FileError, Findings, Location, Need, Script, Severity};

/// Enough to mend a script by, and few enough that a 16 MiB file of mistakes fits in memory.
const MOST_OF_A_KIND: usize = 1000;

/// Something that the user must allow.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Grant {
    /// Moving, clicking and scrolling.
    Mouse,
    /// Pixels, scans and screenshots.
    Screen,
    /// Reading beneath the root folder.
    Files,
    /// The script's private store.
    Storage,
    /// A window of its own, and sound.
    Stage,
    /// Keys and text.
    Keyboard,
    /// Other programs' windows.
    Windows,
    /// Starting exactly this program.
    Exec(String),
}

impl Grant {
    fn spelling(&self) -> String {
        match self {
            Self::Mouse => "mouse".into(),
            Self::Screen => "screen".into(),
            Self::Files => "files".into(),
            Self::Storage => "storage".into(),
            Self::Stage => "stage".into(),
            Self::Keyboard => "keyboard".into(),
            Self::Windows => "windows".into(),
            Self::Exec(program) => format!("exec={program}"),
        }
    }
}

/// Collects diagnostics and needed grants: the first thousand of each severity and of each grant.
#[derive(Debug, Default)]
pub struct Report {
    diagnostics: Vec<Diagnostic>,
    counts: [usize; 4],
    needs: BTreeMap<Grant, Vec<Location>>,
}

impl Report {
    /// Adds a diagnostic.
    pub fn push(&mut self, diagnostic: Diagnostic) {
        if !self.is_full(diagnostic.severity) {
            self.counts[diagnostic.severity as usize] += 1;
            self.diagnostics.push(diagnostic);
        }
    }

    /// Whether more of this severity would be dropped, so that costly suggestions can be skipped.
    pub fn is_full(&self, severity: Severity) -> bool {
        self.counts[severity as usize] >= MOST_OF_A_KIND
    }

    /// Notes that a line needs a grant.
    pub fn need(&mut self, grant: Grant, at: Location) {
        let places = self.needs.entry(grant).or_default();
        if places.len() < MOST_OF_A_KIND && places.last() != Some(&at) {
            places.push(at);
        }
    }

    /// Whether the script cannot run.
    pub fn has_errors(&self) -> bool {
        self.first_error().is_some()
    }

    /// The first reason why the script cannot run.
    pub fn first_error(&self) -> Option<&Diagnostic> {
        self.diagnostics
            .iter()
            .find(|found| matches!(found.severity, Severity::Error | Severity::Usage))
    }

    /// Everything found, with the diagnostics in the order of the text.
    pub fn into_findings(mut self) -> Findings {
        self.diagnostics.sort_by(|a, b| {
            (&a.at.file, a.at.line, a.at.column).cmp(&(&b.at.file, b.at.line, b.at.column))
        });
        let needs = self.needs.into_iter().flat_map(|(grant, places)| {
            places.into_iter().map(move |at| Need { grant: grant.spelling(), at })
        });
        Findings { diagnostics: self.diagnostics, needs: needs.collect() }
    }
}

impl Location {
    /// A place in `file`, which is empty for the script itself. Column 0 is the whole line.
    pub fn new(file: &str, line: u32, column: u32) -> Self {
        Self { file: file.into(), line, column }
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
