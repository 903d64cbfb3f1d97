//! `clickhost pick`.

use std::{io, time::Duration};

use super::{
    args::Pick,
    color_forms::ColorForms,
    listening::Listening,
    snip,
    terminal::{self, ERASE_LINE},
};
use crate::{
    bindings::Point,
    desktop::{Desktop, Key, UserInput, WindowId, only_window_titled},
    failure::{Result, Status},
};

const REFRESH: Duration = Duration::from_millis(40);

pub fn pick(arguments: &Pick) -> Result<Status> {
    if let Some(path) = &arguments.save {
        return snip::snip(arguments, path);
    }
    let (target, title, stop_key) = (&arguments.target, &arguments.window, arguments.stop.stop_key);
    let mut forms = ColorForms::load();
    let find = |desktop: &mut dyn Desktop| {
        title.as_ref().map(|title| only_window_titled(desktop.windows()?, title)).transpose()
    };
    if arguments.once {
        let mut desktop = target.open()?;
        let (window, pointer) = (find(&mut *desktop)?, desktop.pointer()?.position()?);
        terminal::print(&(describe(&mut *desktop, window, pointer, &mut forms)? + "\n"));
        return Ok(Status::Finished);
    }
    let mut listening = Listening::start("pick", target, stop_key)?;
    let window = find(&mut *listening.desktop)?;
    listening.withhold_clicks();
    let is_live = terminal::is_live(&io::stdout());
    let kept = match (is_live, listening.hears_mouse) {
        (true, true) => "a click or Space keeps the line",
        (true, false) => "Enter here keeps the line",
        (false, _) => "each change prints a line",
    };
    terminal::remark("picking", &format!("{kept}, and {} ends", listening.ending));
    let mut shown = String::new();
    loop {
        let pointer = listening.desktop.pointer()?.position()?;
        let line = describe(&mut *listening.desktop, window, pointer, &mut forms)?;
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

fn describe(
    desktop: &mut dyn Desktop,
    window: Option<WindowId>,
    pointer: Point,
    forms: &mut ColorForms,
) -> Result<String> {
    let color = if desktop.monitors().bounds().contains(pointer) {
        desktop.screen()?.pixel(pointer)?
    } else {
        0
    };

    let state = window.map(|id| desktop.windows()?.state(id)).transpose()?.flatten();
    let relative = state
        .map(|state| {
            format!("  in window {} {}", pointer.x - state.area.x, pointer.y - state.area.y)
        })
        .unwrap_or_default();
    Ok(format!("at {} {}{relative}  {}", pointer.x, pointer.y, forms.describe(color)))
}
