//! The Windows desktop.

mod arranging;
mod capture;
mod display;
mod hearing;
mod input;
mod keyboard;
mod layout;
mod listener;
mod windows;

use std::time::{Duration, Instant};

use self::{capture::Capture, keyboard::WinKeyboard, layout::KeyCode, listener::Listening};
use crate::{
    bindings::{Button, Point, Rect, WindowChange},
    desktop,
    desktop::{
        Clipboard, Desktop, Hearing, Key, Keyboard, Listener, Monitors, Pointer, Request, Screen,
        Stroke, Window, WindowId, WindowState, Windows, broken, clipboard::SystemClipboard,
        unavailable,
    },
    failure::{Result, Status, plain},
    os::is_under_wine,
    pixels::picture::Frame,
};

const LONGEST_RAISE: Duration = Duration::from_millis(500);

pub struct Win32 {
    monitors: Monitors,
    has_physical_pixels: bool,
    keyboard: WinKeyboard,
    capture: Capture,
    clipboard: SystemClipboard,
    listening: Option<Listening>,
    /// A window that was asked to come forward and has yet to answer, and when it was asked.
    raising: Option<(WindowId, Instant)>,
}

impl Win32 {
    pub fn open() -> Result<Self> {
        let has_physical_pixels = display::use_physical_pixels();
        display::pointer()?;
        Ok(Self {
            monitors: display::monitors().ok_or_else(|| unavailable("there is no monitor"))?,
            has_physical_pixels,
            keyboard: WinKeyboard::default(),
            capture: Capture::default(),
            clipboard: SystemClipboard::default(),
            listening: None,
            raising: None,
        })
    }
}

impl Desktop for Win32 {
    fn monitors(&mut self) -> &Monitors {
        if let Some(monitors) = display::monitors() {
            self.monitors = monitors;
        }
        &self.monitors
    }

    fn pointer(&mut self) -> Result<&mut dyn Pointer> {
        Ok(self)
    }

    fn keyboard(&mut self) -> Result<&mut dyn Keyboard> {
        Ok(&mut self.keyboard)
    }

    fn screen(&mut self) -> Result<&mut dyn Screen> {
        Ok(self)
    }

    fn windows(&mut self) -> Result<&mut dyn Windows> {
        Ok(self)
    }

    fn clipboard(&mut self) -> Result<&mut dyn Clipboard> {
        Ok(&mut self.clipboard)
    }

    fn hearing(&mut self) -> Result<&mut dyn Hearing> {
        Ok(self)
    }

    fn warnings(&self) -> Vec<String> {
        let scaled = "Windows scales this program's coordinates, so clicks and pixels may be misplaced; \
                      turn off the high DPI override in its compatibility settings";
        let wine = "this is Wine: input reaches only Wine's windows, and the stop key is heard only in them; \
                    the Linux build of clickhost has the whole desktop";
        [(!self.has_physical_pixels, scaled), (is_under_wine(), wine)]
            .into_iter()
            .filter_map(|(applies, warning)| applies.then_some(warning))
            .map(String::from)
            .collect()
    }

    fn summary(&mut self) -> String {
        "Windows, captured through GDI".into()
    }
}

impl Pointer for Win32 {
    fn position(&mut self) -> Result<Point> {
        display::pointer()
    }

    fn move_to(&mut self, target: Point) -> Result<()> {
        input::move_to(&self.monitors, target)
    }

    fn button(&mut self, button: Button, stroke: Stroke) -> Result<()> {
        input::send_button(button, stroke)
    }

    fn scroll(&mut self, down: bool) -> Result<()> {
        input::send_notch(down)
    }
}

impl Screen for Win32 {
    fn capture(&mut self, area: Rect) -> Result<Frame<'_>> {
        self.capture.grab(area).map_err(|error| broken(plain(error)))
    }

    fn method(&mut self) -> &'static str {
        "GDI"
    }
}

impl Windows for Win32 {
    fn list(&mut self) -> Result<Vec<Window>> {
        Ok(windows::list())
    }

    fn state(&mut self, id: WindowId) -> Result<Option<WindowState>> {
        Ok(windows::state(id))
    }

    fn frame(&mut self, id: WindowId) -> Result<Option<Rect>> {
        Ok(arranging::frame(id))
    }

    fn alter(&mut self, id: WindowId, change: &WindowChange) -> Result<Request> {
        arranging::alter(id, change);
        Ok(Request::Made)
    }

    fn is_on_top_at(&mut self, id: WindowId, point: Point) -> Result<bool> {
        Ok(windows::is_on_top_at(id, point))
    }

    fn has_focus(&mut self, id: WindowId) -> Result<bool> {
        // Windows names a window as the one in front before its own thread has brought it there.
        self.raising.take_if(|(raised, asked)| {
            asked.elapsed() > LONGEST_RAISE || windows::has_caught_up(*raised)
        });
        Ok(self.raising.is_none_or(|(raised, _)| raised != id) && windows::has_focus(id))
    }

    fn raise(&mut self, id: WindowId) -> Result<()> {
        windows::raise(id);
        self.raising = Some((id, Instant::now()));
        Ok(())
    }

    fn close(&mut self, id: WindowId) -> Result<()> {
        windows::close(id);
        Ok(())
    }

    fn ask_for_attention(&mut self, id: WindowId) -> Result<()> {
        windows::ask_for_attention(id);
        Ok(())
    }
}

impl Hearing for Win32 {
    fn listen(&mut self, with_mouse: bool, listener: Listener) -> Result<()> {
        let listening = Listening::start(with_mouse, listener);
        self.listening = Some(listening.map_err(|error| {
            Status::NoDesktop
                .because(error.to_string())
                .with_help("let clickhost set a keyboard hook, which security software may forbid")
        })?);
        Ok(())
    }

    fn can_hear(&self, key: Key) -> Result<()> {
        let mut codes = (1..255).flat_map(|virtual_key| {
            [false, true].map(|is_extended| KeyCode { virtual_key, is_extended })
        });
        let is_heard = codes.any(|code| layout::heard_as(code) == Some(key));
        if is_heard { Ok(()) } else { Err(key.missing_from_keyboard()) }
    }
}
