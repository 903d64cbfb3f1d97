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
use crate::{control::Control, failure::Status, os, os::Signal};

/// A further signal this long after the first means that a frozen desktop holds up the orderly end.
const ORDERLY_END: Duration = Duration::from_secs(3);

/// Until [`Self::end_in_order`], nothing is held, and a signal ends the process at once.
pub struct Signals(Arc<AtomicBool>);

impl Signals {
    pub fn catch(control: &Control) -> Self {
        let is_running = Arc::new(AtomicBool::new(false));
        let (control, running, first) = (control.clone(), is_running.clone(), OnceLock::new());
        let caught = os::on_signal(move |signal| {
            let reason = match signal {
                Signal::Suspend if running.load(Ordering::Acquire) => {
                    return control.toggle_pause();
                }
                Signal::Suspend => return,
                Signal::Interrupt => Status::Stopped.because("the user interrupted the run"),
                Signal::Terminate => {
                    Status::Terminated.because("the system asked clickhost to end")
                }
            };
            if !running.load(Ordering::Acquire)
                || first.get_or_init(Instant::now).elapsed() > ORDERLY_END
            {
                process::exit(reason.status.code().into());
            }
            control.stop_because(reason);
        });
        if let Err(error) = caught {
            terminal::remark(
                "warning",
                &format!("Ctrl-C cannot be caught, and would leave keys pressed: {error}"),
            );
        }
        Self(is_running)
    }

    pub fn end_in_order(&self) {
        self.0.store(true, Ordering::Release);
    }
}
