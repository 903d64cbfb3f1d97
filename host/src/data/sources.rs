//! Messages that name a place in a script and quote its line.

use std::{collections::HashMap, sync::Arc};

use unicode_width::UnicodeWidthStr;

use crate::{
    bindings::{Diagnostic, Location, Severity},
    data::{files::Files, script::Script},
    failure::{Failure, Status},
    text::printable,
};

/// How many characters of a long line are quoted on each side of the column.
const CONTEXT: usize = 70;

/// Terminal colours, where they are wanted.
#[derive(Clone, Copy, Default)]
pub struct Paint(pub bool);

impl Paint {
    pub fn with(self, style: &str, text: &str) -> String {
        if self.0 { format!("\x1b[{style}m{text}\x1b[0m") } else { text.into() }
    }

    fn label(self, label: &str) -> String {
        let style = match label {
            "error" | "refused" | "limit" => "1;31",
            "warning" | "stopped" | "asks" => "1;35",
            _ => "1;32",
        };
        self.with(style, label)
    }

    fn message(self, place: &str, label: &str, message: &str, quote: &str, help: &str) -> String {
        let mut text = format!(
            "{}: {}: {}\n{quote}",
            self.with("1", place),
            self.label(label),
            printable::line(message)
        );
        if !help.is_empty() {
            text += &format!("  {}: {}\n", self.label("help"), printable::line(help));
        }
        text
    }

    /// A remark that is about no line of a script.
    pub fn remark(self, label: &str, message: &str) -> String {
        self.message("clickhost", label, message, "", "")
    }

    pub fn failure(self, failure: &Failure) -> String {
        self.message("clickhost", failure_label(failure), &failure.message, "", &failure.help)
    }
}

/// The script and the files that its plugin has read.
#[derive(Clone)]
pub struct Sources {
    pub script: Arc<Script>,
    pub files: Arc<Files>,
}

/// Finds quoted lines without counting from the top of the file for each.
pub struct Quoter<'a> {
    sources: &'a Sources,
    paint: Paint,
    line_starts: HashMap<String, Vec<usize>>,
}

impl Sources {
    pub fn file_name(&self, file: &str) -> String {
        let path = if file.is_empty() { self.script.path.clone() } else { self.files.shown(file) };
        path.display().to_string()
    }

    /// `FILE:LINE:COLUMN`, less what is not known.
    pub fn place(&self, at: &Location) -> String {
        let numbers = [at.line, at.column]
            .into_iter()
            .take_while(|number| *number > 0)
            .map(|number| format!(":{number}"));
        printable::line(&self.file_name(&at.file)) + &numbers.collect::<String>()
    }

    pub fn quoter(&self, paint: Paint) -> Quoter<'_> {
        Quoter { sources: self, paint, line_starts: HashMap::new() }
    }
}

impl Quoter<'_> {
    pub fn diagnostic(&mut self, found: &Diagnostic) -> String {
        self.render(&found.at, severity_label(found.severity), &found.message, &found.help)
    }

    pub fn failure(&mut self, failure: &Failure) -> String {
        self.failure_as(failure_label(failure), failure)
    }

    pub fn failure_as(&mut self, label: &str, failure: &Failure) -> String {
        match &failure.at {
            Some(at) => self.render(at, label, &failure.message, &failure.help),
            None => self.paint.failure(failure),
        }
    }

    /// The text of a line, as it is in the file.
    pub fn line(&mut self, at: &Location) -> Option<String> {
        let other = if at.file.is_empty() {
            None
        } else {
            Some(self.sources.files.text_already_read(&at.file)?)
        };
        let text = other.as_deref().unwrap_or(&self.sources.script.text);
        let starts = self.line_starts.entry(at.file.clone()).or_insert_with(|| {
            std::iter::once(0).chain(text.match_indices('\n').map(|(end, _)| end + 1)).collect()
        });
        let index = (at.line as usize).checked_sub(1)?;
        let line = &text[*starts.get(index)?..*starts.get(index + 1)? - 1];
        Some(printable::shorten(line, 2000).into_owned())
    }

    fn render(&mut self, at: &Location, label: &str, message: &str, help: &str) -> String {
        let quote = self.line(at).map(|line| self.quote(at, &line)).unwrap_or_default();
        self.paint.message(&self.sources.place(at), label, message, &quote, help)
    }

    fn quote(&self, at: &Location, line: &str) -> String {
        let characters: Vec<char> = line.trim_end().chars().collect();
        let column = (at.column as usize).saturating_sub(1).min(characters.len());
        let shown = |part: &[char]| printable::line(&String::from_iter(part).replace('\t', "    "));
        let (start, end) =
            (column.saturating_sub(CONTEXT), characters.len().min(column.max(CONTEXT) + CONTEXT));
        let before =
            format!("{}{}", if start > 0 { "…" } else { "" }, shown(&characters[start..column]));
        let after = format!(
            "{}{}",
            shown(&characters[column..end]),
            if end < characters.len() { "…" } else { "" }
        );
        let gutter = |number: &str| self.paint.with("2", &format!("{number:>6} |"));
        let mut quote = format!("{} {before}{after}\n", gutter(&at.line.to_string()));
        if at.column > 0 {
            let word = after.split(char::is_whitespace).next().unwrap_or_default();
            let carets = self.paint.with("1", &"^".repeat(word.width().max(1)));
            quote += &format!("{} {}{carets}\n", gutter(""), " ".repeat(before.width()));
        }
        quote
    }
}

pub fn severity_label(severity: Severity) -> &'static str {
    match severity {
        Severity::Error | Severity::Usage => "error",
        Severity::Warning => "warning",
        Severity::Note => "note",
    }
}

fn failure_label(failure: &Failure) -> &'static str {
    match failure.status {
        _ if failure.is_still_running => "still running",
        Status::Refused => "refused",
        Status::Limit => "limit",
        Status::Stopped | Status::Terminated => "stopped",
        _ => "error",
    }
}
