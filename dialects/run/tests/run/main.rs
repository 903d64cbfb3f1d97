//! The Run dialect on the fake host. Every run is also checked against one that is swapped.

mod actions;
mod checking;
mod flow;
mod original;
mod pauses;
mod properties;
mod screen;
mod scribe;
mod values;

use clickhost_run::Run;
use clickhost_sdk::{
    Rect, Rgb,
    testing::{self, Happening, Trial},
};

/// A script whose lines are written with ` | ` between them.
fn trial(script: &str) -> Trial {
    Trial::new(&lines(script))
}

fn lines(script: &str) -> String {
    script.replace(" | ", "\n")
}

fn dot(x: i32, y: i32, color: Rgb) -> Happening {
    Happening::Fill(Rect { x, y, width: 1, height: 1 }, color)
}

#[track_caller]
fn finished(trial: Trial) -> testing::Run {
    let run = trial.run::<Run>();
    assert_eq!(run.status, 0, "{:?}", run.diagnostics);
    run
}

#[track_caller]
fn events(script: &str) -> String {
    finished(trial(script)).events.join(", ")
}

#[track_caller]
fn output(script: &str) -> String {
    finished(trial(script)).output
}

/// The line and the message that a script fails with.
#[track_caller]
fn failure(trial: Trial) -> String {
    let run = trial.run::<Run>();
    assert_eq!(run.status, 1);
    let reason = run.diagnostics.last().unwrap();
    format!("{}: {}", reason.at.line, reason.message)
}
