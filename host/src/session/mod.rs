//! One run of one script: the loop that steps a plugin and swaps it.

mod checked;
mod finish;
mod hotkeys;
mod options;
mod setup;
mod swap;
mod watch;

use std::sync::Arc;

pub use checked::Checked;
pub use finish::Ending;
pub use options::{DryRun, Options};
pub use swap::Swapper;
pub use watch::Watcher;

use self::{finish::Outputs, swap::Swaps};
use crate::{
    bindings::{Diagnostic, Outcome},
    control::Control,
    data::{script::Script, sources::Sources},
    failure::{Failure, Result, Status},
    gate::{Gate, HeardKeys},
    journal::Gauges,
    os,
    plugin::{Instance, Plugin},
};

/// A script on a desktop. Dropping it releases whatever the script holds.
pub struct Session {
    instance: Instance,
    /// Absent while it is lent to the instance, and after the end.
    gate: Option<Box<Gate>>,
    sources: Sources,
    control: Control,
    outputs: Outputs,
    swaps: Swaps,
    gauges: Arc<Gauges>,
    dialect: String,
    seed: u64,
    step_budget: u32,
    is_real: bool,
    has_begun: bool,
    ending: Option<Ending>,
}

impl Session {
    /// Checks a script and opens the desktop. Fails with the script's first error or missing grant.
    pub fn new(plugin: &Plugin, script: Script, options: Options) -> Result<Self> {
        Self::from_checked(Checked::new(plugin, script, &options)?, options)
    }

    /// As [`Self::new`], for a script whose diagnostics the caller has already had.
    pub fn from_checked(checked: Checked, options: Options) -> Result<Self> {
        checked.require_runnable(&options.effective_grants())?;
        let dialect = checked.description().name.clone();
        let Checked { mut instance, sources, .. } = checked;
        // Short enough to type again, and exact in every JSON reader.
        let seed = options.seed.unwrap_or_else(|| getrandom::u32().unwrap_or_default().into());
        instance.start(seed, options.control.clone())?;

        let (control, step_budget, is_real) =
            (options.control.clone(), options.step_budget.max(1), options.dry_run.is_none());
        let swaps = Swaps::new(&instance.plugin, &dialect, &sources, &options);
        let (mut gate, outputs) =
            setup::build(options, &instance.plugin, &sources, swaps.waiting())
                .inspect_err(|failure| control.stop_because(failure.clone()))?;
        let gauges = gate.journal().gauges.clone();
        let gate = Some(Box::new(gate));
        let session = Self {
            instance,
            gate,
            sources,
            control,
            outputs,
            swaps,
            gauges,
            dialect,
            seed,
            step_budget,
            is_real,
            has_begun: false,
            ending: None,
        };
        session.interrupt_on_halt();
        Ok(session)
    }

    /// Runs the script to its end.
    pub fn run(mut self) -> Ending {
        loop {
            if let Some(ending) = self.step() {
                return ending;
            }
        }
    }

    /// Runs one step, which lasts as long as any wait in it. Gives the ending once there is one.
    pub fn step(&mut self) -> Option<Ending> {
        if self.ending.is_none() {
            let with_reason = |status: Status, reason: Option<Diagnostic>| {
                (status, reason.map(|found| Failure::from_diagnostic(status, found)))
            };
            let (status, reason) = match self.advance() {
                Ok(Outcome::Running) => return None,
                Ok(Outcome::Finished) => (Status::Finished, None),
                Ok(Outcome::Failed(reason)) => with_reason(Status::ScriptError, reason),
                Ok(Outcome::Stopped(reason)) => with_reason(Status::Stopped, reason),
                // A full disk or a closed pipe is no fault of the line that happens to be running.
                Err(failure) if failure.status == Status::Usage => (failure.status, Some(failure)),
                Err(failure) => (
                    failure.status,
                    Some(self.gate().position().into_iter().fold(failure, Failure::at)),
                ),
            };
            self.ending = Some(self.finish(status, reason));
        }
        self.ending.clone()
    }

    pub(crate) fn heard_keys(&self) -> HeardKeys {
        self.gate.as_ref().map(|gate| gate.heard_keys()).unwrap_or_default()
    }

    pub(crate) fn gauges(&self) -> Arc<Gauges> {
        self.gauges.clone()
    }

    fn advance(&mut self) -> Result<Outcome> {
        self.begin()?;
        self.serve_swaps()?;
        let (began, budget) = (self.gate().now(), self.step_budget);
        let outcome = self.instance.with_gate(&mut self.gate, |instance| instance.step(budget));
        let outcome = self.judge_newcomer(outcome)?;
        match outcome {
            Outcome::Running => self.gate().after_step(began)?,
            Outcome::Finished => self.gate().finish_input()?,
            _ => {}
        }
        Ok(outcome)
    }

    fn begin(&mut self) -> Result<()> {
        if std::mem::replace(&mut self.has_begun, true) {
            return Ok(());
        }
        os::sharpen_timers();
        let (dialect, seed) = (self.dialect.clone(), self.seed);
        self.gate().begin(&dialect, seed)
    }

    fn interrupt_on_halt(&self) {
        let engine = self.instance.plugin.runtime().engine().clone();
        self.control.on_halt(move || engine.increment_epoch());
    }

    fn gate(&mut self) -> &mut Gate {
        self.gate.as_mut().expect("the session has its gate between calls, until it has ended")
    }
}

impl Drop for Session {
    /// Ends the threads that serve this run.
    fn drop(&mut self) {
        self.control.stop();
    }
}
