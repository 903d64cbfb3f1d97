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
    desktop::{Desktop, Heed, Hotkey, Modifiers, UserInput},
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
    pub fn start(command: &str, target: &Target, stop_key: Hotkey) -> Result<Self> {
        let control = Control::default();
        let signals = Signals::catch(&control);
        signals.end_in_order();
        let doorbell = runs::enlist(command, target.private_desktop(), &signals);
        let mut desktop = target.open()?;
        desktop.warnings().iter().for_each(|warning| terminal::remark("warning", warning));
        let (sender, inputs) = mpsc::channel();
        let stopper = control.clone();
        let mut held = Modifiers::default();
        let listener = move |input: UserInput| {
            held.follow(input);
            match input {
                _ if stop_key.is_pressed_by(input, held) => {
                    stopper.stop_because(Status::Finished.because(""))
                }
                UserInput::Lost => stopper.stop_because(
                    Status::NoDesktop.because("the connection to the desktop was lost"),
                ),
                _ if stopper.check_stop().is_ok() => drop(sender.send((Instant::now(), input))),
                _ => {}
            }
        };
        desktop
            .hearing()
            .and_then(|hearing| hearing.listen(Heed::Everything, Box::new(listener)))
            .and_then(|()| stop_key.key().map_or(Ok(()), |key| desktop.hearing()?.can_hear(key)))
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

    pub fn withhold_clicks(&mut self) {
        if let Err(cause) = self.desktop.hearing().and_then(|hearing| hearing.withhold_clicks()) {
            terminal::remark(
                "warning",
                &format!("your clicks and Space also reach the program underneath: {cause}"),
            );
        }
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
