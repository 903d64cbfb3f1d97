//! Choosing a window by its title.

use super::{Window, WindowId, Windows};
use crate::{
    failure::{Result, Status},
    os,
};

/// The windows with exactly this title, or else those whose title contains it. Case is ignored.
pub fn windows_titled(windows: &[Window], title: &str) -> Vec<Window> {
    let wanted = title.to_lowercase();
    let select = |fits: &dyn Fn(&str) -> bool| {
        windows
            .iter()
            .filter(|window| fits(&window.title.to_lowercase()))
            .cloned()
            .collect::<Vec<_>>()
    };
    let exact = select(&|title| title == wanted);
    if exact.is_empty() { select(&|title| title.contains(&wanted)) } else { exact }
}

/// The window that the user means by `title`. A guess could hand a script the wrong one.
pub fn only_window_titled(desktop: &mut dyn Windows, title: &str) -> Result<WindowId> {
    let mut windows = desktop.list()?;
    // A terminal often shows the command in its title, and so the very title that is looked for.
    windows
        .retain(|window| Some(window.id) != os::own_window() && !window.title.contains("--window"));
    let list = |windows: &[Window]| {
        windows.iter().map(|window| format!("\"{}\"", window.title)).collect::<Vec<_>>().join(", ")
    };
    match windows_titled(&windows, title).as_slice() {
        [only] => Ok(only.id),
        [] => {
            let open = if windows.is_empty() {
                "no window is open".into()
            } else {
                format!("the open windows are {}", list(&windows))
            };
            Err(Status::Usage
                .because(format!("no window's title contains \"{title}\""))
                .with_help(open))
        }
        several => Err(Status::Usage
            .because(format!("several windows fit --window \"{title}\": {}", list(several)))
            .with_help("give the whole title, or close the others")),
    }
}
