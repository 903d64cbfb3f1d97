//! The desktop boundary. Code for one platform lives in its folder here, and nowhere else.

mod keys;
mod picture;
pub mod scan;
pub mod simulated;
mod speaker;
mod stage;

#[cfg(any(test, not(target_os = "linux")))]
mod monitors;
#[cfg(target_os = "linux")]
#[path = "linux/mod.rs"]
pub mod platform;
#[cfg(target_os = "macos")]
#[path = "macos/mod.rs"]
pub mod platform;
#[cfg(windows)]
#[path = "windows/mod.rs"]
pub mod platform;
#[cfg(any(test, windows))]
mod special_names;
#[cfg(unix)]
mod unix;
#[cfg(any(all(target_os = "linux", feature = "xcap"), target_os = "macos"))]
mod xcap_capture;

use std::{fmt::Display, time::Duration};

pub use keys::{Key, Stroke};
pub use picture::{Frame, Picture};
pub use speaker::Speaker;
pub use stage::StageWindow;

use crate::{
    bindings::{Button, Instant, Point, Rect, Rgb, StageEvent},
    failure::{Failure, Result, Status},
};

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

/// What the system or the terminal asks of clickhost.
#[derive(Clone, Copy)]
pub enum Signal {
    Interrupt,
    Terminate,
    #[cfg_attr(windows, expect(dead_code, reason = "Windows has no Ctrl-Z"))]
    Suspend,
}

pub type Listener = Box<dyn FnMut(UserInput) + Send>;

/// A screen, a mouse, a keyboard and windows, in one space of physical pixels. It has no policy.
pub trait Desktop: Send {
    /// The smallest rectangle that holds every monitor.
    fn bounds(&mut self) -> Rect;
    fn main_screen(&mut self) -> Rect {
        self.bounds()
    }
    /// Where a move to `target` would end, since the pointer stays on a monitor.
    fn nearest_reachable(&mut self, target: Point) -> Point {
        self.bounds().nearest(target)
    }
    fn pointer(&mut self) -> Result<Point>;

    /// `target` is within [`Self::bounds`].
    fn move_to(&mut self, target: Point) -> Result<()>;
    fn button(&mut self, button: Button, stroke: Stroke) -> Result<()>;
    /// One notch.
    fn scroll(&mut self, down: bool) -> Result<()>;
    /// Whether the last click has yet to reach its window, and a further use of the mouse could spoil it.
    fn is_click_held_back(&mut self) -> Result<bool> {
        Ok(false)
    }
    fn key(&mut self, key: Key, stroke: Stroke) -> Result<()>;
    /// Taps a key so that its character arrives, whatever the layout and Caps Lock.
    fn type_key(&mut self, key: Key) -> Result<()> {
        self.key(key, Stroke::Tap)
    }
    /// How long to wait before using `key`, so that what was typed before arrives intact.
    fn time_until_ready(&mut self, _key: Key) -> Result<Duration> {
        Ok(Duration::ZERO)
    }
    /// How long to wait before dropping the desktop, for the same reason.
    fn settling_time(&self) -> Duration {
        Duration::ZERO
    }

    /// `area` is within [`Self::bounds`], and not empty.
    fn capture(&mut self, area: Rect) -> Result<Frame<'_>>;
    /// Visits all of `area` in bands, each as soon as it is captured.
    fn capture_bands(&mut self, area: Rect, visit: &mut dyn FnMut(&Frame)) -> Result<()> {
        self.capture(area).map(|frame| visit(&frame))
    }
    fn pixel(&mut self, point: Point) -> Result<Rgb> {
        Ok(self.capture(Rect::pixel(point))?.first_color())
    }

    /// Programs' windows, topmost first.
    fn windows(&mut self) -> Result<Vec<Window>>;
    /// `None` once the window is gone.
    fn window_state(&mut self, id: WindowId) -> Result<Option<WindowState>>;
    /// Whether a click at `point` would go to this window.
    fn is_on_top_at(&mut self, id: WindowId, point: Point) -> Result<bool>;
    fn has_focus(&mut self, id: WindowId) -> Result<bool>;
    fn raise(&mut self, id: WindowId) -> Result<()>;
    /// Asks politely, as the window's close button does.
    fn close(&mut self, id: WindowId) -> Result<()>;
    fn ask_for_attention(&mut self, id: WindowId) -> Result<()>;
    fn can_confine_to_window(&self) -> Result<()> {
        Ok(())
    }

    /// Reports the user's keys, and the mouse too if asked, from another thread until the desktop is
    /// dropped. An error is the reason why that cannot be done.
    fn listen(&mut self, with_mouse: bool, listener: Listener) -> Result<(), String>;
    /// Whether a listener would hear this key, and if not, why.
    fn can_hear(&self, _: Key) -> Result<(), String> {
        Ok(())
    }
    /// What the user should know before a run.
    fn warnings(&self) -> Vec<String> {
        Vec::new()
    }
    /// What it is and how it is captured, for `clickhost doctor`.
    fn summary(&self) -> String;

    /// Lets a scenario reach `now`. A real desktop keeps up by itself.
    fn catch_up(&mut self, _now: Instant) {}
    /// What a scenario's user has done since the last call.
    fn take_scripted_input(&mut self) -> Vec<StageEvent> {
        Vec::new()
    }
}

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
pub fn only_window_titled(desktop: &mut dyn Desktop, title: &str) -> Result<WindowId> {
    let mut windows = desktop.windows()?;
    // A terminal often shows the command in its title, and so the very title that is looked for.
    windows.retain(|window| {
        Some(window.id) != platform::own_window() && !window.title.contains("--window")
    });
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

/// The desktop stopped working in the middle of a run.
fn broken(cause: impl Display) -> Failure {
    Status::NoDesktop.because(format!("the desktop does not answer: {cause}"))
}

/// The desktop could not be opened at all.
fn unavailable(cause: impl Display) -> Failure {
    Status::NoDesktop
        .because(format!("there is no desktop to drive ({cause}); --dry-run needs none"))
}
