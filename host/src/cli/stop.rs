//! `clickhost stop`. It needs no desktop and no terminal, so a shortcut can start it.

use std::{
    thread,
    time::{Duration, Instant},
};

use super::{
    runs::{self, Run},
    target, terminal,
};
use crate::{
    failure::{Failure, Result, Status, plain},
    os::Doorbell,
};

const POLL: Duration = Duration::from_millis(5);
/// A run that a frozen desktop holds up ends at once if it is asked again after this long.
const REMINDER: Duration = Duration::from_secs(4);
const PATIENCE: Duration = Duration::from_secs(10);

/// Returns once they have ended, and so have released what they held.
pub fn stop(name: Option<&str>) -> Result<Status> {
    let (mut left, others): (Vec<_>, Vec<_>) =
        runs::list()?.into_iter().partition(|run| name.is_none_or(|name| run.answers_to(name)));
    if left.is_empty() {
        let desktops = target::private_desktops()?;
        if let Some(name) = name.filter(|name| !desktops.iter().any(|known| known == name)) {
            return Err(unknown(name, &desktops, &others));
        }
        terminal::remark("note", "there is no run to stop");
    }
    let (start, mut rings, mut refusal) = (Instant::now(), 0, None);
    while !left.is_empty() && start.elapsed() < PATIENCE {
        if start.elapsed() >= REMINDER * rings {
            rings += 1;
            // One that cannot be reached must not spare the others.
            left.retain(|run| ring(run).map_err(|failure| refusal = Some(failure)).is_ok());
        }
        thread::sleep(POLL);
        for run in left.extract_if(.., |run| !Doorbell::is_answered(&run.doorbell)) {
            terminal::remark("stopped", &run.to_string());
        }
    }
    if left.is_empty() {
        return refusal.map_or(Ok(Status::Finished), Err);
    }
    Err(Status::Limit
        .because(format!("still running after {} s: {}", PATIENCE.as_secs(), listed(&left)))
        .with_help("a process that is suspended stops as soon as it is resumed"))
}

fn ring(run: &Run) -> Result<()> {
    Doorbell::ring(&run.doorbell).map_err(|error| {
        Status::Refused
            .because(format!("cannot stop {run}: {}", plain(error)))
            .with_help("if it runs as administrator, so must `clickhost stop`")
    })
}

fn unknown(name: &str, desktops: &[String], runs: &[Run]) -> Failure {
    let known = [("your desktops are", desktops.join(", ")), ("your runs are", listed(runs))];
    let known = known.iter().filter(|(_, list)| !list.is_empty());
    let help = Vec::from_iter(known.map(|(what, list)| format!("{what}: {list}"))).join("; ");
    Status::Usage
        .because(format!("no desktop or running script is called `{name}`"))
        .with_help(if help.is_empty() { "nothing is running" } else { &help })
}

fn listed(runs: &[Run]) -> String {
    Vec::from_iter(runs.iter().map(Run::to_string)).join(", ")
}
