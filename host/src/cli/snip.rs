//! `clickhost pick --save`: a dragged rectangle of the screen as a picture.

use std::{
    fs, io,
    path::Path,
    sync::mpsc::{self, RecvTimeoutError},
    time::Duration,
};

use super::{args::Pick, listening::Listening, outputs, terminal};
use crate::{
    bindings::{Point, Rect},
    desktop::{MouseButton, UserInput, simulated::Still},
    failure::{Failure, Result, Status},
    os,
    pixels::picture::Picture,
};

const POLL: Duration = Duration::from_millis(10);
/// Less than this each way was meant as a click.
const LEAST_SIDE: u32 = 2;

pub fn snip(arguments: &Pick, path: &Path) -> Result<Status> {
    outputs::require_new(path, arguments.force)?;
    let stop_key = arguments.stop.stop_key;
    let mut listening = Listening::start("pick", &arguments.target, stop_key)?;
    if !listening.hears_mouse {
        return snip_by_corners(listening, path);
    }
    listening.withhold_clicks();
    terminal::remark(
        "picking",
        &format!("drag a rectangle round what the script is to find; {stop_key} cancels"),
    );
    let mut pointer = listening.desktop.pointer()?.position()?;
    // Taken at the press, before the pointer can light up anything that it crosses.
    let mut start: Option<(Point, Still)> = None;
    while listening.control.sleep(POLL).is_ok() {
        for (_, input) in listening.inputs.try_iter() {
            match input {
                UserInput::Pointer(point) => pointer = point,
                UserInput::Button { button: MouseButton::Left, down: true } => {
                    start = Some((pointer, Still::of_desktop(&mut *listening.desktop)?));
                }
                UserInput::Button { button: MouseButton::Left, down: false } => {
                    let Some((corner, still)) = start.take() else { continue };
                    let area = Rect::pixel(corner).hull(Rect::pixel(pointer));
                    if area.width.min(area.height) >= LEAST_SIDE {
                        return save(&still, area, path);
                    }
                    terminal::remark(
                        "note",
                        "hold the button down, and drag from one corner to the opposite one",
                    );
                }
                _ => {}
            }
        }
    }
    listening.finish()?;
    Err(Status::Stopped.because("no picture was saved"))
}

/// Where no drag can be heard, Enter in the terminal marks each corner.
fn snip_by_corners(mut listening: Listening, path: &Path) -> Result<Status> {
    let (sender, lines) = mpsc::channel();
    os::start_thread(move || io::stdin().lines().try_for_each(|_| sender.send(())))?;
    let mut start: Option<(Point, Still)> = None;
    let ask = format!(
        "point at a corner of what the script is to find, and press Enter here; {} cancels",
        listening.ending
    );
    terminal::remark("picking", &ask);
    while listening.control.check_stop().is_ok() {
        match lines.recv_timeout(POLL) {
            Ok(()) => {}
            Err(RecvTimeoutError::Timeout) => continue,
            Err(RecvTimeoutError::Disconnected) => break,
        }
        let pointer = listening.desktop.pointer()?.position()?;
        if start.is_none() {
            start = Some((pointer, Still::of_desktop(&mut *listening.desktop)?));
        }
        if let Some((corner, still)) = &start {
            let area = Rect::pixel(*corner).hull(Rect::pixel(pointer));
            if area.width.min(area.height) >= LEAST_SIDE {
                return save(still, area, path);
            }
        }
        terminal::remark("picking", "point at the opposite corner, and press Enter here");
    }
    listening.finish()?;
    Err(Status::Stopped.because("no picture was saved"))
}

fn save(still: &Still, area: Rect, path: &Path) -> Result<Status> {
    let part = area.counted_from(still.corner()).intersection(still.picture.area());
    let part = part.ok_or_else(|| Status::Usage.because(format!("{area} is not on the screen")))?;
    let png = Picture::of(&still.picture.frame(part))
        .to_png()
        .map_err(|error| Failure::unwritable(path, error))?;
    fs::write(path, png).map_err(|error| Failure::unwritable(path, error))?;
    terminal::remark("saved", &format!("{area} as {}", path.display()));
    Ok(Status::Finished)
}
