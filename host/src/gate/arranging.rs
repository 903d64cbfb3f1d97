//! Where other programs' windows are, and moving, sizing and renaming them.

use std::time::Duration;

use super::{Gate, confinement::Bounds};
use crate::{
    bindings::{Point, Rect, WindowChange},
    desktop::{Request, Window, WindowId, Windows},
    failure::{Failure, Result, Status},
    journal::Op,
    policy::{grants::Grant, limits},
    text::printable,
};

const SETTLE_POLL: Duration = Duration::from_millis(10);
const SETTLE_ATTEMPTS: u32 = 30;

#[derive(Clone, PartialEq)]
struct Appearance {
    title: String,
    frame: Rect,
    is_shown: bool,
}

impl Appearance {
    /// `None` unless it is a window that the desktop lists.
    fn of(windows: &mut dyn Windows, id: WindowId) -> Result<Option<Self>> {
        let Some(Window { title, .. }) = windows.list()?.into_iter().find(|window| window.id == id)
        else {
            return Ok(None);
        };
        let is_shown = windows.state(id)?.is_some_and(|state| state.is_shown);
        Ok(windows.frame(id)?.map(|frame| Self { title, frame, is_shown }))
    }
}

impl Gate {
    pub fn all_windows(&mut self) -> Result<Vec<Window>> {
        let mut all = self.granted_windows()?.list()?;
        all.truncate(limits::LISTED_WINDOWS);
        Ok(all)
    }

    pub fn focused_window(&mut self) -> Result<Option<WindowId>> {
        self.first_window(|windows, id| windows.has_focus(id))
    }

    pub fn window_at(&mut self, point: Point) -> Result<Option<WindowId>> {
        let is_on_screen = self.parts.desktop.monitors().bounds().contains(point);
        self.first_window(|windows, id| Ok(is_on_screen && windows.is_on_top_at(id, point)?))
    }

    pub fn window_frame(&mut self, id: WindowId) -> Result<Option<Rect>> {
        self.granted_windows()?.frame(id)
    }

    pub fn alter_window(&mut self, id: WindowId, change: WindowChange) -> Result<bool> {
        self.parts.grants.require(&Grant::Windows)?;
        let change = within_limits(change)?;
        self.take_turn(1)?;
        let room = self.room_for(id, &change)?;
        let windows = self.parts.desktop.windows()?;
        let Some(before) = Appearance::of(windows, id)? else {
            return self.record(Op::alteration(None, change)).map(|()| false);
        };
        let request = windows.alter(id, &change)?;
        self.record(Op::alteration(Some(id), change.clone()))?;
        match (request, change) {
            (Request::Impossible(reason), _) => self.remark("warning", reason),
            (_, WindowChange::Rename(title)) if before.title == title => {}
            (_, WindowChange::Place(frame)) if before.frame == frame => {}
            _ => self.await_new_appearance(id, &before)?,
        }
        // A window with a least size can end up larger than was asked.
        if let (Some(room), Some(frame)) = (room, self.parts.desktop.windows()?.frame(id)?) {
            require_room(room, frame).inspect_err(|_| self.is_over = true)?;
        }
        Ok(true)
    }

    fn granted_windows(&mut self) -> Result<&mut dyn Windows> {
        self.parts.grants.require(&Grant::Windows)?;
        self.parts.desktop.windows()
    }

    fn first_window(
        &mut self,
        fits: impl Fn(&mut dyn Windows, WindowId) -> Result<bool>,
    ) -> Result<Option<WindowId>> {
        for Window { id, .. } in self.all_windows()? {
            if fits(self.parts.desktop.windows()?, id)? {
                return Ok(Some(id));
            }
        }
        Ok(None)
    }

    /// The confinement follows its window, so a script that could move that anywhere could read any
    /// part of the screen. It keeps to the frame that the window had when the script first placed it.
    fn room_for(&mut self, id: WindowId, change: &WindowChange) -> Result<Option<Rect>> {
        if matches!(self.bounds, Bounds::Everywhere) {
            return Ok(None);
        }
        if self.bounds.window() != Some(id) {
            return Err(refused(
                "a script confined by --region or --window may not alter another window",
            ));
        }
        match change {
            WindowChange::Maximize => {
                Err(refused("a script confined by --window may not maximize its window"))
            }
            WindowChange::Place(frame) => {
                self.window_room = self.window_room.or(self.parts.desktop.windows()?.frame(id)?);
                let room =
                    self.window_room.ok_or_else(|| refused("the script's window has closed"))?;
                require_room(room, *frame).map(|()| Some(room))
            }
            WindowChange::Rename(_) | WindowChange::Minimize | WindowChange::Restore => Ok(None),
        }
    }

    /// The window manager takes a moment, may go in steps, and may decline.
    fn await_new_appearance(&mut self, id: WindowId, before: &Appearance) -> Result<()> {
        let mut latest = Some(before.clone());
        for _ in 0..if self.parts.is_real { SETTLE_ATTEMPTS } else { 0 } {
            self.wait_whole(self.clock.after(SETTLE_POLL))?;
            let now = Appearance::of(self.parts.desktop.windows()?, id)?;
            if now == latest && now.as_ref() != Some(before) {
                break;
            }
            latest = now;
        }
        Ok(())
    }
}

fn within_limits(change: WindowChange) -> Result<WindowChange> {
    match change {
        WindowChange::Place(frame) => {
            let Rect { x, y, width, height } = frame;
            if x.unsigned_abs().max(y.unsigned_abs()).max(width).max(height) > limits::WINDOW_REACH
            {
                let most = printable::count(limits::WINDOW_REACH.into(), "pixel");
                return Err(Status::Limit.because(format!(
                    "a window's place and size may be {most} at most, and {frame} is more"
                )));
            }
            Ok(WindowChange::Place(Rect { x, y, width: width.max(1), height: height.max(1) }))
        }
        WindowChange::Rename(title) if title.len() > limits::TITLE_BYTES => {
            let most = printable::count(limits::TITLE_BYTES as u64, "byte");
            Err(Status::Limit.because(format!("a window's title may have {most} at most")))
        }
        // Terminals repeat their titles, and other programs list them.
        WindowChange::Rename(title) => {
            Ok(WindowChange::Rename(title.replace(char::is_control, " ")))
        }
        other => Ok(other),
    }
}

fn require_room(room: Rect, frame: Rect) -> Result<()> {
    if room.encloses(frame) {
        return Ok(());
    }
    Err(refused(format!(
        "--window lets a script place its window only within {room}, where it was, and {frame} is outside that"
    )))
}

fn refused(message: impl Into<String>) -> Failure {
    Status::Refused.because(message)
}
