//! The user's own input on the real desktop, for `pick` and `record`.

use std::{
    sync::mpsc::{self, Receiver},
    time::Instant,
};

use super::{runs, signals::Signals, target::Target, terminal};
use crate::{
    control::Control,
    desktop::{Desktop, Heed, Hotkey, Modifiers, UserInput},
    failure::{Failure, Result, Status},
    os::{self, Doorbell},
};

pub struct Listening {
    pub desktop: Box<dyn Desktop>,
    pub hears_mouse: bool,
    /// What the user presses to end the command.
    pub ending: String,
    pub control: Control,
    /// Everything but the stop key, which stops `control`.
    pub inputs: Receiver<(Instant, UserInput)>,
    _doorbell: Option<Doorbell>,
}

impl Listening {
    pub fn start(command: &str, target: &Target, stop_key: Hotkey) -> Result<Self> {
        let control = Control::default();
        let signals = Signals::catch(&control);
        let doorbell = runs::enlist(command, target.private_desktop(), &signals);
        let (mut desktop, stopper) = (target.open()?, control.clone());
        desktop.watch_end(Box::new(move |reason| stopper.stop_because(reason)));
        let (sender, inputs) = mpsc::channel();
        let stopper = control.clone();
        let mut held = Modifiers::default();
        let listener = move |input: UserInput| {
            held.follow(input);
            match input {
                _ if stop_key.is_pressed_by(input, held) => {
                    stopper.stop_because(Status::Finished.because(""))
                }
                UserInput::Lost => stopper.stop_because(Failure::lost_desktop()),
                _ if stopper.check_stop().is_ok() => drop(sender.send((Instant::now(), input))),
                _ => {}
            }
        };
        // Wayland lets little be heard, and only `record` cannot do with that.
        let is_sparing = command != "record" && target.backend().is_wayland();
        let heard = desktop.hearing().and_then(|hearing| {
            let heed = if is_sparing { stop_key.heed() } else { Heed::Everything };
            hearing.listen(heed, Box::new(listener))?;
            hearing.reserve(&[(stop_key, &format!("end clickhost {command}"))])?;
            stop_key.key().map_or(Ok(()), |key| hearing.can_hear(key))
        });
        let ending = match heard {
            Ok(()) => stop_key.to_string(),
            Err(_) if is_sparing => "Ctrl-C".into(),
            Err(cause) => {
                return Err(Status::NoDesktop
                    .because(format!("the mouse and keyboard cannot be watched: {cause}"))
                    .with_help(cause.help));
            }
        };
        desktop.warnings().iter().for_each(|warning| terminal::remark("warning", warning));
        signals.end_in_order();
        Ok(Self {
            desktop,
            hears_mouse: !is_sparing,
            ending,
            control,
            inputs,
            _doorbell: doorbell.inspect_err(runs::warn_unlisted).ok(),
        })
    }

    pub fn withhold_clicks(&mut self) {
        if self.hears_mouse
            && let Err(cause) = self.desktop.hearing().and_then(|hearing| hearing.withhold_clicks())
        {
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
