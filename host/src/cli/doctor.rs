//! `clickhost doctor`. It looks, and neither moves nor types.

use std::path::PathBuf;

use super::{reading, terminal};
use crate::{
    Key, Limits, Status,
    desktop::{Desktop, Speaker, StageWindow, platform},
    failure::plain,
    folders,
    plugin::catalog,
    printable,
};

/// The status is 6 if no script could run for real here. Lesser troubles are only reported.
pub fn doctor() -> Status {
    let desktop_works = match platform::open() {
        Ok(mut desktop) => examine_desktop(&mut *desktop),
        Err(failure) => show("desktop", Err(failure.message), platform::DESKTOP_ADVICE),
    };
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
    let bounds = desktop.bounds();
    show("desktop", Ok(format!("{}; {bounds}", desktop.summary())), "");
    for warning in desktop.warnings() {
        show("session", Err(warning), "");
    }
    let pointer = desktop.pointer().map(|pointer| format!("the pointer is at {pointer}"));
    let can_point =
        show("input", pointer.map_err(|failure| failure.message), platform::DESKTOP_ADVICE);
    let captured = desktop.capture(bounds).map(|_| "the whole screen can be read".into());
    let can_capture =
        show("capture", captured.map_err(|failure| failure.message), platform::DESKTOP_ADVICE);
    let heard = desktop.listen(false, Box::new(|_| {})).and_then(|()| {
        [Key::ESCAPE, Key::F8].into_iter().try_for_each(|key| desktop.can_hear(key))
    });
    show(
        "stop key",
        heard.map(|()| "Esc and F8 can be watched".into()),
        platform::LISTENING_ADVICE,
    );
    let windows = desktop.can_confine_to_window().and_then(|()| desktop.windows());
    let listed = windows.map(|windows| {
        format!("--window can choose from {}", printable::count(windows.len() as u64, "window"))
    });
    show("windows", listed.map_err(|failure| failure.message), "confine scripts with --region");
    show(
        "stage",
        StageWindow::probe().map(|()| "a script can open a window".into()),
        platform::STAGE_ADVICE,
    );
    can_point && can_capture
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
    let tried =
        platform::create_private_folder(&folder).and_then(|()| tempfile::tempfile_in(&folder));
    tried
        .map(|_| folder.display().to_string())
        .map_err(|error| format!("cannot write to {}: {}", folder.display(), plain(error)))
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
