//! `clickhost check`.

use std::path::Path;

use serde_json::{Value, json};

use super::{
    args::{Check, Reading},
    reading, terminal,
};
use crate::{
    bindings::{Location, Severity},
    data::sources::severity_label,
    failure::{Result, Status},
    os::shell_word,
    plugin::Runtime,
    session::Checked,
    text::printable::{self, count},
};

const JSON_FORMAT: u32 = 1;
const MOST_PLACES: usize = 8;

struct Report {
    checked: Checked,
    detected: bool,
    status: Status,
    /// `None` for a script that cannot run, unless a wider root may mend it.
    command: Option<String>,
}

/// The status is that of the first script that could not run.
pub fn check(arguments: &Check) -> Result<Status> {
    let runtime = reading::runtime()?;
    let mut worst = Status::Finished;
    for (index, path) in arguments.scripts.iter().enumerate() {
        let report = Report::new(&runtime, &arguments.reading, path);
        let status = report.as_ref().map_or_else(|failure| failure.status, |report| report.status);
        if arguments.json {
            let mut object = report
                .map_or_else(|failure| json!({ "error": failure.message }), |report| report.json());
            object["format"] = JSON_FORMAT.into();
            object["script"] = path.to_string_lossy().into();
            object["status"] = status.code().into();
            terminal::print(&printable::json(&format!("{object}\n")));
        } else {
            terminal::print(if index > 0 { "\n" } else { "" });
            report.map_or_else(
                |failure| terminal::say(&terminal::stderr_paint().failure(&failure)),
                |report| report.show(),
            );
        }
        worst = if worst == Status::Finished { status } else { worst };
    }
    Ok(worst)
}

impl Report {
    fn new(runtime: &Runtime, reading: &Reading, path: &Path) -> Result<Self> {
        let script = reading.open(path)?;
        let choice = reading.choose(runtime, &script)?;
        let checked = Checked::new(&choice.plugin, script, &reading.options())?;
        let status = checked.verdict().map_or_else(|failure| failure.status, |()| Status::Finished);
        let command = (status == Status::Finished || checked.wider_root.is_some())
            .then(|| command(reading, choice.detected.as_ref(), &checked, path));
        Ok(Self { checked, detected: choice.detected.is_some(), status, command })
    }

    /// The findings go to standard error, as they do in a run, and the report to standard output.
    fn show(&self) {
        let (sources, paint) = (&self.checked.sources, terminal::stdout_paint());
        sources.files.guess_notes().iter().for_each(|note| terminal::remark("note", note));
        let mut quoter = sources.quoter(terminal::stderr_paint());
        self.checked
            .diagnostics()
            .iter()
            .for_each(|found| terminal::say(&quoter.diagnostic(found)));
        if let Some(refusal) = self.checked.unreported_refusal() {
            terminal::say(&quoter.failure(refusal));
        }
        if let Some(root) = &self.checked.wider_root {
            terminal::remark("note", &root.note());
        }
        let counted = |label: &str| {
            count(
                self.checked
                    .diagnostics()
                    .iter()
                    .filter(|found| severity_label(found.severity) == label)
                    .count() as u64,
                label,
            )
        };
        let mut rows = vec![(
            "dialect",
            format!(
                "{}{}",
                self.checked.description().name,
                if self.detected { ", detected" } else { "" }
            ),
        )];
        rows.extend(
            sources
                .script
                .guessed_encoding
                .map(|encoding| ("encoding", format!("{}, detected", encoding.name()))),
        );
        rows.push((
            "found",
            format!(
                "{}, {}",
                counted(severity_label(Severity::Error)),
                counted(severity_label(Severity::Warning))
            ),
        ));
        for (grant, places) in self.checked.needs() {
            let flag = if grant.is_default() { "on by default".into() } else { grant.flag() };
            rows.push(("needs", format!("{grant} ({flag}): {}", self.places(places))));
        }
        rows.extend(self.checked.needs().is_empty().then(|| ("needs", "no grant".into())));
        rows.extend(self.command.clone().map(|command| ("run it", command)));
        terminal::print(&format!(
            "{}\n",
            paint.with("1", &printable::line(&sources.file_name("")))
        ));
        rows.iter().for_each(|(label, text)| {
            terminal::print(&format!(
                "  {} {}\n",
                paint.with("2", &format!("{label:<8}")),
                printable::line(text)
            ))
        });
    }

