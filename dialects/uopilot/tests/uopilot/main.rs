//! The UOPilot dialect on the fake host, where every run is also checked against a swapped one.

mod checking;
mod conditions;
mod flow;
mod input;
mod limits;
mod outside;
mod parallel;
mod properties;
mod screen;
mod variables;

use clickhost_sdk::{
    Rect,
    testing::{Happening, Run, Trial},
};
use clickhost_uopilot::UoPilot;

/// A script that runs once with no delay between its lines.
fn once(text: &str) -> Trial {
    Trial::new(&format!("{text}\nend_script\n")).setting("linedelay", "0")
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

/// The last diagnostic of a script that fails, as `LINE: MESSAGE`.
#[track_caller]
fn failure_of(trial: Trial) -> String {
    let run = trial.run::<UoPilot>();
    assert_eq!(run.status, 1, "{run:?}");
    let last = run.diagnostics.last().unwrap();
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
