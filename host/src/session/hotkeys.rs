//! Listens for the stop key and the pause key of a real run.

use super::Options;
use crate::{
    desktop::{Desktop, Hotkey, Listener, Modifiers, UserInput},
    failure::{Failure, Result, Status},
    gate::{HeardKeys, Inbox},
};

pub fn require_distinct(options: &Options) -> Result<()> {
    match options.hotkeys() {
        [stop, pause] if stop == pause => {
            Err(Status::Usage
                .because(format!("{stop} cannot be both the stop key and the pause key")))
        }
        [stop, pause] if stop.shadows(pause) => Err(Status::Usage.because(format!(
            "{pause} cannot be the pause key, since {stop} stops the script whatever else is held"
        ))),
        _ => Ok(()),
    }
}

/// The two keys, as far as they can be watched, and a warning for each that cannot.
pub fn watch(
    desktop: &mut dyn Desktop,
    options: &Options,
    inbox: &Inbox,
) -> Result<(HeardKeys, Vec<String>)> {
    let [stop_key, pause_key] = options.hotkeys();
    let listening = desktop.hearing().and_then(|hearing| {
        hearing.listen(stop_key.heed().max(pause_key.heed()), listener(options, inbox.clone()))?;
        if hearing.hears_every_key() {
            inbox.keys_are_watched();
        }
        hearing.reserve(&[(stop_key, "stop the script"), (pause_key, "pause the script")])
    });
    // One key that the keyboard lacks must not cost the other.
    let [stop, pause] = [stop_key, pause_key].map(|hotkey: Hotkey| {
        listening.clone()?;
        hotkey.key().map_or(Ok(()), |key| desktop.hearing()?.can_hear(key)).map(|()| hotkey)
    });
    let keys = HeardKeys { stop: stop.clone().ok(), pause: pause.clone().ok() };
    if options.start_paused {
        pause.clone().map_err(|cause| {
            Status::NoDesktop.because(format!(
                "--start-paused waits for {pause_key}, which cannot be watched ({cause})"
            ))
        })?;
        options.control.pause();
    }
    let warnings = [
        stop.err().map(|cause| {
            let remedy = match cause.help.as_str() {
                "" => {
                    "Ctrl-C in this terminal stops the script, and so does `clickhost stop`".into()
                }
                help => format!("press Ctrl-C in this terminal, or {help}"),
            };
            format!("the stop key {stop_key} cannot be watched ({cause}); {remedy}")
        }),
        pause.err().map(|cause| format!("the pause key {pause_key} cannot be watched ({cause})")),
    ];
    Ok((keys, warnings.into_iter().flatten().collect()))
}

fn listener(options: &Options, inbox: Inbox) -> Listener {
    let ([stop, pause], control) = (options.hotkeys(), options.control.clone());
    let mut held = Modifiers::default();
    Box::new(move |input| {
        held.follow(input);
        match input {
            _ if stop.is_pressed_by(input, held) => {
                control.stop_because(Status::Stopped.because(format!("the user pressed {stop}")))
            }
            _ if pause.is_pressed_by(input, held) => control.toggle_pause(),
            UserInput::Key { key, down: true } => inbox.user_pressed(key),
            UserInput::Lost => control.stop_because(Failure::lost_desktop()),
            _ => {}
        }
    })
}
