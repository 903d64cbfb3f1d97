//! `clickhost doctor`. It looks, and neither moves nor types.

use std::path::PathBuf;

use super::{reading, runs, target::Target, terminal};
use crate::{
    data::folders,
    desktop,
    desktop::{Desktop, Heed, Key, Pointer},
    failure::{Failure, Status, plain},
    os,
    plugin::catalog,
    policy::limits::Limits,
    stage,
    stage::{Speaker, StageWindow},
    text::printable,
};

/// The status is 6 if no script could run for real here. Lesser troubles are only reported.
pub fn doctor(target: &Target) -> Status {
    show("back end", Ok(target.backend().to_string()), "");
    let desktop_works = match target.open() {
        Ok(mut desktop) => examine_desktop(&mut *desktop),
        Err(failure) => show_part("desktop", Err(failure), desktop::ADVICE),
    };
    examine_runtime_folder();
    #[cfg(target_os = "linux")]
    examine_private_servers();
    show(
        "sound",
        Speaker::open_device().map(|_| "there is an output device".into()),
        "scripts run silently; connect a device or start a sound server",
    );
    show(
        "storage",
        writable(folders::data()),
        "set CLICKHOST_DATA_DIR to a folder that you can write to",
    );
    examine_plugins();
    if desktop_works { Status::Finished } else { Status::NoDesktop }
}

fn examine_desktop(desktop: &mut dyn Desktop) -> bool {
    let bounds = desktop.monitors().bounds();
    show("desktop", Ok(format!("{}; {bounds}", desktop.summary())), "");
    for warning in desktop.warnings() {
        show("session", Err(warning), "");
    }
    let pointer = desktop.pointer().and_then(Pointer::position);
    let can_point = show_part(
        "input",
        pointer.map(|pointer| format!("the pointer is at {pointer}")),
        desktop::ADVICE,
    );
    let captured = desktop.screen().and_then(|screen| screen.capture(bounds).map(drop));
    let can_capture = show_part(
        "capture",
        captured.map(|()| "the whole screen can be read".into()),
        desktop::ADVICE,
    );
    let heard = desktop.hearing().and_then(|hearing| {
        hearing.listen(Heed::Keys, Box::new(|_| {}))?;
        [Key::ESCAPE, Key::F8].into_iter().try_for_each(|key| hearing.can_hear(key))
    });
    show_part(
        "stop key",
        heard.map(|()| "Esc and F8 can be watched".into()),
        "choose others with --stop-key and --pause-key",
    );
    let windows =
        desktop.windows().and_then(|windows| windows.can_confine().and_then(|()| windows.list()));
    let listed = windows.map(|windows| {
        format!("--window can choose from {}", printable::count(windows.len() as u64, "window"))
    });
    show_part("windows", listed, "confine scripts with --region");
    show(
        "stage",
        StageWindow::probe().map(|()| "a script can open a window".into()),
        stage::ADVICE,
    );
    can_point && can_capture
}

fn examine_runtime_folder() {
    let found = runs::list().map(|runs| {
        format!("`clickhost stop` would reach {}", printable::count(runs.len() as u64, "run"))
    });
    show_part("stop", found, "");
}

#[cfg(target_os = "linux")]
fn examine_private_servers() {
    use desktop::private::{self, ServerKind};

    for (kind, ability) in
        [(ServerKind::Windowed, "in a window"), (ServerKind::Headless, "with --headless")]
    {
        let found = format!("{} can give a script a desktop of its own, {ability}", kind.program());
        show_part("private", kind.require_installed().map(|()| found), "");
    }
    if let Some(names) = private::names().ok().filter(|names| !names.is_empty()) {
        show("private", Ok(format!("--desktop can choose from {}", names.join(", "))), "");
    }
}

fn examine_plugins() {
    let runtime = match reading::runtime() {
        Ok(runtime) => runtime,
        Err(failure) => {
            show("plugins", Err(failure.message), "");
            return;
        }
    };
    let cache = writable(folders::cache()).and_then(|folder| {
        if runtime.cache_folder().is_some() {
            Ok(folder)
        } else {
            Err(format!("others can write to {folder}"))
        }
    });
    show(
        "cache",
        cache,
        "every start compiles its plugin again; set CLICKHOST_CACHE_DIR to a folder of your own",
    );
    let mut sound = Vec::new();
    for entry in catalog::entries() {
        match entry.load(&runtime).and_then(|plugin| plugin.describe(&Limits::default())) {
            Ok(_) => sound.push(entry.name),
            Err(failure) => {
                show("plugins", Err(failure.message), "replace or remove that file");
            }
        }
    }
    show("plugins", Ok(sound.join(", ")), "");
}

fn writable(folder: Option<PathBuf>) -> Result<String, String> {
    let folder = folder.ok_or("the system names no folder for it")?;
    let tried = os::create_private_folder(&folder).and_then(|()| tempfile::tempfile_in(&folder));
    tried
        .map(|_| folder.display().to_string())
        .map_err(|error| format!("cannot write to {}: {}", folder.display(), plain(error)))
}

/// A back end that knows the remedy gives it with the reason.
fn show_part(subject: &str, finding: Result<String, Failure>, usual_remedy: &str) -> bool {
    match finding {
        Ok(text) => show(subject, Ok(text), ""),
        Err(Failure { message, help, .. }) => {
            show(subject, Err(message), if help.is_empty() { usual_remedy } else { &help })
        }
    }
}

/// Returns whether it works.
fn show(subject: &str, finding: Result<String, String>, remedy: &str) -> bool {
    let paint = terminal::stdout_paint();
    let (mark, text) = match &finding {
        Ok(text) => (paint.with("32", "ok     "), text),
        Err(text) => (paint.with("1;31", "problem"), text),
    };
    terminal::print(&format!("{mark} {subject:<9} {}\n", printable::line(text)));
    if finding.is_err() && !remedy.is_empty() {
        terminal::print(&format!("{:17} help: {remedy}\n", ""));
    }
    finding.is_ok()
}
