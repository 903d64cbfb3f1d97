//! The UOPilot dialect on the fake host, where every run is also checked against a swapped one.

mod arrays;
mod checking;
mod conditions;
mod dates;
mod dialogs;
mod files;
mod flow;
mod images;
mod input;
mod keyboard;
mod limits;
mod mathematics;
mod mouse;
mod outside;
mod parallel;
mod properties;
mod refusals;
mod screen;
mod scribe;
mod scripts;
mod snapshots;
mod text;
mod variables;
mod versions;
mod windows;

use clickhost_sdk::{
    Rect, Severity,
    testing::{Happening, Run, Trial},
};
use clickhost_uopilot::UoPilot;

/// A script that runs once with no delay between its lines.
fn once(text: &str) -> Trial {
    Trial::new(&format!("{text}\nend_script\n")).setting("linedelay", "0")
}

/// The same, read as 2.x whatever its lines are.
fn second(text: &str) -> Trial {
    once(text).setting("version", "2")
}

#[track_caller]
fn finish(trial: Trial) -> Run {
    let run = trial.run::<UoPilot>();
    assert_eq!(run.status, 0, "{:?}", run.diagnostics);
    run
}

/// The lines that a script logs, joined by `|`.
#[track_caller]
fn logged_by(trial: Trial) -> String {
    finish(trial).output.lines().collect::<Vec<_>>().join("|")
}

#[track_caller]
fn logged(text: &str) -> String {
    logged_by(once(text))
}

/// A script's actions, joined by `|`.
#[track_caller]
fn done(text: &str) -> String {
    finish(once(text)).events.join("|")
}

/// Asserts what each text is replaced by, after some lines have run.
#[track_caller]
fn replaced(setup: &str, cases: &[(&str, &str)]) {
    for (text, value) in cases {
        assert_eq!(logged(&format!("{setup}\nlog <{text}>")), format!("<{value}>"), "{text}");
    }
}

/// What checking finds of one severity, each as `LINE:COLUMN MESSAGE / HELP`.
fn found_in(trial: Trial, severity: Severity) -> Vec<String> {
    let diagnostics = trial.check::<UoPilot>().diagnostics.into_iter();
    let wanted = diagnostics.filter(|found| found.severity == severity);
    wanted
        .map(|found| {
            format!("{}:{} {} / {}", found.at.line, found.at.column, found.message, found.help)
        })
        .collect()
}

fn found(text: &str, severity: Severity) -> Vec<String> {
    found_in(once(text), severity)
}

/// The grants that a script needs, joined by `|`.
fn needed(text: &str) -> String {
    let mut grants =
        Vec::from_iter(once(text).check::<UoPilot>().needs.into_iter().map(|need| need.grant));
    grants.dedup();
    grants.join("|")
}

/// The last diagnostic of a script that fails, as `LINE: MESSAGE`.
#[track_caller]
fn failure_of(trial: Trial) -> String {
    let run = trial.run::<UoPilot>();
    assert_eq!(run.status, 1, "{run:?}");
    let last = run.diagnostics.iter().rfind(|found| found.severity == Severity::Error).unwrap();
    format!("{}: {}", last.at.line, last.message)
}

#[track_caller]
fn failure(text: &str) -> String {
    failure_of(once(text))
}

fn feed(name: &str, value: &str) -> Happening {
    Happening::Feed(name.into(), value.into())
}

fn rect(x: i32, y: i32, width: u32, height: u32) -> Rect {
    Rect { x, y, width, height }
}
