//! What a back end offers. All of it is in one space of physical pixels, and has no policy.

use std::{any::Any, fmt::Display, sync::mpsc::Receiver, time::Duration};

use super::{
    keys::{Key, Stroke},
    monitors::Monitors,
};
use crate::{
    bindings::{Button, Point, Rect, Rgb, WindowChange},
    failure::{Failure, Result, Status},
    pixels::picture::Frame,
};

/// A desktop is made of parts. For one that it lacks, the error is the reason and the remedy.
pub trait Desktop: Any + Send {
    /// As they are now, since monitors come, go and move during a run.
    fn monitors(&mut self) -> &Monitors;

    fn pointer(&mut self) -> Result<&mut dyn Pointer>;

    fn keyboard(&mut self) -> Result<&mut dyn Keyboard>;

    fn screen(&mut self) -> Result<&mut dyn Screen>;

    fn windows(&mut self) -> Result<&mut dyn Windows>;

    fn clipboard(&mut self) -> Result<&mut dyn Clipboard>;

    fn hearing(&mut self) -> Result<&mut dyn Hearing>;

    /// Returns once all the input that was sent has arrived. Sending alone need not wait for that.
    fn confirm_input(&mut self) -> Result<()> {
        Ok(())
    }

    /// What the user should know before a run.
    fn warnings(&self) -> Vec<String> {
        Vec::new()
    }

    /// What it is and how it is captured, for `clickhost doctor`.
    fn summary(&mut self) -> String;
}

pub trait Pointer {
    fn position(&mut self) -> Result<Point>;

    /// `target` is on a monitor.
    fn move_to(&mut self, target: Point) -> Result<()>;

    fn button(&mut self, button: Button, stroke: Stroke) -> Result<()>;

    /// One notch.
    fn scroll(&mut self, down: bool) -> Result<()>;

    /// Whether the last move or click has yet to take effect, so that a further one could go astray.
    fn is_lagging(&mut self) -> Result<bool> {
        Ok(false)
    }
}

pub trait Keyboard {
    /// Uses the physical key of that name, whatever layout is active.
    fn strike(&mut self, key: Key, stroke: Stroke) -> Result<()>;

    /// Taps a key so that its character arrives, whatever the layout and Caps Lock.
    fn type_key(&mut self, key: Key) -> Result<()> {
        self.strike(key, Stroke::Tap)
    }

    /// How long to wait before using `key`, so that what was typed before arrives intact.
    fn time_until_ready(&mut self, _key: Key) -> Result<Duration> {
        Ok(Duration::ZERO)
    }

    /// How long to wait before dropping the desktop, for the same reason.
    fn settling_time(&self) -> Duration {
        Duration::ZERO
    }
}

pub trait Screen {
    /// `area` is within the bounds of the monitors, and not empty.
    fn capture(&mut self, area: Rect) -> Result<Frame<'_>>;

    /// Visits all of `area` in bands, each as soon as it is captured.
    fn capture_bands(&mut self, area: Rect, visit: &mut dyn FnMut(&Frame)) -> Result<()> {
        self.capture(area).map(|frame| visit(&frame))
    }

    /// What the pixels come through, for `clickhost doctor`.
    fn method(&mut self) -> &'static str;

    fn pixel(&mut self, point: Point) -> Result<Rgb> {
        Ok(self.capture(Rect::pixel(point))?.first_color())
    }
}

pub type WindowId = u32;

#[derive(Clone)]
pub struct Window {
    pub id: WindowId,
    pub title: String,
}

#[derive(Clone, Copy)]
pub struct WindowState {
    /// The client area.
    pub area: Rect,
    pub is_shown: bool,
}

/// What came of asking for a change to a window.
pub enum Request {
    Made,
    /// With the reason.
    #[cfg_attr(not(target_os = "linux"), expect(dead_code, reason = "only X11 can lack a manager"))]
    Impossible(&'static str),
}

pub trait Windows {
    /// Programs' windows, topmost first.
    fn list(&mut self) -> Result<Vec<Window>>;

    /// `None` once the window is gone.
    fn state(&mut self, id: WindowId) -> Result<Option<WindowState>>;

    /// Its area with what the desktop draws around it. `None` once the window is gone.
    fn frame(&mut self, id: WindowId) -> Result<Option<Rect>>;

    /// Whether a click at `point` would go to this window.
    fn is_on_top_at(&mut self, id: WindowId, point: Point) -> Result<bool>;

    fn has_focus(&mut self, id: WindowId) -> Result<bool>;

    fn raise(&mut self, id: WindowId) -> Result<()>;

    /// Asks for a change, which may come later or never. Restoring undoes one step: a window that was
    /// maximized and then minimized comes back maximized.
    fn alter(&mut self, id: WindowId, change: &WindowChange) -> Result<Request>;

    /// Asks politely, as the window's close button does.
    fn close(&mut self, id: WindowId) -> Result<()>;

    fn ask_for_attention(&mut self, id: WindowId) -> Result<()>;

    /// Whether these answers are whole enough to keep a script inside one window.
    fn can_confine(&self) -> Result<()> {
        Ok(())
    }
}

/// An answer that depends on another program, and so may come late or never.
pub type Pending<T> = Receiver<Result<T>>;

pub trait Clipboard {
    /// Empty if it holds no text.
    fn paste(&mut self) -> Pending<String>;

    fn copy(&mut self, text: String) -> Pending<()>;
}

/// Something that the user did, in any window. A script's own input never counts.
#[derive(Clone, Copy)]
#[cfg_attr(target_os = "macos", expect(dead_code, reason = "nothing listens on macOS"))]
pub enum UserInput {
    Key {
        key: Key,
        down: bool,
    },
    Button {
        button: Button,
        down: bool,
    },
    Scroll {
        down: bool,
    },
    Pointer(Point),
    /// Nothing more will be heard.
    Lost,
}

pub type Listener = Box<dyn FnMut(UserInput) + Send>;

pub trait Hearing {
    /// Reports the user's keys, and the mouse too if asked, from another thread until the desktop is
    /// dropped.
    fn listen(&mut self, with_mouse: bool, listener: Listener) -> Result<()>;

    /// Whether the listener would hear this key.
    fn can_hear(&self, key: Key) -> Result<()>;
}

/// The desktop stopped working in the middle of a run.
pub(super) fn broken(cause: impl Display) -> Failure {
    Status::NoDesktop.because(format!("the desktop does not answer: {cause}"))
}

/// The desktop could not be opened at all.
pub(super) fn unavailable(cause: impl Display) -> Failure {
    Status::NoDesktop
        .because(format!("there is no desktop to drive ({cause}); --dry-run needs none"))
}
