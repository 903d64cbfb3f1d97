//! The gate: the only code that holds a desktop. Every effect of a script passes its policy here.

mod arranging;
mod clipboard;
mod clock;
mod confinement;
mod drags;
mod holds;
mod input;
mod keyboard;
mod motion;
mod mouse;
mod pictures;
mod programs;
mod prompts;
mod questions;
mod screen;
mod stage;
mod switches;
#[cfg(test)]
mod tests;
mod throttle;
mod values;
mod views;
mod waits;
mod windows;

use std::{
    any::Any,
    sync::{
        Arc,
        atomic::{AtomicUsize, Ordering},
    },
    time::Duration,
};

pub use confinement::Confinement;
pub(crate) use questions::Inbox;

use self::{
    clock::Clock, confinement::Bounds, drags::Drag, holds::Holds, motion::Overshoots,
    programs::Programs, questions::Question, switches::Held, throttle::Throttle,
};
use crate::{
    bindings::{DateTime, Diagnostic, Instant, Location, Rect, Severity},
    control::Control,
    data::{
        feed::Feed,
        sources::{Paint, Sources},
        storage::Storage,
    },
    desktop::{Desktop, Hotkey, simulated::Simulated},
    failure::{Result, Status},
    journal::{Journal, Op},
    os,
    policy::{grants::Grants, limits, limits::Limits},
    stage::Speaker,
    text::{outlet::Outlet, printable},
};

/// What a step costs on the virtual clock if the plugin does not count its statements.
const UNCOUNTED_STEP: u64 = 100;

/// The stop key and the pause key, each if the desktop reports it.
#[derive(Clone, Copy, Default)]
pub(crate) struct HeardKeys {
    pub stop: Option<Hotkey>,
    pub pause: Option<Hotkey>,
}

/// All that a gate is built from.
pub(crate) struct Parts {
    pub desktop: Box<dyn Desktop>,
    pub is_real: bool,
    pub hold: Option<Duration>,
    pub grants: Grants,
    pub confinement: Option<Confinement>,
    pub limits: Limits,
    pub control: Control,
    pub journal: Journal,
    pub output: Outlet,
    pub messages: Outlet,
    pub paint: Paint,
    pub sources: Sources,
    pub storage: Storage,
    pub feed: Feed,
    pub inbox: Inbox,
    pub heard_keys: HeardKeys,
    /// How many swaps wait for a step to end.
    pub swaps_waiting: Arc<AtomicUsize>,
}

pub(crate) struct Gate {
    parts: Parts,
    clock: Clock,
    bounds: Bounds,
    throttle: Throttle,
    held: Held,
    holds: Holds,
    drag: Drag,
    overshoots: Overshoots,
    has_moved_pointer: bool,
    last_pause: Option<Instant>,
    /// The deadline of the script's last sleep, if it really slept until then.
    woke_for: Option<Instant>,

    position: Location,
    waiting_for: Option<String>,
    counts_statements: bool,
    waited: Duration,
    is_over: bool,
    /// Counts whatever would happen twice if the script were set back.
    effects: u64,
    used_terminal: bool,
    told_of_cover: bool,
    feed_awaited: bool,
    question: Option<Question>,
    /// The open question that wants a line of text.
    prompt: Option<String>,
    stage: Option<stage::Stage>,
    speaker: Speaker,
    programs: Programs,
    /// Where a confined script may place its window.
    window_room: Option<Rect>,
}

impl Gate {
    pub fn new(mut parts: Parts) -> Result<Self> {
        Ok(Self {
            clock: Clock::new(parts.is_real, parts.limits.timeout),
            bounds: Bounds::resolve(parts.confinement.as_ref(), &mut *parts.desktop)?,
            throttle: Throttle::new(if parts.is_real { parts.limits.rate } else { 0 }),
            held: Held::default(),
            holds: Holds::new(if parts.is_real { parts.hold } else { Some(Duration::ZERO) }),
            drag: Drag::default(),
            overshoots: Overshoots::default(),
            has_moved_pointer: false,
            last_pause: None,
            woke_for: None,
            position: Location { file: String::new(), line: 0, column: 0 },
            waiting_for: None,
            counts_statements: false,
            waited: Duration::ZERO,
            is_over: false,
            effects: 0,
            used_terminal: false,
            told_of_cover: false,
            feed_awaited: false,
            question: None,
            prompt: None,
            stage: None,
            speaker: Speaker::default(),
            programs: Programs::default(),
            window_room: None,
            parts,
        })
    }

    /// Starts the script's clock.
    pub fn begin(&mut self, dialect: &str, seed: u64) -> Result<()> {
        self.note(Op::start(Some(dialect), Some(seed)));
        self.parts.control.check_stop()?;
        if self.parts.control.is_paused() {
            return self.pause("starts");
        }
        self.activate_window()?;
        self.clock.start();
        Ok(())
    }

    /// Every host call starts here.
    pub fn enter(&mut self) -> Result<()> {
        self.clock.work(u64::from(!self.counts_statements));
        self.checkpoint()
    }

    /// Ends or pauses the run if it should be.
    pub fn checkpoint(&mut self) -> Result<()> {
        self.attend().inspect_err(|_| self.is_over = true)
    }

