//! The macOS desktop: input through enigo and capture through xcap, both in points.

pub mod capture;
mod keys;

use enigo::{Axis, Coordinate, Enigo, Keyboard as _, Mouse, Settings};
use xcap::{Monitor, XCapResult};

use crate::{
    bindings::{Button, Point, Rect},
    desktop::{
        Desktop, Hearing, Key, Keyboard, Monitors, Pointer, Screen, Stroke, Windows, broken,
        keys::Kind, portable::capture::XcapCapture, unavailable,
    },
    failure::{Result, Status},
    pixels::picture::Frame,
};

pub struct Portable {
    monitors: Monitors,
    enigo: Enigo,
    capture: XcapCapture,
    /// While one is held, a character is a shortcut and needs its key.
    held_modifiers: Vec<enigo::Key>,
}

impl Portable {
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

impl Desktop for Portable {
    fn monitors(&mut self) -> &Monitors {
        &self.monitors
    }

    fn pointer(&mut self) -> Result<&mut dyn Pointer> {
        Ok(self)
    }

    fn keyboard(&mut self) -> Result<&mut dyn Keyboard> {
        Ok(self)
    }

    fn screen(&mut self) -> Result<&mut dyn Screen> {
        Ok(self)
    }

    fn windows(&mut self) -> Result<&mut dyn Windows> {
        Err(Status::Refused.because("clickhost cannot see or control other windows on macOS"))
    }

    fn hearing(&mut self) -> Result<&mut dyn Hearing> {
        Err(Status::NoDesktop
            .because("clickhost does not hear the user's input on macOS")
            .with_help("keep the terminal in reach for Ctrl-C, and give runs a --timeout"))
    }

    fn warnings(&self) -> Vec<String> {
        vec!["clickhost is untested on macOS".into()]
    }

    fn summary(&mut self) -> String {
        "macOS, captured through xcap".into()
    }
}

impl Pointer for Portable {
    fn position(&mut self) -> Result<Point> {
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
}

impl Keyboard for Portable {
    fn strike(&mut self, key: Key, stroke: Stroke) -> Result<()> {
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
            _ => self.strike(key, Stroke::Tap),
        }
    }
}

impl Screen for Portable {
    fn capture(&mut self, area: Rect) -> Result<Frame<'_>> {
        self.capture.capture(area)
    }
}
