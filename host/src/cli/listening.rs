//! The user's own input on the real desktop, for `pick` and `record`.

use std::{
    sync::mpsc::{
        Receiver, {self},
    },
    time::Instant,
};

use super::{runs, signals::Signals, target::Target, terminal};
use crate::{
    control::Control,
    desktop::{Desktop, Key, UserInput},
    failure::{Result, Status},
    os::{self, Doorbell},
};

pub struct Listening {
    pub desktop: Box<dyn Desktop>,
    pub control: Control,
    /// Everything but the stop key, which stops `control`.
    pub inputs: Receiver<(Instant, UserInput)>,
    _doorbell: Option<Doorbell>,
}

impl Listening {
    pub fn start(command: &str, target: &Target, stop_key: Key) -> Result<Self> {
        let control = Control::default();
        let signals = Signals::catch(&control);
        signals.end_in_order();
        let doorbell = runs::enlist(command, target.private_desktop(), &signals);
        let mut desktop = target.open()?;
        desktop.warnings().iter().for_each(|warning| terminal::remark("warning", warning));
        let (sender, inputs) = mpsc::channel();
        let stopper = control.clone();
        let listener = move |input: UserInput| match input {
            UserInput::Key { key, down: true } if key.counts_as(stop_key) => {
                stopper.stop_because(Status::Finished.because(""))
            }
            UserInput::Lost => stopper
                .stop_because(Status::NoDesktop.because("the connection to the desktop was lost")),
            _ if stopper.check_stop().is_ok() => drop(sender.send((Instant::now(), input))),
            _ => {}
        };
        desktop
            .hearing()
            .and_then(|hearing| hearing.listen(true, Box::new(listener)))
            .and_then(|()| desktop.hearing()?.can_hear(stop_key))
            .map_err(|cause| {
                Status::NoDesktop
                    .because(format!("the mouse and keyboard cannot be watched: {cause}"))
            })?;
        Ok(Self {
            desktop,
            control,
            inputs,
            _doorbell: doorbell.inspect_err(runs::warn_unlisted).ok(),
        })
    }

    /// The stop key is the usual way to end these commands, so it gives status 0.
    pub fn finish(self) -> Result<Status> {
        os::drain_terminal();
        match self.control.check_stop() {
            Err(failure) if failure.status == Status::NoDesktop => Err(failure),
            Err(failure) => Ok(failure.status),
            Ok(()) => Ok(Status::Finished),
        }
    }
}
