//! `clickhost pick`.

use std::{io, time::Duration};

use super::{
    listening::Listening,
    target::Target,
    terminal::{
        ERASE_LINE, {self},
    },
};
use crate::{
    bindings::Point,
    desktop::{Desktop, Key, UserInput, WindowId, only_window_titled},
    failure::{Result, Status},
};

const REFRESH: Duration = Duration::from_millis(40);

pub fn pick(target: &Target, once: bool, title: Option<String>, stop_key: Key) -> Result<Status> {
    let find = |desktop: &mut dyn Desktop| {
        title.as_ref().map(|title| only_window_titled(desktop.windows()?, title)).transpose()
    };
    if once {
        let mut desktop = target.open()?;
        let (window, pointer) = (find(&mut *desktop)?, desktop.pointer()?.position()?);
        terminal::print(&(describe(&mut *desktop, window, pointer)? + "\n"));
        return Ok(Status::Finished);
    }
    let mut listening = Listening::start("pick", target, stop_key)?;
    let window = find(&mut *listening.desktop)?;
    let is_live = terminal::is_live(&io::stdout());
    let kept =
        if is_live { "a click or Space keeps the line" } else { "each change prints a line" };
    terminal::remark("picking", &format!("{kept}, and {} ends", stop_key.label()));
    let mut shown = String::new();
    loop {
        let pointer = listening.desktop.pointer()?.position()?;
        let line = describe(&mut *listening.desktop, window, pointer)?;
        let is_keeping = |(_, input): &(_, UserInput)| {
            matches!(
                input,
                UserInput::Button { down: true, .. }
                    | UserInput::Key { key: Key::SPACE, down: true }
            )
        };
        if listening.inputs.try_iter().filter(is_keeping).count() > 0 && is_live {
            terminal::print(&format!("{ERASE_LINE}{line}\n"));
            shown.clear();
        }
        if line != shown {
            let text = if is_live {
                format!("{ERASE_LINE}{}", terminal::fit(&line))
            } else {
                format!("{line}\n")
            };
            if terminal::try_print(&text).is_err() {
                return listening.finish();
            }
            shown = line;
        }
        if listening.control.sleep(REFRESH).is_err() {
            terminal::print(&if is_live {
                format!("{ERASE_LINE}{shown}\n")
            } else {
                String::new()
            });
            return listening.finish();
        }
    }
}

/// The colour comes as three channels, as one number with red in its lowest byte, and as hex.
fn describe(desktop: &mut dyn Desktop, window: Option<WindowId>, pointer: Point) -> Result<String> {
    let color = if desktop.monitors().bounds().contains(pointer) {
        desktop.screen()?.pixel(pointer)?
    } else {
        0
    };
    let [_, red, green, blue] = color.to_be_bytes();
    let state = window.map(|id| desktop.windows()?.state(id)).transpose()?.flatten();
    let relative = state
        .map(|state| {
            format!("  in window {} {}", pointer.x - state.area.x, pointer.y - state.area.y)
        })
        .unwrap_or_default();
    Ok(format!(
        "at {} {}{relative}  rgb {red} {green} {blue}  number {}  #{color:06x}",
        pointer.x,
        pointer.y,
        u32::from_le_bytes([red, green, blue, 0])
    ))
}
