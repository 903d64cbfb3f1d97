//! `clickhost run`.

use std::{
    io::{self, IsTerminal},
    sync::mpsc,
    time::Duration,
};

use super::{
    args::Run, consent, outputs, reading, runs, signals::Signals, status_line::StatusLine, terminal,
};
use crate::{
    bindings::Severity,
    desktop,
    failure::{Failure, Result, Status},
    gate::{Confinement, HeardKeys},
    os,
    session::{Checked, DryRun, Ending, Options, Session, Watcher},
    text::{encoding, printable},
};

const SUMMARY_PATIENCE: Duration = Duration::from_millis(500);
/// A script from a forum can have hundreds of warnings, and `check` is the place to read them.
const MOST_WARNINGS: usize = 5;

pub fn run(arguments: Run) -> Result<Status> {
    let status_line = StatusLine::default();
    let options = options(&arguments, &status_line)?;
    let (control, is_real) = (options.control.clone(), options.dry_run.is_none());
    let signals = Signals::catch(&control);
    let private_desktop = arguments.target.private_desktop();
    let doorbell = runs::enlist(&arguments.script().to_string_lossy(), private_desktop, &signals);
    if let (Err(cause), true) = (&doorbell, is_real) {
        runs::warn_unlisted(cause);
    }
    outputs::require_safe(&arguments)?;

    if let Some(delay) = arguments.delay.filter(|_| arguments.live) {
        status_line.count_down(delay, &control, HeardKeys::default());
    }

    let (session, _watcher) = match prepare(&arguments, options) {
        Ok(prepared) => prepared,
        Err(Unstarted::OutputIsRead(failure)) => return Err(failure),
        Err(unstarted) => {
            let status = unstarted.report();
            if let Some(trace) = &arguments.trace {
                outputs::trace_unstarted(trace, status);
            }
            return Ok(status);
        }
    };
    signals.end_in_order();
    let is_watched = terminal::is_live(&io::stderr());
    let keys = session.heard_keys();
    if is_real && is_watched && (private_desktop.is_some() || arguments.background) {
        terminal::remark(
            "note",
            "the stop and pause keys act only in the script's window; from elsewhere, use Ctrl-C here or `clickhost stop`",
        );
    }
    if let Some(delay) = arguments.delay.filter(|_| is_real) {
        status_line.count_down(delay, &control, keys);
    }
    if is_real && is_watched {
        status_line.follow(session.gauges(), control, keys);
    }
    let ending = session.run();
    if is_watched {
        // On its own thread, since a terminal that Ctrl-S has frozen must not keep the process alive.
        let (summary, (written, done)) = (summary(&ending, is_real), mpsc::channel::<()>());
        let _ = os::start_thread(move || {
            status_line.close();
            terminal::say(&summary);
            drop(written);
        });
        let _ = done.recv_timeout(SUMMARY_PATIENCE);
    }
    Ok(ending.status)
}

/// Why a run did not start.
enum Unstarted {
    Failed(Failure),
    Reported(Status),
    /// The trace must then stay as it is, for a recorded macro looks just like an old trace.
    OutputIsRead(Failure),
}

impl From<Failure> for Unstarted {
    fn from(failure: Failure) -> Self {
        Self::Failed(failure)
    }
}

impl Unstarted {
    fn report(self) -> Status {
        match self {
            Self::Reported(status) => status,
            Self::Failed(failure) | Self::OutputIsRead(failure) => {
                terminal::say(&terminal::stderr_paint().failure(&failure));
                failure.status
            }
        }
    }
}

fn options(arguments: &Run, status_line: &StatusLine) -> Result<Options> {
    let mut options = arguments.reading.options();
    if arguments.dry_run || arguments.live || arguments.preview.is_some() {
        let (screen, scenario, preview) =
            (arguments.screen.clone(), arguments.scenario.clone(), arguments.preview.clone());
        options.dry_run = Some(DryRun {
            screen,
            scenario,
            preview,
            live: arguments.live,
            list_actions: arguments.trace.is_none(),
        });
    } else if arguments.screen.is_some() || arguments.scenario.is_some() {
        return Err(Status::Usage.because(
            "--screen and --scenario describe the virtual desktop, so they need --dry-run",
        ));
    }
    arguments.allow.iter().for_each(|grant| options.grants.allow(grant.clone()));
    arguments.deny.iter().for_each(|grant| options.grants.deny(grant.clone()));
    if arguments.background && !cfg!(windows) {
        return Err(desktop::no_background());
    }
    let is_posted = arguments.background && options.dry_run.is_none();
    let window = if is_posted { Confinement::Background } else { Confinement::Window };
    options.confinement =
        arguments.region.map(Confinement::Region).or(arguments.window.clone().map(window));
    (options.limits.timeout, options.limits.rate) = (arguments.timeout, arguments.max_rate);
    (options.seed, options.feed, options.trace) =
        (arguments.seed, arguments.feed.clone(), arguments.trace.clone());
    (options.stop_hotkey, options.pause_hotkey) =
        (Some(arguments.stop.stop_key), Some(arguments.pause_key));
    options.start_paused = arguments.start_paused;
    (options.backend, options.hold) = (arguments.target.chosen(), arguments.hold);
    options.may_run_without_stop_key = consent::settle_missing_stop_key;
    options.color = terminal::stderr_paint().0;
    if io::stderr().is_terminal() {
        (options.output, options.messages) =
            (status_line.share(io::stdout()), status_line.share(io::stderr()));
    }
    Ok(options)
}

