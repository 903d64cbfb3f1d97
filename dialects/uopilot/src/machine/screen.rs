//! Coordinates and colours.

use clickhost_sdk::{Halt, Host, Rect};

use super::{Handle, Machine, Watched};
use crate::{
    color::{self, ColorSet, RangeKind},
    version::Version,
};

impl Machine {
    /// The window that a script chose, or else the area that the run is confined to.
    pub fn work_window(&self, script: Option<u8>, host: &mut Host) -> Handle {
        match self.tasks[script.map_or(self.shared.current, usize::from)].progress.window {
            Some(window) => Handle::Window(window),
            None if host.work_area() == host.screen() => Handle::None,
            None => Handle::WorkArea,
        }
    }

    /// What relative coordinates count from. It is asked for each time, because windows move.
    pub fn work_area(&mut self, host: &mut Host) -> Result<Rect, Halt> {
        let Some(window) = self.task().progress.window else { return Ok(host.work_area()) };
        host.window_area(window).ok_or_else(|| {
            let number = Handle::Window(window).number();
            host.error(format!("the work window, {number}, does not exist"))
        })
    }

    /// The client area of a window, if there is one. No window means the work window.
    pub fn area_of(&mut self, window: Handle, host: &mut Host) -> Result<Option<Rect>, Halt> {
        Ok(match window {
            Handle::None => Some(self.work_area(host)?),
            Handle::WorkArea => Some(host.work_area()),
            Handle::Window(window) => host.window_area(window),
            Handle::Picture(_) | Handle::Invalid => None,
        })
    }

    pub fn origin(&mut self, absolute: bool, host: &mut Host) -> Result<[i64; 2], Halt> {
        if absolute {
            return Ok([0, 0]);
        }
        self.work_area(host).map(|area| [area.x.into(), area.y.into()])
    }

    pub fn on_screen(
        &mut self,
        point: [i64; 2],
        absolute: bool,
        host: &mut Host,
    ) -> Result<[i32; 2], Halt> {
        let origin = self.origin(absolute, host)?;
        Ok([0, 1].map(|axis| shifted(point[axis], origin[axis]) as i32))
    }

    pub fn range_kind(&self) -> RangeKind {
        self.program.color_range.unwrap_or(match self.version() {
            Version::One => RangeKind::Number,
            Version::Two => RangeKind::Channels,
        })
    }

    pub fn pixel_matches(
        &mut self,
        [x, y, first, second]: [i64; 4],
        absolute: bool,
        host: &mut Host,
    ) -> Result<bool, Halt> {
        let [x, y] = self.on_screen([x, y], absolute, host)?;
        self.watched = Some(Watched::Pixel { x, y, colors: [first, second] });
        let color = color::from_rgb(host.pixel(x, y));
        Ok(ColorSet::new(self.range_kind(), first, second, 0).contains(color))
    }
}

/// A coordinate on the screen, within what the host can take.
pub fn shifted(coordinate: i64, origin: i64) -> i64 {
    coordinate.saturating_add(origin).clamp(i32::MIN.into(), i32::MAX.into())
}
