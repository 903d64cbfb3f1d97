//! The macOS desktop: input through enigo and capture through xcap, both in points.

use enigo::{Axis, Coordinate, Enigo, Keyboard, Mouse, Settings};
use xcap::{Monitor, XCapResult};

use super::keys;
use crate::{
    Key, Status,
    bindings::{Button, Point, Rect},
    desktop::{
        Desktop, Frame, Listener, Stroke, Window, WindowId, WindowState, broken, keys::Kind,
        monitors::Monitors, unavailable, xcap_capture::XcapCapture,
    },
    failure::Result,
};

pub struct Quartz {
    monitors: Monitors,
    enigo: Enigo,
    capture: XcapCapture,
    /// While one is held, a character is a shortcut and needs its key.
    held_modifiers: Vec<enigo::Key>,
}

impl Quartz {
    pub fn open() -> Result<Self> {
        let areas = monitor_areas().map_err(unavailable)?;
        Ok(Self {
            monitors: Monitors::new(areas).ok_or_else(|| unavailable("there is no monitor"))?,
            enigo: Enigo::new(&Settings::default()).map_err(unavailable)?,
            capture: XcapCapture::new(false),
            held_modifiers: Vec::new(),
        })
    }
}

fn monitor_areas() -> XCapResult<Vec<Rect>> {
    let area = |monitor: &Monitor| {
        Ok(Rect {
            x: monitor.x()?,
            y: monitor.y()?,
            width: monitor.width()?,
            height: monitor.height()?,
        })
    };
    Monitor::all()?.iter().map(area).collect()
}

fn no_windows<T>() -> Result<T> {
    Err(Status::Refused.because("clickhost cannot see or control other windows on macOS"))
}

impl Desktop for Quartz {
    fn bounds(&mut self) -> Rect {
        self.monitors.bounds()
    }

    fn main_screen(&mut self) -> Rect {
        self.monitors.main()
    }

    fn nearest_reachable(&mut self, target: Point) -> Point {
        self.monitors.nearest(target)
    }

    fn pointer(&mut self) -> Result<Point> {
        self.enigo.location().map(|(x, y)| Point { x, y }).map_err(broken)
    }

    fn move_to(&mut self, target: Point) -> Result<()> {
        self.enigo.move_mouse(target.x, target.y, Coordinate::Abs).map_err(broken)
    }

    fn button(&mut self, button: Button, stroke: Stroke) -> Result<()> {
        self.enigo.button(button.for_enigo(), stroke.into()).map_err(broken)
    }

    fn scroll(&mut self, down: bool) -> Result<()> {
        self.enigo.scroll(if down { 1 } else { -1 }, Axis::Vertical).map_err(broken)
    }

    fn key(&mut self, key: Key, stroke: Stroke) -> Result<()> {
        let missing = || Status::ScriptError.because(format!("a Mac has no key `{key}`"));
        let key = keys::for_enigo(key).ok_or_else(missing)?;
        self.held_modifiers.retain(|held| *held != key);
        if stroke == Stroke::Press
            && matches!(key, enigo::Key::Alt | enigo::Key::Control | enigo::Key::Meta)
        {
            self.held_modifiers.push(key);
        }
        self.enigo.key(key, stroke.into()).map_err(broken)
    }

    fn type_key(&mut self, key: Key) -> Result<()> {
        match key.0 {
            Kind::Character(character) if self.held_modifiers.is_empty() => {
                self.enigo.text(&character.to_string()).map_err(broken)
            }
            _ => self.key(key, Stroke::Tap),
        }
    }

    fn capture(&mut self, area: Rect) -> Result<Frame<'_>> {
        self.capture.capture(area)
    }

    fn windows(&mut self) -> Result<Vec<Window>> {
        no_windows()
    }

    fn window_state(&mut self, _: WindowId) -> Result<Option<WindowState>> {
        no_windows()
    }

    fn is_on_top_at(&mut self, _: WindowId, _: Point) -> Result<bool> {
        no_windows()
    }

    fn has_focus(&mut self, _: WindowId) -> Result<bool> {
        no_windows()
    }

    fn raise(&mut self, _: WindowId) -> Result<()> {
        no_windows()
    }

    fn close(&mut self, _: WindowId) -> Result<()> {
        no_windows()
    }

    /// It is only a courtesy, and the terminal gets a message as well.
    fn ask_for_attention(&mut self, _: WindowId) -> Result<()> {
        Ok(())
    }

    fn can_confine_to_window(&self) -> Result<()> {
        Err(Status::Refused.because(
            "--window cannot be enforced on macOS, where clickhost cannot see other windows",
        ))
    }

    fn listen(&mut self, _: bool, _: Listener) -> Result<(), String> {
        Err("clickhost does not hear the user's input on macOS".into())
    }

    fn warnings(&self) -> Vec<String> {
        vec!["clickhost is untested on macOS".into()]
    }

    fn summary(&self) -> String {
        "macOS, captured through xcap".into()
    }
}
