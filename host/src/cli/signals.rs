//! Ctrl-C and its kin.

use std::{
    process,
    sync::{
        Arc, OnceLock,
        atomic::{AtomicBool, Ordering},
    },
    time::{Duration, Instant},
};

use super::terminal;
use crate::{
    control::Control,
    failure::{Failure, Status},
    os,
    os::Signal,
};

/// A further signal this long after the first means that a frozen desktop holds up the orderly end.
const ORDERLY_END: Duration = Duration::from_secs(3);

/// Until [`Self::end_in_order`], nothing is held, and a signal ends the process at once.
#[derive(Clone)]
pub struct Signals {
    control: Control,
    is_running: Arc<AtomicBool>,
    first: Arc<OnceLock<Instant>>,
}

impl Signals {
    pub fn catch(control: &Control) -> Self {
        let (is_running, first) = Default::default();
        let signals = Self { control: control.clone(), is_running, first };
        let catcher = signals.clone();
        let caught = os::on_signal(move |signal| match signal {
            Signal::Suspend if catcher.is_running.load(Ordering::Acquire) => {
                catcher.control.toggle_pause()
            }
            Signal::Suspend => {}
            Signal::Interrupt => {
                catcher.end(Status::Stopped.because("the user interrupted the run"))
            }
            Signal::Terminate => {
                catcher.end(Status::Terminated.because("the system asked clickhost to end"))
            }
        });
        if let Err(error) = caught {
            terminal::remark(
                "warning",
                &format!("Ctrl-C cannot be caught, and would leave keys pressed: {error}"),
            );
        }
        signals
    }

    pub fn end_in_order(&self) {
        self.is_running.store(true, Ordering::Release);
    }

    pub fn end(&self, reason: Failure) {
        if !self.is_running.load(Ordering::Acquire)
            || self.first.get_or_init(Instant::now).elapsed() > ORDERLY_END
        {
            process::exit(reason.status.code().into());
        }
        self.control.stop_because(reason);
    }
}
