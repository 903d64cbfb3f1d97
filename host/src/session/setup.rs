//! Builds a run's gate from its options.

use std::{
    fs::File,
    path::Path,
    sync::{Arc, atomic::AtomicUsize},
};

use super::{Options, finish::Outputs};
use crate::{
    data::{
        feed::{
            Feed, {self},
        },
        sources::{Paint, Sources},
        storage::Storage,
    },
    desktop::{
        Backend, Desktop, UserInput,
        simulated::{Simulated, scenario},
    },
    failure::{Failure, Result, Status},
    gate::{Confinement, Gate, HeardKeys, Inbox, Parts},
    journal::{Journal, Listing, preview::Preview},
    text::outlet::Outlet,
};

pub fn build(
    options: Options,
    sources: &Sources,
    swaps_waiting: Arc<AtomicUsize>,
) -> Result<(Gate, Outputs)> {
    if options.stop_key == options.pause_key {
        return Err(Status::Usage.because(format!(
            "{} cannot be both the stop key and the pause key",
            options.stop_key.label()
        )));
    }
    let (control, paint, feed) = (options.control.clone(), Paint(options.color), Feed::default());
    let inbox = Inbox::new(control.clone(), options.feed.as_deref() != Some(Path::new("-")));
    let (mut journal, mut heard_keys) = (Journal::default(), HeardKeys::default());
    let (desktop, storage, warnings): (Box<dyn Desktop>, _, _) = match &options.dry_run {
        Some(dry_run) => {
            let screen = Simulated::picture(dry_run.screen.as_deref())?;
            journal.preview = dry_run.preview.as_ref().map(|_| Preview::new(screen.clone()));
            journal.listing = dry_run.list_actions.then(Listing::default);
            let scenario = dry_run
                .scenario
                .as_ref()
                .map(|path| scenario::read(path, sources.script.chosen_encoding));
            let mut scenario = scenario.transpose()?.unwrap_or_default();
            let warnings = Vec::from_iter(scenario.guess_note.take());
            let mut desktop = Simulated::new(screen, scenario, feed.clone());
            if let Some(Confinement::Window(title)) = &options.confinement {
                desktop.assume_window(title);
            }
            (Box::new(desktop), Storage::Memory(Default::default()), warnings)
        }
        None => {
            let mut desktop = Backend::or_usual(options.backend).open()?;
            let mut warnings = desktop.warnings();
            let (keys, unheard) = watch_keys(&mut *desktop, &options, &inbox);
            heard_keys = keys;
            warnings.extend(unheard);
            (
                desktop,
                Storage::of_script(options.storage_folder(), sources.script.identity),
                warnings,
            )
        }
    };

    let grants = options.effective_grants();
    let output = Outlet::new(options.output, control.clone(), Some("the script's output"));
    let messages = Outlet::new(options.messages, control.clone(), None);
    warnings.iter().for_each(|warning| messages.write(&paint.remark("warning", warning)));
    // The user must have read these before the first action.
    messages.flush(&control, || super::finish::PATIENCE);
    if let Some(path) = &options.feed {
        let messages = messages.clone();
        feed::follow(path, sources.script.chosen_encoding, &feed, &control, move |complaint| {
            // An endless stream of bad lines must not pile up behind a reader who has stopped.
            if messages.has_room() {
                messages.write(&paint.remark("warning", &complaint));
            }
        })?;
    }
    if let Some(path) = &options.trace {
        let file = File::create(path).map_err(|error| Failure::unwritable(path, error))?;
        journal.trace = Some(Outlet::new(Box::new(file), control.clone(), Some("the trace")));
    }
    let outputs = Outputs {
        output: output.clone(),
        messages: messages.clone(),
        trace: journal.trace.clone(),
        preview: options.dry_run.as_ref().and_then(|dry_run| dry_run.preview.clone()),
        paint,
    };
    let gate = Gate::new(Parts {
        desktop,
        is_real: options.dry_run.is_none(),
        grants,
        confinement: options.confinement,
        limits: options.limits,
        control,
        journal,
        output,
        messages,
        paint,
        sources: sources.clone(),
        storage,
        feed,
        inbox,
        heard_keys,
        swaps_waiting,
    })?;
    Ok((gate, outputs))
}

/// The stop key and the pause key, as far as they can be watched, and a warning for each that cannot.
fn watch_keys(
    desktop: &mut dyn Desktop,
    options: &Options,
    inbox: &Inbox,
) -> (HeardKeys, Vec<String>) {
    let (stop_key, pause_key, control) = (options.stop_key, options.pause_key, &options.control);
    let (control, listening_inbox) = (control.clone(), inbox.clone());
    let listener = move |input: UserInput| match input {
        UserInput::Key { key, down: true } if key.counts_as(stop_key) => control
            .stop_because(Status::Stopped.because(format!("the user pressed {}", key.label()))),
        UserInput::Key { key, down: true } if key.counts_as(pause_key) => control.toggle_pause(),
        UserInput::Key { key, down: true } => listening_inbox.user_pressed(key),
        UserInput::Lost => control
            .stop_because(Status::NoDesktop.because("the connection to the desktop was lost")),
        _ => {}
    };
    let listening = desktop
        .hearing()
        .and_then(|hearing| hearing.listen(false, Box::new(listener)))
        .inspect(|()| inbox.keys_are_watched());
    // One key that the keyboard lacks must not cost the other.
    let [stop, pause] = [stop_key, pause_key]
        .map(|key| listening.clone().and_then(|()| desktop.hearing()?.can_hear(key)).map(|()| key));
    let keys = HeardKeys { stop: stop.clone().ok(), pause: pause.clone().ok() };
    let warnings = [
        stop.err().map(|cause| format!("the stop key {} cannot be watched ({cause}); only Ctrl-C in this terminal stops the script", stop_key.label())),
        pause.err().map(|cause| format!("the pause key {} cannot be watched ({cause})", pause_key.label())),
    ];
    (keys, warnings.into_iter().flatten().collect())
}
