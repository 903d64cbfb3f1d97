//! Replacing the plugin under a running script.
//!
//! The slow work happens on the thread that asks: compiling the script, and a rehearsal of the restore,
//! which finds a plugin that traps or hangs there. The script's thread then only takes a snapshot and
//! restores it. The old instance is kept until the new one has had an effect.

use std::{
    sync::{
        Arc, Mutex,
        atomic::{AtomicUsize, Ordering},
        mpsc::{self, Receiver, Sender},
    },
    time::{Duration, Instant},
};

use super::{Checked, Options, Session};
use crate::{
    bindings::Outcome,
    control::{Control, lock},
    data::sources::Sources,
    failure::{Failure, Result, Status},
    journal::Op,
    plugin::{Instance, Plugin},
    policy::{grants::Grants, limits::Limits},
};

/// Swaps a session's plugin from another thread. Clones serve the same session.
#[derive(Clone)]
pub struct Swapper(Arc<Shared>);

struct Shared {
    dialect: String,
    sources: Sources,
    grants: Grants,
    limits: Limits,
    control: Control,
    requests: Sender<Request>,
    waiting: Arc<AtomicUsize>,
    running: Mutex<Plugin>,
}

enum Request {
    Snapshot(Sender<Vec<u8>>),
    /// The reply takes the instance that is no longer needed, so that it is freed off the script's thread.
    Switch(Box<Instance>, Sender<(Result<()>, Option<Instance>)>),
    Decline(Failure, Sender<()>),
}

/// The session's side.
pub(super) struct Swaps {
    swapper: Swapper,
    requests: Receiver<Request>,
    /// The instance to go back to, and how many effects the run had when it was left.
    fallback: Option<(Instance, u64)>,
}

impl Swaps {
    pub fn new(plugin: &Plugin, dialect: &str, sources: &Sources, options: &Options) -> Self {
        let (sender, requests) = mpsc::channel();
        let shared = Shared {
            dialect: dialect.into(),
            sources: sources.clone(),
            grants: options.effective_grants(),
            limits: options.limits.clone(),
            control: options.control.clone(),
            requests: sender,
            waiting: Arc::default(),
            running: Mutex::new(plugin.clone()),
        };
        Self { swapper: Swapper(Arc::new(shared)), requests, fallback: None }
    }

    pub fn waiting(&self) -> Arc<AtomicUsize> {
        self.swapper.0.waiting.clone()
    }
}

impl Swapper {
    /// Moves the script to `plugin` at its next step boundary, and returns when that is done. After
    /// an error the old plugin goes on. Either way the attempt is in the trace and the messages.
    pub fn swap(&self, plugin: &Plugin) -> Result<(), Failure> {
        let rehearsed = self.prepare(plugin).and_then(|mut candidate| {
            candidate.restore(&self.request(Request::Snapshot)?)?;
            Ok(candidate)
        });
        let candidate = rehearsed.inspect_err(|failure| self.decline(failure))?;
        self.request(|reply| Request::Switch(Box::new(candidate), reply))?.0
    }

    /// Reports a replacement that never became a plugin.
    pub(super) fn decline(&self, failure: &Failure) {
        let _ = self.request(|reply| Request::Decline(failure.clone(), reply));
    }

    pub(super) fn running(&self) -> Plugin {
        lock(&self.0.running).clone()
    }

    fn prepare(&self, plugin: &Plugin) -> Result<Instance> {
        self.0.control.check_stop().map_err(|_| has_ended())?;
        let checked = Checked::from_sources(
            plugin,
            self.0.sources.clone(),
            &self.0.limits,
            &self.0.control,
            Some(&self.0.dialect),
        )?;
        checked.require_runnable(&self.0.grants).map_err(|failure| {
            let place = failure
                .at
                .as_ref()
                .map(|at| format!(" at {}", self.0.sources.place(at)))
                .unwrap_or_default();
            failure.status.because(format!(
                "{} rejects the script{place}: {}",
                plugin.origin(),
                failure.message
            ))
        })?;
        Ok(checked.instance)
    }

    fn request<T>(&self, request: impl FnOnce(Sender<T>) -> Request) -> Result<T> {
        let (reply, answer) = mpsc::channel();
        // Counted first, so that the session never takes off more than was put on.
        self.0.waiting.fetch_add(1, Ordering::AcqRel);
        let _ = self.0.requests.send(request(reply));
        self.0.control.wake();
        answer.recv().map_err(|_| has_ended())
    }
}

fn has_ended() -> Failure {
    Status::Stopped.because("the run has ended")
}

impl Session {
    /// A handle with which other threads swap this session's plugin while it runs.
    pub fn swapper(&self) -> Swapper {
        self.swaps.swapper.clone()
    }