fn prepare(arguments: &Run, mut options: Options) -> Result<(Session, Option<Watcher>), Unstarted> {
    let mut script = arguments.reading.open(arguments.script())?;
    script.arguments = arguments.script_and_arguments[1..]
        .iter()
        .map(|word| word.to_string_lossy().into_owned())
        .collect();
    if !script.arguments.is_empty()
        && !consent::settle_misplaced_options(&script.arguments, options.dry_run.is_none())
    {
        return Err(Unstarted::Reported(Status::Usage));
    }
    if let Some(encoding) = script.guessed_encoding {
        terminal::remark("note", &encoding::guess_note(script.path.display(), encoding));
    }
    let choice = arguments.reading.choose(&reading::runtime()?, &script)?;
    if let Some(name) = &choice.detected {
        let source = choice
            .file
            .as_ref()
            .map(|file| format!(", from {}", file.display()))
            .unwrap_or_default();
        terminal::remark("note", &format!("detected the dialect {name}{source}"));
    }
    let no_file = || {
        Status::Usage
            .because("--watch needs --plugin FILE")
            .with_help("`clickhost plugins export` writes a built-in to a file")
    };
    let watched = arguments.watch.then(|| choice.file.ok_or_else(no_file)).transpose()?;

    let checked = Checked::new(&choice.plugin, script, &options)?;
    outputs::require_unread(arguments, &checked.sources.files.texts_read())
        .map_err(Unstarted::OutputIsRead)?;
    checked.sources.files.guess_notes().iter().for_each(|note| terminal::remark("note", note));
    report_diagnostics(&checked)?;
    if !consent::settle_grants(&checked, &mut options) {
        return Err(Unstarted::Reported(Status::Refused));
    }
    let session = Session::from_checked(checked, options)?;
    let watcher = watched.as_ref().map(|file| Watcher::new(file, session.swapper())).transpose()?;
    if let Some(file) = watched {
        terminal::remark(
            "watching",
            &format!("{}; each change to it swaps the interpreter", file.display()),
        );
    }
    Ok((session, watcher))
}

fn report_diagnostics(checked: &Checked) -> Result<(), Unstarted> {
    let mut quoter = checked.sources.quoter(terminal::stderr_paint());
    let mut warnings = 0;
    for found in checked.diagnostics().iter().filter(|found| found.severity != Severity::Note) {
        warnings += usize::from(found.severity == Severity::Warning);
        if found.severity != Severity::Warning || warnings <= MOST_WARNINGS {
            terminal::say(&quoter.diagnostic(found));
        }
    }
    if warnings > MOST_WARNINGS {
        terminal::remark(
            "note",
            &format!(
                "`clickhost check` shows {}",
                printable::count((warnings - MOST_WARNINGS) as u64, "more warning")
            ),
        );
    }
    if let Some(root) = &checked.wider_root {
        terminal::remark("note", &root.note());
    }
    match checked.unreported_refusal() {
        Some(refusal) => Err(refusal.clone().into()),
        None => checked.verdict().map_err(|failure| Unstarted::Reported(failure.status)),
    }
}

fn summary(ending: &Ending, is_real: bool) -> String {
    let outcome = match ending.status {
        Status::Finished => "finished",
        _ if ending.reason.as_ref().is_some_and(|reason| reason.is_still_running) => {
            "still running"
        }
        status if status.is_stop() => "stopped",
        _ => "ended early",
    };
    let (time, actions) =
        (printable::duration(ending.elapsed), printable::count(ending.actions, "action"));
    let line =
        format!("{}{outcome} after {time}, {actions}", if is_real { "" } else { "dry run " });
    terminal::stderr_paint().with("2", &line) + "\n"
}
