//! The Windows desktop: buttons, wheel and keys through enigo, and the rest through Win32.

mod capture;
mod display;
mod hearing;
mod input;
mod keyboard;
mod layout;
mod listener;
mod windows;

use std::time::{Duration, Instant};

use enigo::{Axis, Enigo, Mouse, Settings};
use windows_sys::Win32::UI::WindowsAndMessaging::{GetSystemMetrics, SM_SWAPBUTTON};

use self::{capture::Capture, keyboard::Keyboard, listener::Listening};
use crate::{
    bindings::{Button, Point, Rect},
    desktop,
    desktop::{
        Desktop, Hearing, Key, Listener, Monitors, Pointer, Screen, Stroke, Window, WindowId,
        WindowState, Windows, broken, unavailable,
    },
    failure::{Result, Status, plain},
    os::is_under_wine,
    pixels::picture::Frame,
};

const LONGEST_RAISE: Duration = Duration::from_millis(500);

pub struct Win32 {
    monitors: Monitors,
    has_physical_pixels: bool,
    /// Windows applies a left-handed user's setting to a script's clicks as well.
    swaps_buttons: bool,
    enigo: Enigo,
    keyboard: Keyboard,
    capture: Capture,
    listening: Option<Listening>,
    /// A window that was asked to come forward and has yet to answer, and when it was asked.
    raising: Option<(WindowId, Instant)>,
}

impl Win32 {
    pub fn open() -> Result<Self> {
        let has_physical_pixels = display::use_physical_pixels();
        display::pointer().map_err(|error| {
            unavailable(format!("the pointer cannot be read: {}", plain(error)))
        })?;
        let settings =
            Settings { windows_dw_extra_info: Some(input::marker()), ..Settings::default() };
        Ok(Self {
            monitors: display::monitors().ok_or_else(|| unavailable("there is no monitor"))?,
            has_physical_pixels,
            // SAFETY: it takes only a number.
            swaps_buttons: unsafe { GetSystemMetrics(SM_SWAPBUTTON) } != 0,
            enigo: Enigo::new(&settings).map_err(unavailable)?,
            keyboard: Keyboard::default(),
            capture: Capture::default(),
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

    fn keyboard(&mut self) -> Result<&mut dyn desktop::Keyboard> {
        Ok(self)
    }

    fn screen(&mut self) -> Result<&mut dyn Screen> {
        Ok(self)
    }

    fn windows(&mut self) -> Result<&mut dyn Windows> {
        Ok(self)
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
        display::pointer().map_err(|error| broken(plain(error)))
    }

    fn move_to(&mut self, target: Point) -> Result<()> {
        input::move_to(&self.monitors, target).map_err(|error| broken(plain(error)))
    }

    fn button(&mut self, button: Button, stroke: Stroke) -> Result<()> {
        let physical = match button {
            Button::Left if self.swaps_buttons => Button::Right,
            Button::Right if self.swaps_buttons => Button::Left,
            other => other,
        };
        self.enigo.button(physical.for_enigo(), stroke.into()).map_err(broken)
    }

    fn scroll(&mut self, down: bool) -> Result<()> {
        self.enigo.scroll(if down { 1 } else { -1 }, Axis::Vertical).map_err(broken)
    }
}

impl desktop::Keyboard for Win32 {
    fn strike(&mut self, key: Key, stroke: Stroke) -> Result<()> {
        self.keyboard.strike(&mut self.enigo, key, stroke).map_err(broken)
    }

    fn type_key(&mut self, key: Key) -> Result<()> {
        self.keyboard.type_key(&mut self.enigo, key).map_err(broken)
    }
}

impl Screen for Win32 {
    fn capture(&mut self, area: Rect) -> Result<Frame<'_>> {
        self.capture.grab(area).map_err(|error| broken(plain(error)))
    }
}

impl Windows for Win32 {
    fn list(&mut self) -> Result<Vec<Window>> {
        Ok(windows::list())
    }

    fn state(&mut self, id: WindowId) -> Result<Option<WindowState>> {
        Ok(windows::state(id))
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
        let is_heard = (1..255).any(|code| layout::heard_as(code) == Some(key));
        if is_heard { Ok(()) } else { Err(key.missing_from_keyboard()) }
    }
}
