//! What a virtual desktop starts as: a plain picture, or a copy of a real desktop.

use super::windows::VirtualWindow;
use crate::{
    bindings::{Point, Rect},
    desktop::{Desktop, Monitors},
    failure::Result,
    pixels::picture::Picture,
};

pub struct Still {
    /// Of all within the monitors' bounds.
    pub picture: Picture,
    pub pointer: Point,
    pub(super) monitors: Monitors,
    /// Topmost last.
    pub(super) windows: Vec<VirtualWindow>,
    /// Why the real desktop would refuse --window.
    pub(super) can_confine: Result<()>,
}

impl From<Picture> for Still {
    fn from(picture: Picture) -> Self {
        let area = picture.area();
        Self {
            picture,
            pointer: area.center(),
            monitors: Monitors::one(area),
            windows: Vec::new(),
            can_confine: Ok(()),
        }
    }
}

impl Still {
    pub fn of_desktop(desktop: &mut dyn Desktop) -> Result<Self> {
        let monitors = desktop.monitors().clone();
        let bounds = monitors.bounds();
        let mut picture = Picture::black(bounds.width, bounds.height);
        for &monitor in monitors.all() {
            let part = Picture::of(&desktop.screen()?.capture(monitor)?);
            picture.put(&part, monitor.origin().minus(bounds.origin()));
        }
        let pointer = desktop
            .pointer()
            .and_then(|pointer| pointer.position())
            .unwrap_or(monitors.main().center());
        let (windows, can_confine) = match desktop.windows() {
            Ok(real) => (VirtualWindow::copies(real)?, real.can_confine()),
            Err(lack) => (Vec::new(), Err(lack)),
        };
        Ok(Self { picture, pointer, monitors, windows, can_confine })
    }

    /// Where the picture's first pixel is on the desktop.
    pub fn corner(&self) -> Point {
        Rect::origin(self.monitors.bounds())
    }
}