    fn places(&self, places: &[Location]) -> String {
        let mut lines: Vec<(&str, u32)> =
            places.iter().filter(|at| at.line > 0).map(|at| (at.file.as_str(), at.line)).collect();
        if lines.is_empty() {
            return "the whole script".into();
        }
        lines.sort_unstable();
        lines.dedup();
        let in_file = |same_file: &[(&str, u32)]| {
            let numbers: Vec<String> =
                same_file.iter().take(MOST_PLACES).map(|(_, line)| line.to_string()).collect();
            let more = if same_file.len() > MOST_PLACES { " and more" } else { "" };
            let file = if same_file[0].0.is_empty() {
                String::new()
            } else {
                self.checked.sources.file_name(same_file[0].0) + " "
            };
            format!(
                "{file}line{} {}{more}",
                if numbers.len() == 1 { "" } else { "s" },
                numbers.join(", ")
            )
        };
        lines.chunk_by(|a, b| a.0 == b.0).map(in_file).collect::<Vec<_>>().join("; ")
    }

    fn json(&self) -> Value {
        let sources = &self.checked.sources;
        let mut quoter = sources.quoter(Default::default());
        let place = |at: &Location| json!({ "file": sources.file_name(&at.file), "line": at.line, "column": at.column });
        let diagnostics = self.checked.diagnostics().iter().map(|found| {
            let mut object = place(&found.at);
            object["severity"] = severity_label(found.severity).into();
            object["message"] = found.message.as_str().into();
            object["help"] = Some(found.help.as_str()).filter(|help| !help.is_empty()).into();
            object["source"] = quoter.line(&found.at).into();
            object
        });
        let needs = self.checked.needs().iter().map(|(grant, places)| {
            json!({ "grant": grant.to_string(), "default": grant.is_default(), "places": places.iter().map(place).collect::<Value>() })
        });
        json!({
            "dialect": self.checked.description().name,
            "detected": self.detected,
            "diagnostics": diagnostics.collect::<Value>(),
            "needs": needs.collect::<Value>(),
            "command": self.command,
            "error": self.checked.verdict().err().map(|failure| failure.message),
        })
    }
}

fn command(reading: &Reading, detected: Option<&String>, checked: &Checked, path: &Path) -> String {
    let text = |path: &Path| path.display().to_string();
    let grants: Vec<String> = checked
        .needs()
        .keys()
        .filter(|grant| !grant.is_default())
        .map(ToString::to_string)
        .collect();
    let root = checked.wider_root.as_ref().map(|root| &root.folder).or(reading.root.as_ref());
    let flags = [
        ("--plugin", reading.plugin.as_deref().map(text)),
        ("--dialect", reading.dialect.as_ref().or(detected).cloned()),
        ("--root", root.map(|root| text(root))),
        ("--encoding", reading.encoding.clone()),
        (
            "--max-memory",
            (reading.max_memory != crate::policy::limits::Limits::default().memory)
                .then(|| reading.max_memory.to_string()),
        ),
        ("--allow", (!grants.is_empty()).then(|| grants.join(","))),
    ];
    let settings = reading.set.iter().map(|(key, value)| ("--set", Some(format!("{key}={value}"))));
    let flags = flags
        .into_iter()
        .chain(settings)
        .filter_map(|(flag, value)| Some(format!("{flag} {} ", shell_word(&value?))));
    format!(
        "clickhost run {}{}{}",
        flags.collect::<String>(),
        if text(path).starts_with('-') { "-- " } else { "" },
        shell_word(&text(path))
    )
}
