//! The Windows desktop.

mod acceleration;
mod arranging;
mod background;
mod capture;
mod display;
mod hearing;
mod input;
mod keyboard;
mod layers;
mod layout;
mod listener;
mod windows;

use std::{
    sync::{Arc, OnceLock},
    time::{Duration, Instant},
};

use self::{
    background::Background, capture::Capture, keyboard::WinKeyboard, layout::KeyCode,
    listener::Listening,
};
use crate::{
    bindings::{Point, Rect, WindowChange},
    desktop::{
        Clipboard, Desktop, Hearing, Heed, Key, Keyboard, Layer, Listener, Monitors, MouseButton,
        Notch, Pointer, Request, Screen, Window, WindowId, WindowState, Windows, broken,
        clipboard::SystemClipboard, unavailable,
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
    background: Option<Background>,
    /// Its window, for the listener's thread.
    background_window: Arc<OnceLock<WindowId>>,
}

/// Releases what a killed clickhost left down.
pub fn pay(debts: &[&str]) -> Result<()> {
    background::pay(debts);
    input::pay(debts)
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
            background: None,
            background_window: Arc::default(),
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
        Ok(match self {
            Self { background: Some(parts), .. } => &mut parts.pointer,
            _ => self,
        })
    }

    fn keyboard(&mut self) -> Result<&mut dyn Keyboard> {
        Ok(match &mut self.background {
            Some(parts) => &mut parts.keyboard,
            None => &mut self.keyboard,
        })
    }

    fn screen(&mut self) -> Result<&mut dyn Screen> {
        Ok(match self {
            Self { background: Some(parts), .. } => &mut parts.screen,
            _ => self,
        })
    }

    fn windows(&mut self) -> Result<&mut dyn Windows> {
        Ok(match self {
            Self { background: Some(parts), .. } => &mut parts.windows,
            _ => self,
        })
    }

    fn clipboard(&mut self) -> Result<&mut dyn Clipboard> {
        Ok(&mut self.clipboard)
    }

    fn hearing(&mut self) -> Result<&mut dyn Hearing> {
        Ok(self)
    }

    fn work_in_background(&mut self, id: WindowId) -> Result<()> {
        self.background = Some(Background::new(*self.background_window.get_or_init(|| id)));
        Ok(())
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
        format!("Windows, captured through {}", self.method())
    }
}

impl Pointer for Win32 {
    fn position(&mut self) -> Result<Point> {
        display::pointer()
    }

    fn move_to(&mut self, target: Point) -> Result<()> {
        input::move_to(&self.monitors, target)
    }

    fn move_by(&mut self, offset: Point) -> Result<()> {
        input::move_by(offset)
    }

    fn is_captured(&mut self) -> Result<bool> {
        Ok(display::is_pointer_captured(&self.monitors))
    }

    fn button(&mut self, button: MouseButton, down: bool) -> Result<()> {
        input::send_button(button, down)
    }

    fn scroll(&mut self, notch: Notch) -> Result<()> {
        input::send_notch(notch)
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

    fn layers_over(&mut self, id: WindowId) -> Result<Vec<Layer>> {
        Ok(layers::over(id))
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

    fn processes_of(&mut self, id: WindowId) -> Result<Vec<u32>> {
        Ok(Vec::from_iter(windows::process_of(id)))
    }

    fn ask_for_attention(&mut self, id: WindowId) -> Result<()> {
        windows::ask_for_attention(id);
        Ok(())
    }
}

impl Hearing for Win32 {
    fn listen(&mut self, heed: Heed, listener: Listener) -> Result<()> {
        let listener = background::deaf_elsewhere(self.background_window.clone(), listener);
        let listening = Listening::start(heed > Heed::Keys, listener);
        self.listening = Some(listening.map_err(|error| {
            Status::NoDesktop
                .because(error.to_string())
                .with_help("let clickhost set a keyboard hook, which security software may forbid")
        })?);
        Ok(())
    }

    fn withhold_clicks(&mut self) -> Result<()> {
        listener::withhold_clicks();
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
