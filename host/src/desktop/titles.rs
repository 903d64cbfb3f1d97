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
    let (mut windows, mut own, terminals) = (Vec::new(), Vec::new(), os::terminal_processes());
    for window in desktop.list()? {
        // Over SSH, only the command in its title gives a terminal away.
        let is_own = Some(window.id) == os::own_window()
            || window.title.contains("--window")
            || desktop.processes_of(window.id)?.iter().any(|process| terminals.contains(process));
        if is_own { &mut own } else { &mut windows }.push(window);
    }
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
            let but = if windows_titled(&own, title).is_empty() {
                ""
            } else {
                ", but for clickhost's own terminal"
            };
            Err(Status::Usage
                .because(format!("no window's title contains \"{title}\"{but}"))
                .with_help(open))
        }
        several => Err(Status::Usage
            .because(format!("several windows fit --window \"{title}\": {}", list(several)))
            .with_help("give the whole title, or close the others")),
    }
}