    fn attend(&mut self) -> Result<()> {
        if self.parts.control.is_halted() {
            self.parts.control.check_stop()?;
            self.pause("resumes")?;
        }
        let now = self.clock.check().map_err(|failure| match &self.waiting_for {
            Some(what) => {
                failure.with_help(format!("line {} was waiting for {what}", self.position.line))
            }
            None => failure,
        })?;
        if let Some(simulated) = self.simulated() {
            simulated.catch_up(now);
        }
        if self.holds.due().is_some_and(|due| now >= due) {
            self.pay_releases()?;
        }
        self.watch_window(now)
    }

    pub fn after_step(&mut self, began: Instant) -> Result<()> {
        // No plugin can hold the virtual clock still.
        let least = if self.counts_statements { 1 } else { UNCOUNTED_STEP };
        self.clock.jump_to(began.saturating_add(least));
        self.parts.journal.gauges.line.store(self.position.line, Ordering::Relaxed);
        self.checkpoint()
    }

    pub fn reached(&mut self, line: u32, statements: u32) {
        self.counts_statements = true;
        self.clock.work(statements.into());
        if std::mem::replace(&mut self.position.line, line) != line {
            self.waiting_for = None;
            self.parts.journal.gauges.line.store(line, Ordering::Relaxed);
        }
    }

    pub fn entered_file(&mut self, name: &str) {
        self.position.file = printable::shorten(name, 4096).into_owned();
    }

    pub fn waits_for(&mut self, what: &str) {
        self.waiting_for = Some(printable::shorten(what, 200).into_owned());
    }

    /// Whether the run would end whichever plugin ran it.
    pub fn is_over(&self) -> bool {
        self.is_over
    }

    pub fn position(&self) -> Option<Location> {
        (self.position.line > 0).then(|| self.position.clone())
    }

    pub fn now(&self) -> Instant {
        self.clock.now()
    }

    pub fn local_time(&self) -> DateTime {
        self.clock.local_time()
    }

    pub fn effects(&self) -> u64 {
        self.effects
    }

    /// How long the run has really waited since this was last asked.
    pub fn take_waited(&mut self) -> Duration {
        std::mem::take(&mut self.waited)
    }

    /// Whether keystrokes or a paste may have landed in clickhost's own terminal.
    pub fn used_terminal(&self) -> bool {
        self.used_terminal && self.parts.is_real
    }

    pub fn heard_keys(&self) -> HeardKeys {
        self.parts.heard_keys
    }

    pub fn journal(&mut self) -> &mut Journal {
        &mut self.parts.journal
    }

    pub fn print(&mut self, text: &str) -> Result<()> {
        self.effects += 1;
        self.parts.output.write(&printable::output(text));
        self.wait_for_readers()
    }

    pub fn notify(&mut self, text: &str) -> Result<()> {
        self.say_for_script(text);
        self.record(Op::Notice { text: text.into() })
    }

    /// A line from clickhost itself on standard error.
    pub fn remark(&self, label: &str, message: &str) {
        self.parts.messages.write(&self.parts.paint.remark(label, message));
    }

    fn warn_at_line(&self, message: String) {
        let warning = Diagnostic {
            severity: Severity::Warning,
            at: self.position.clone(),
            message,
            help: String::new(),
        };
        self.parts
            .messages
            .write(&self.parts.sources.quoter(self.parts.paint).diagnostic(&warning));
    }

    /// Puts something that the host did in the journal.
    pub fn note(&mut self, op: Op) {
        self.parts.journal.record(self.clock.now(), op, None);
    }

    /// The desktop of a dry run, which a scenario drives.
    fn simulated(&mut self) -> Option<&mut Simulated> {
        (&mut *self.parts.desktop as &mut dyn Any).downcast_mut()
    }

    /// The place comes first, so that a script cannot speak as clickhost.
    fn say_for_script(&self, text: &str) {
        self.parts.messages.write(&format!(
            "{}: says: {}\n",
            self.parts.sources.place(&self.position),
            printable::line(text)
        ));
    }

    /// Puts something that the script did in the journal.
    fn record(&mut self, op: Op) -> Result<()> {
        self.log(op);
        self.keep_journal_bounded()
    }

    /// As `record`, but between a press and its release, where nothing may wait or end the run.
    fn log(&mut self, op: Op) {
        self.effects += 1;
        self.waiting_for = None;
        self.parts.journal.record(self.clock.now(), op, Some(&self.position));
    }

    fn keep_journal_bounded(&mut self) -> Result<()> {
        if !self.parts.is_real
            && self.parts.limits.timeout.is_none()
            && self.effects > limits::DRY_RUN_ACTIONS
        {
            let most = printable::count(limits::DRY_RUN_ACTIONS, "action");
            return Err(Status::Limit
                .because(format!("the script had not ended after {most}, where a dry run stops"))
                .still_running()
                .with_help("--timeout sets its length instead"));
        }
        self.wait_for_readers()
    }

    /// Lets go of everything, and waits for what has yet to be heard or received.
    pub fn close(&mut self, status: Status) {
        self.release_held();
        self.note(Op::End { status: status.code() });
        self.await_last_click();
        self.close_stage();
        if status == Status::Finished {
            let _ = self.parts.control.sleep(self.speaker.time_left());
        }
        if let Ok(keyboard) = self.parts.desktop.keyboard() {
            let _ = self.parts.control.sleep(keyboard.settling_time());
        }
    }
}

impl Drop for Gate {
    /// A panic in the host ends here too.
    fn drop(&mut self) {
        self.release_held();
        if std::thread::panicking() && self.used_terminal() {
            os::drain_terminal();
        }
    }
}