    /// Swaps the plugin between two calls of [`Self::step`]. After an error the old plugin goes on.
    pub fn swap(&mut self, plugin: &Plugin) -> Result<(), Failure> {
        if self.ending.is_some() {
            return Err(has_ended());
        }
        let result = match self.swaps.swapper.prepare(plugin) {
            Ok(candidate) => {
                self.begin().and_then(|()| self.switch(candidate)).map(|(result, _)| result)
            }
            Err(failure) => Ok(Err(self.declined(failure, Duration::ZERO))),
        };
        // The old plugin itself has failed, which the next step reports.
        result.inspect_err(|failure| self.control.stop_because(failure.clone()))?
    }

    /// An error is the running plugin's, which cannot be called again after a trap.
    pub(super) fn serve_swaps(&mut self) -> Result<()> {
        while self.swaps.swapper.0.waiting.load(Ordering::Acquire) > 0 {
            let Ok(request) = self.swaps.requests.try_recv() else { break };
            self.swaps.swapper.0.waiting.fetch_sub(1, Ordering::AcqRel);
            match request {
                Request::Snapshot(reply) => drop(reply.send(self.snapshot()?)),
                Request::Switch(candidate, reply) => drop(reply.send(self.switch(*candidate)?)),
                Request::Decline(failure, reply) => {
                    self.declined(failure, Duration::ZERO);
                    let _ = reply.send(());
                }
            }
        }
        Ok(())
    }

    /// Turns away whoever waits for a swap, now or later.
    pub(super) fn close_swaps(&mut self) {
        self.swaps.requests = mpsc::channel().1;
    }

    /// Goes back to the old plugin if the new one has failed before its first effect.
    pub(super) fn judge_newcomer(&mut self, outcome: Result<Outcome>) -> Result<Outcome> {
        let effects = self.gate().effects();
        self.swaps.fallback.take_if(|(_, effects_then)| *effects_then != effects);
        outcome.or_else(|failure| self.fall_back(failure).map(|()| Outcome::Running))
    }

    fn fall_back(&mut self, failure: Failure) -> Result<()> {
        let is_its_own =
            matches!(failure.status, Status::PluginFault | Status::Limit | Status::Refused);
        let Some((old, _)) =
            self.swaps.fallback.take().filter(|_| is_its_own && !self.gate().is_over())
        else {
            return Err(failure);
        };
        self.install(old);
        self.gate().remark(
            "warning",
            &format!(
                "back to the old interpreter, since the new one failed before it did anything: {}",
                failure.message
            ),
        );
        self.gate().note(Op::Swap { ok: false, paused_ms: 0.0, reason: Some(failure.message) });
        Ok(())
    }

    fn snapshot(&mut self) -> Result<Vec<u8>> {
        let state = self.instance.with_gate(&mut self.gate, Instance::snapshot);
        let in_a_swap = |failure: Failure| Failure {
            message: format!("cannot save the script's state for a swap: {}", failure.message),
            ..failure
        };
        state.or_else(|failure| self.fall_back(in_a_swap(failure)).and_then(|()| self.snapshot()))
    }

    fn switch(&mut self, mut candidate: Instance) -> Result<(Result<()>, Option<Instance>)> {
        let start = Instant::now();
        let state = self.snapshot()?;
        if let Err(failure) =
            candidate.with_gate(&mut self.gate, |candidate| candidate.restore(&state))
        {
            return Ok((Err(self.declined(failure, start.elapsed())), Some(candidate)));
        }
        let mut retired = Some(self.install(candidate));
        // An instance that has had no effect is unproven, so an older fallback is the better one to keep.
        if self.swaps.fallback.is_none() {
            self.swaps.fallback = retired.take().map(|old| (old, self.gate().effects()));
        }
        let paused_ms = milliseconds(start.elapsed());
        let took = if paused_ms < 0.1 { "under 0.1".into() } else { format!("{paused_ms:.1}") };
        let message =
            format!("now running on {}; the swap took {took} ms", self.instance.plugin.origin());
        self.gate().remark("swapped", &message);
        self.gate().note(Op::Swap { ok: true, paused_ms, reason: None });
        Ok((Ok(()), retired))
    }

    fn install(&mut self, instance: Instance) -> Instance {
        *lock(&self.swaps.swapper.0.running) = instance.plugin.clone();
        let previous = std::mem::replace(&mut self.instance, instance);
        self.interrupt_on_halt();
        previous
    }

    fn declined(&mut self, failure: Failure, paused: Duration) -> Failure {
        self.gate().remark("warning", &format!("not swapped: {}", failure.message));
        self.gate().note(Op::Swap {
            ok: false,
            paused_ms: milliseconds(paused),
            reason: Some(failure.message.clone()),
        });
        failure
    }
}

fn milliseconds(duration: Duration) -> f64 {
    duration.as_micros() as f64 / 1000.0
}
