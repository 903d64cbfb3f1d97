//! What compiling a script finds.

use std::{cell::Cell, collections::BTreeMap};

use crate::{Diagnostic, Findings, Location, Need, Severity, did_you_mean};

/// Enough to mend a script by, and few enough that a 16 MiB file of mistakes fits in memory.
const MOST_OF_A_KIND: usize = 1000;
const MOST_PROGRAMS: usize = 100;
/// In bytes.
const LONGEST_PROGRAM: usize = 1024;
/// Each compares a word with up to a thousand others.
const MOST_SUGGESTIONS: usize = 100;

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
    clipboard_places: Vec<Location>,
    programs: usize,
    program_places: usize,
    suggestions: Cell<usize>,
}

impl Report {
    /// Adds a diagnostic, shortening its texts if they are very long.
    pub fn push(&mut self, diagnostic: Diagnostic) {
        if !self.is_full(diagnostic.severity) {
            self.counts[diagnostic.severity as usize] += 1;
            self.diagnostics.push(diagnostic.shortened());
        }
    }

    /// Whether more of this severity would be dropped, so that costly suggestions can be skipped.
    pub fn is_full(&self, severity: Severity) -> bool {
        self.counts[severity as usize] >= MOST_OF_A_KIND
    }

    /// [`did_you_mean`] for a script's own names, which can be many. Only the first hundred calls help.
    pub fn suggest<'a>(&self, word: &str, names: impl IntoIterator<Item = &'a str>) -> String {
        let made = self.suggestions.replace(self.suggestions.get() + 1);
        if made < MOST_SUGGESTIONS { did_you_mean(word, names) } else { String::new() }
    }

    /// Notes that a line needs a grant. More than a hundred different programs are an error.
    pub fn need(&mut self, grant: Grant, at: Location) {
        if let Grant::Exec(program) = &grant {
            if !self.needs.contains_key(&grant) {
                if let Err(message) = self.admit(program) {
                    return self.push(Diagnostic::error(at, message));
                }
            } else if self.program_places >= MOST_OF_A_KIND {
                return;
            }
            self.program_places += 1;
        }
        add_place(self.needs.entry(grant).or_default(), at);
    }

    /// Notes that a line needs the `clipboard` grant.
    pub fn need_clipboard(&mut self, at: Location) {
        // Dialects match on `Grant`, so it cannot gain a variant.
        add_place(&mut self.clipboard_places, at);
    }

    fn admit(&mut self, program: &str) -> Result<(), String> {
        if program.len() > LONGEST_PROGRAM {
            return Err(format!("a program's name may have at most {LONGEST_PROGRAM} bytes"));
        }
        if self.programs == MOST_PROGRAMS {
            return Err(format!("a script can name at most {MOST_PROGRAMS} programs"));
        }
        self.programs += 1;
        Ok(())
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
        let clipboard =
            self.clipboard_places.into_iter().map(|at| Need { grant: "clipboard".into(), at });
        Findings { diagnostics: self.diagnostics, needs: needs.chain(clipboard).collect() }
    }
}

fn add_place(places: &mut Vec<Location>, at: Location) {
    if places.len() < MOST_OF_A_KIND && places.last() != Some(&at) {
        places.push(at.shortened());
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn at(line: u32) -> Location {
        Location::new("", line, 0)
    }

    #[test]
    fn long_messages_keep_their_ends() {
        let mut report = Report::default();
        let message = format!("`{}` is no key", "x".repeat(1 << 20));
        report.push(Diagnostic::error(at(1), &message).with_help(&message));
        let Diagnostic { message, help, .. } = report.first_error().unwrap();
        assert!(message.len() <= 500 && message.ends_with("x` is no key") && help == message);
    }

    #[test]
    fn every_program_is_listed_or_an_error() {
        let mut report = Report::default();
        for line in 0..5000 {
            report.need(Grant::Exec(format!("tool{}", line / 50)), at(line));
        }
        assert!(!report.has_errors());
        report.need(Grant::Exec("one more".into()), at(5000));
        assert_eq!(report.first_error().unwrap().at.line, 5000);
        let needs = report.into_findings().needs;
        assert!(needs.len() < 1100 && needs.iter().any(|need| need.grant == "exec=tool99"));

        let mut report = Report::default();
        report.need(Grant::Exec("x".repeat(LONGEST_PROGRAM + 1)), at(1));
        assert!(report.has_errors());
    }

    #[test]
    fn the_clipboard_is_needed_once_a_line() {
        let mut report = Report::default();
        [1, 1, 2].into_iter().for_each(|line| report.need_clipboard(at(line)));
        let need = |line| Need { grant: "clipboard".into(), at: at(line) };
        assert_eq!(report.into_findings().needs, [need(1), need(2)]);
    }

    #[test]
    fn suggestions_run_out() {
        let report = Report::default();
        let helps = (0..200).map(|_| report.suggest("mvoe", ["move"]));
        assert_eq!(helps.filter(|help| !help.is_empty()).count(), MOST_SUGGESTIONS);
    }
}
