//! The Clicker dialect on the fake host. Every run is also checked against one that is swapped.

mod checking;
mod flow;
mod mouse;
mod properties;
mod scribe;
mod values;

use clickhost_clicker::Clicker;
use clickhost_sdk::testing::{Run, Trial};

#[track_caller]
fn finished(trial: Trial) -> Run {
    let run = trial.run::<Clicker>();
    assert_eq!(run.status, 0, "{:?}", run.diagnostics);
    run
}

#[track_caller]
fn events(script: &str) -> Vec<String> {
    finished(Trial::new(script)).events
}

#[track_caller]
fn output(script: &str) -> String {
    finished(Trial::new(script)).output
}

/// The line and the message that a script fails with.
#[track_caller]
fn failure(script: &str) -> String {
    let run = Trial::new(script).run::<Clicker>();
    assert_eq!(run.status, 1);
    let reason = run.diagnostics.last().unwrap();
    format!("{}: {}", reason.at.line, reason.message)
}
