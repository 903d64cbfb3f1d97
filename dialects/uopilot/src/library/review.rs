//! One use of an entry, as its own check sees it before the script runs.

use clickhost_sdk::{Diagnostic, Location, Report};

use super::{Need, Role, table};
use crate::{
    reference::Reference,
    syntax::{Kind, Lexer, literal},
    version::Version,
};

pub struct Review<'a> {
    pub name: &'static str,
    /// The text for each parameter.
    pub parts: &'a [&'a str],
    pub version: Version,
    /// Where the arguments start.
    pub at: Location,
    pub report: &'a mut Report,
    /// What this use needs beyond what all do.
    pub needs: Vec<Need>,
    /// Each with the index of the part that it comes from.
    pub references: Vec<(Reference, usize)>,
}

impl<'a> Review<'a> {
    pub fn new(
        name: &'static str,
        parts: &'a [&'a str],
        version: Version,
        at: Location,
        report: &'a mut Report,
    ) -> Self {
        Self { name, parts, version, at, report, needs: Vec::new(), references: Vec::new() }
    }

    pub fn error(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(self.at.clone(), message)
    }

    pub fn warn(&mut self, message: impl Into<String>, help: &str) {
        self.report.push(Diagnostic::warning(self.at.clone(), message).with_help(help));
    }

    pub fn note(&mut self, message: &str) {
        self.report.push(Diagnostic::note(self.at.clone(), message));
    }

    /// A name or a key without its quotes, if it is the same whenever the line runs.
    pub fn literal(&self, text: &str) -> Option<String> {
        fixed_text(text, self.version)
    }
}

pub fn fixed_text(text: &str, version: Version) -> Option<String> {
    let is_computed = |word: &str| {
        table::value(word).is_some_and(|entry| {
            entry.since <= version
                && (!entry.is_english || (entry.role == Role::Function && text.contains('(')))
        })
    };
    let mut words = Lexer::new(text).filter(|token| token.kind == Kind::Word);
    literal(text).filter(|_| version == Version::One || !words.any(|word| is_computed(word.text)))
}
