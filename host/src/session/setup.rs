//! Builds a run's gate from its options.

use std::{
    fs::File,
    io::Write,
    path::Path,
    sync::{Arc, atomic::AtomicUsize},
};

use super::{Options, finish::Outputs, hotkeys};
use crate::{
    data::{
        feed::{self, Feed},
        sources::{Paint, Sources},
        storage::Storage,
    },
    desktop::{
        Backend, Desktop,
        simulated::{Simulated, Still, scenario},
    },
    failure::{Failure, Result, Status},
    gate::{Confinement, Gate, HeardKeys, Inbox, Parts},
    journal::{Journal, Listing, preview::Preview},
    pixels::picture::Picture,
    plugin::Plugin,
    policy::grants::Grant,
    text::outlet::Outlet,
};

/// The interfaces through which a plugin cannot see or touch another program.
const SELF_CONTAINED: [&str; 8] =
    ["progress", "console", "calendar", "files", "storage", "feed", "sound", "stage"];

pub fn build(
    mut options: Options,
    plugin: &Plugin,
    sources: &Sources,
    swaps_waiting: Arc<AtomicUsize>,
) -> Result<(Gate, Outputs)> {
    hotkeys::require_distinct(&options)?;
    let (control, paint, feed) = (options.control.clone(), Paint(options.color), Feed::default());
    let inbox = Inbox::new(control.clone(), options.feed.as_deref() != Some(Path::new("-")));
    let (mut journal, mut heard_keys) = (Journal::default(), HeardKeys::default());
    let mut may_be_unstoppable = false;
    let mut open = |backend: Backend| {
        if let Some(notice) = backend.notice() {
            let _ = options.messages.write_all(paint.remark("note", notice).as_bytes());
        }
        backend.open()
    };
    let (desktop, storage, warnings): (Box<dyn Desktop>, _, _) = match &options.dry_run {
        Some(dry_run) => {
            let still = match &dry_run.screen {
                _ if dry_run.live => {
                    Still::of_desktop(&mut *open(Backend::or_usual(options.backend))?)?
                }
                Some(file) => Picture::read_png(file)?.into(),
                None => Picture::black(1920, 1080).into(),
            };
            journal.preview = dry_run
                .preview
                .as_ref()
                .map(|_| Preview::new(still.picture.clone(), still.corner(), still.pointer));
            journal.listing = dry_run.list_actions.then(Listing::default);
            let scenario = dry_run
                .scenario
                .as_ref()
                .map(|path| scenario::read(path, sources.script.chosen_encoding));
            let mut scenario = scenario.transpose()?.unwrap_or_default();
            let warnings = Vec::from_iter(scenario.guess_note.take());
            let mut desktop = Simulated::new(still, scenario, feed.clone());
            if let Some(Confinement::Window(title) | Confinement::Background(title)) =
                &options.confinement
                && !dry_run.live
            {
                desktop.assume_window(title);
            }
            (Box::new(desktop), Storage::Memory(Default::default()), warnings)
        }
        None => {
            let backend = Backend::or_usual(options.backend);
            let bystander =
                backend.bystander().filter(|_| !options.start_paused && is_self_contained(plugin));
            let mut desktop = bystander.map_or_else(|| open(backend), Backend::open)?;
            let stopper = control.clone();
            desktop.watch_end(Box::new(move |reason| stopper.stop_because(reason)));
            if options.grants.has(&Grant::Keyboard) {
                desktop.expect_keys();
            }
            let mut unheard = Vec::new();
            if bystander.is_none() {
                (heard_keys, unheard) = hotkeys::watch(&mut *desktop, &options, &inbox)?;
                may_be_unstoppable = backend.is_wayland()
                    && heard_keys.stop.is_none()
                    && options.limits.timeout.is_none();
            }
            let warnings = [desktop.warnings(), unheard].concat();
            (
                desktop,
                Storage::of_script(options.storage_folder(), sources.script.identity),
                warnings,
            )
        }
    };

    let grants = options.effective_grants();
    let output = Outlet::new(options.output, control.clone(), Some("the script's output"))?;
    let messages = Outlet::new(options.messages, control.clone(), None)?;
    warnings.iter().for_each(|warning| messages.write(&paint.remark("warning", warning)));
    // The user must have read these before the first action.
    messages.flush(&control, || super::finish::PATIENCE);
    if may_be_unstoppable && !(options.may_run_without_stop_key)() {
        return Err(Status::Refused
            .because("with no stop key, a script needs a time limit or your yes at a terminal")
            .with_help("give it one, such as --timeout 10m"));
    }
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
        journal.trace = Some(Outlet::new(Box::new(file), control.clone(), Some("the trace"))?);
    }
    let outputs = Outputs {
        output: output.clone(),
        messages: messages.clone(),
        trace: journal.trace.clone(),
        is_trace_on_disk: options.trace.is_some_and(|path| path.is_file()),
        preview: options.dry_run.as_ref().and_then(|dry_run| dry_run.preview.clone()),
        paint,
    };
    let gate = Gate::new(Parts {
        desktop,
        is_real: options.dry_run.is_none(),
        hold: options.hold,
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

fn is_self_contained(plugin: &Plugin) -> bool {
    plugin.imports().iter().all(|(interface, _)| {
        interface.split(['/', '@']).nth(1).is_some_and(|name| SELF_CONTAINED.contains(&name))
    })
}
