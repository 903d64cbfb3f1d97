//! Stopping, pausing and waking a run from other threads.

use std::{
    sync::{
        Arc, Condvar, Mutex, MutexGuard, PoisonError,
        atomic::{AtomicBool, Ordering},
    },
    time::{Duration, Instant},
};

use crate::failure::{Failure, Status};

/// Locks even after a panic elsewhere, because keys must still be released while that unwinds.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Stops or pauses a run from any thread. Clones control the same run.
#[derive(Clone, Default)]
pub struct Control(Arc<Shared>);

#[derive(Default)]
struct Shared {
    /// Stopped or paused, readable without the lock because every host call asks.
    halted: AtomicBool,
    state: Mutex<State>,
    changed: Condvar,
}

#[derive(Default)]
struct State {
    stop: Option<Failure>,
    paused: bool,
    changes: u64,
    interrupt_plugin: Option<Box<dyn Fn() + Send>>,
}

impl Control {
    /// Ends the run with [`Status::Stopped`].
    pub fn stop(&self) {
        self.stop_because(Status::Stopped.because("stopped by the user"));
    }

    /// Pauses a running script, or resumes a paused one.
    pub fn toggle_pause(&self) {
        self.halt(|state| state.paused = !state.paused);
    }

    /// Whether the run is paused.
    pub fn is_paused(&self) -> bool {
        lock(&self.0.state).paused
    }

    pub(crate) fn pause(&self) {
        self.halt(|state| state.paused = true);
    }

    pub(crate) fn stop_because(&self, reason: Failure) {
        self.halt(|state| {
            state.stop.get_or_insert(reason);
        });
    }

    pub(crate) fn is_halted(&self) -> bool {
        self.0.halted.load(Ordering::Acquire)
    }

    pub(crate) fn check_stop(&self) -> Result<(), Failure> {
        lock(&self.0.state).stop.clone().map_or(Ok(()), Err)
    }

    /// Sets how to get the attention of a plugin that is computing.
    pub(crate) fn on_halt(&self, interrupt_plugin: impl Fn() + Send + 'static) {
        lock(&self.0.state).interrupt_plugin = Some(Box::new(interrupt_plugin));
    }

    /// Makes the script's thread look again at whatever it waits for.
    pub(crate) fn wake(&self) {
        lock(&self.0.state).changes += 1;
        self.0.changed.notify_all();
    }

    /// Read this before testing a condition and pass it to [`Self::wait`], so that no wake is missed.
    pub(crate) fn changes(&self) -> u64 {
        lock(&self.0.state).changes
    }

    pub(crate) fn wait(&self, seen_changes: u64, most: Duration) {
        drop(
            self.0.changed.wait_timeout_while(lock(&self.0.state), most, |state| {
                state.changes == seen_changes
            }),
        );
    }

    /// Sleeps in real time, unless the run is stopped first.
    pub(crate) fn sleep(&self, length: Duration) -> Result<(), Failure> {
        let start = Instant::now();
        loop {
            let seen = self.changes();
            self.check_stop()?;
            match length.checked_sub(start.elapsed()) {
                Some(left) => self.wait(seen, left),
                None => return Ok(()),
            }
        }
    }

    fn halt(&self, change: impl FnOnce(&mut State)) {
        let mut state = lock(&self.0.state);
        change(&mut state);
        state.changes += 1;
        self.0.halted.store(state.paused || state.stop.is_some(), Ordering::Release);
        if let Some(interrupt_plugin) = &state.interrupt_plugin {
            interrupt_plugin();
        }
        self.0.changed.notify_all();
    }
}
