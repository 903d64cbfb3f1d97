//! What a back end offers. All of it is in one space of physical pixels, and has no policy.

use std::{
    any::Any,
    fmt::Display,
    sync::{Arc, atomic::AtomicBool, mpsc::Receiver},
    time::Duration,
};

use super::{
    hotkeys::Hotkey,
    keys::Key,
    monitors::Monitors,
    mouse::{MouseButton, Notch},
};
use crate::{
    bindings::{Point, Rect, Rgb, WindowChange},
    control::Control,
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

    /// From now on its parts reach only this window, wherever that lies, and leave the user's alone.
    fn work_in_background(&mut self, _id: WindowId) -> Result<()> {
        Err(no_background())
    }

    /// Returns once all the input that was sent has arrived. Sending alone need not wait for that.
    fn confirm_input(&mut self) -> Result<()> {
        Ok(())
    }

    /// Comes before a run that may press keys, for a desktop on which making a keyboard is felt.
    fn expect_keys(&mut self) {}

    /// Calls back from another thread if the desktop goes, or is taken away, and no listener would tell.
    fn watch_end(&mut self, _on_end: OnEnd) {}

    /// What the user should know before a run.
    fn warnings(&self) -> Vec<String> {
        Vec::new()
    }

    /// What it is and how it is captured, for `clickhost doctor`.
    fn summary(&mut self) -> String;
}

pub type OnEnd = Box<dyn FnOnce(Failure) + Send>;

pub trait Pointer {
    fn position(&mut self) -> Result<Point>;

    /// Where a click would land. A back end that is not sure puts the pointer where it says.
    fn aim(&mut self) -> Result<Point> {
        self.position()
    }

    /// `target` is on a monitor.
    fn move_to(&mut self, target: Point) -> Result<()>;

    /// Exactly so far, whatever the acceleration, and as motion that a program with a captured mouse sees.
    fn move_by(&mut self, offset: Point) -> Result<()> {
        let position = self.position()?;
        self.move_to(position.plus(offset))
    }

    /// Whether a program has taken the mouse for itself, as a game does to turn its camera.
    fn is_captured(&mut self) -> Result<bool> {
        Ok(false)
    }

    /// Whether it is where this desktop has no coordinates, as on another screen of an X server.
    fn is_away(&mut self) -> Result<bool> {
        Ok(false)
    }

    fn button(&mut self, button: MouseButton, down: bool) -> Result<()>;

    fn scroll(&mut self, notch: Notch) -> Result<()>;

    /// Whether the last move or click has yet to take effect, so that a further one could go astray.
    fn is_lagging(&mut self) -> Result<bool> {
        Ok(false)
    }
}

pub trait Keyboard {
    /// Uses the physical key of that name, whatever layout is active. A key that is down is not
    /// pressed again, but one that is up may be released.
    fn key(&mut self, key: Key, down: bool) -> Result<()>;

    /// Makes a key's character arrive, whatever the layout and Caps Lock. The key may stay down until
    /// [`Self::end_typing`], which comes before any other use of the keyboard.
    fn begin_typing(&mut self, key: Key) -> Result<()>;

    fn end_typing(&mut self) -> Result<()> {
        Ok(())
    }

    /// A modifier that the user holds and the script does not, if this back end can tell.
    fn users_modifier(&mut self) -> Result<Option<Key>> {
        Ok(None)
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
    /// Has later captures come from the window whose client area starts at that point, where a back end
    /// can do that. Then nothing that the desktop draws over it or shows through it is in them.
    fn read_from(&mut self, _window: Option<(WindowId, Point)>) {}

    /// `area` is within the bounds of the monitors, and not empty.
    fn capture(&mut self, area: Rect) -> Result<Frame<'_>>;

    /// Visits all of `area` in bands, each as soon as it is captured.
    fn capture_bands(&mut self, area: Rect, visit: &mut dyn FnMut(&Frame)) -> Result<()> {
        self.capture(area).map(|frame| visit(&frame))
    }

    /// Whether the cursor would be in a capture of `area`, only because a button is down.
    fn is_spoiled_by_button(&mut self, _area: Rect) -> bool {
        false
    }

    /// A flag that is raised, and `control` woken, once `area` may differ from its last capture. `None`
    /// if that cannot be told, or not yet.
    fn watch(&mut self, _area: Rect, _control: &Control) -> Result<Option<Arc<AtomicBool>>> {
        Ok(None)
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

/// Something that is shown above a window.
#[derive(Clone, Copy)]
pub struct Layer {
    pub id: WindowId,
    pub area: Rect,
    /// Whether it is a menu, a list or a tip that the window's program has opened for it.
    pub is_popup: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Device {
    Pointer,
    Keyboard,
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

    /// All that is shown above this window, anywhere on the screen, topmost first.
    fn layers_over(&mut self, id: WindowId) -> Result<Vec<Layer>>;

    /// Whether another program has taken all of a device's input, whatever has the focus or is on top.
    fn is_grabbed_from(&mut self, _id: WindowId, _device: Device) -> Result<bool> {
        Ok(false)
    }

    /// Starts following what [`Self::is_grabbed_from`] needs to know.
    fn watch_grabs(&mut self, _id: WindowId) -> Result<()> {
        Ok(())
    }

    fn has_focus(&mut self, id: WindowId) -> Result<bool>;

    fn raise(&mut self, id: WindowId) -> Result<()>;

    /// Asks for a change, which may come later or never. Restoring undoes one step: a window that was
    /// maximized and then minimized comes back maximized.
    fn alter(&mut self, id: WindowId, change: &WindowChange) -> Result<Request>;

    /// Asks politely, as the window's close button does.
    fn close(&mut self, id: WindowId) -> Result<()>;

    fn ask_for_attention(&mut self, id: WindowId) -> Result<()>;

    /// The processes that a window is known or claims to belong to.
    fn processes_of(&mut self, _id: WindowId) -> Result<Vec<u32>> {
        Ok(Vec::new())
    }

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
    /// The character that the key just pressed gives, if no shortcut's modifier is held.
    Typed(char),
    Button {
        button: MouseButton,
        down: bool,
    },
    Scroll(Notch),
    Pointer(Point),
    /// Nothing more will be heard.
    Lost,
}

pub type Listener = Box<dyn FnMut(UserInput) + Send>;

/// The least that a listener is told.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Heed {
    Keys,
    /// Of the buttons, only the presses.
    KeysAndButtons,
    Everything,
}

pub trait Hearing {
    /// Reports the user's input from another thread, until the desktop is dropped.
    fn listen(&mut self, heed: Heed, listener: Listener) -> Result<()>;

    /// Keeps the user's clicks and Space from every program, while the listener still hears them.
    fn withhold_clicks(&mut self) -> Result<()> {
        Err(Status::NoDesktop.because("this desktop does not allow that"))
    }

    /// False if the listener hears only the keys that are reserved.
    fn hears_every_key(&self) -> bool {
        true
    }

    /// Comes after [`Self::listen`]. Each key has what it does, for a desktop that shows the user.
    fn reserve(&mut self, _keys: &[(Hotkey, &str)]) -> Result<()> {
        Ok(())
    }

    /// Whether the listener would hear this key.
    fn can_hear(&self, key: Key) -> Result<()>;
}

pub fn no_background() -> Failure {
    Status::Usage.because("only Windows can send input to a window in the background").with_help(
        "on Linux, start the program with `clickhost desktop -- PROGRAM`, and run the script with --desktop NAME",
    )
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
