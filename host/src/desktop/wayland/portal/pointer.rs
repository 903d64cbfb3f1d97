//! The mouse through the RemoteDesktop portal.

use std::{
    thread,
    time::{Duration, Instant},
};

use super::{Portal, REMOTE_DESKTOP, bus::Options};
use crate::{
    bindings::Point,
    desktop::{MouseButton, Notch, Pointer, wayland::evdev},
    failure::{Result, Status},
};

/// How long the first report of the pointer may take.
const PATIENCE: Duration = Duration::from_secs(3);
const REPORT_POLL: Duration = Duration::from_millis(5);
const VERTICAL: u32 = 0;
const HORIZONTAL: u32 = 1;

impl Portal {
    fn hear_reports(&mut self) {
        let streams = self.video.iter().flat_map(|video| video.streams()).zip(&self.layout.all);
        // A monitor reports a cursor that only overlaps it, too.
        let reports = streams.filter_map(|(stream, monitor)| {
            let (at, inside) = stream.pointer()?;
            Some((at, monitor.physical.origin().plus(inside)))
                .filter(|(_, point)| monitor.physical.contains(*point))
        });
        if let Some((at, point)) = reports.max_by_key(|(at, _)| *at) {
            self.whereabouts.hear(at, point);
        }
    }

    fn place(&self, index: usize, (x, y): (f64, f64)) -> Result<()> {
        let body = (self.session(), Options::new(), self.consent.monitors[index].node, x, y);
        self.bus.call(REMOTE_DESKTOP, "NotifyPointerMotionAbsolute", &body).map(drop)
    }

    /// GNOME takes a position for pixels, yet the portal allows none beyond the logical size. So on
    /// a scaled monitor the pointer goes as far as it may, and slides the rest.
    fn place_on_gnome(&mut self, index: usize, (x, y): (f64, f64)) -> Result<()> {
        let monitor = self.layout.all[index];
        let reachable =
            |offset: f64, length: u32| offset.min((f64::from(length) - 0.5) / monitor.scale);
        let near = (reachable(x, monitor.logical.width), reachable(y, monitor.logical.height));
        self.place(index, (near.0 * monitor.scale, near.1 * monitor.scale))?;
        if near != (x, y) {
            self.whereabouts.moved(monitor.pixel_at(near));
            self.notify("NotifyPointerMotion", x - near.0, y - near.1)?;
        }
        Ok(())
    }
}

impl Pointer for Portal {
    fn position(&mut self) -> Result<Point> {
        let start = Instant::now();
        loop {
            self.bus.check_end()?;
            self.hear_reports();
            if let Some(position) = self.whereabouts.position() {
                return Ok(position);
            }
            if self.video.is_err() || start.elapsed() > PATIENCE {
                return Err(Status::NoDesktop
                    .because("the desktop does not say where the pointer is")
                    .with_help(
                        "put it on a monitor that you share, or begin the script with a move",
                    ));
            }
            thread::sleep(REPORT_POLL);
        }
    }

    /// The user may have moved it since the last report, or to a monitor that is not shared.
    fn aim(&mut self) -> Result<Point> {
        let believed = self.position()?;
        self.move_to(believed).map(|()| believed)
    }

    fn move_to(&mut self, target: Point) -> Result<()> {
        self.hear_reports();
        let index = self.layout.index_at(target);
        let offset = self.layout.all[index].logical_offset(target);
        if self.is_gnome { self.place_on_gnome(index, offset) } else { self.place(index, offset) }?;
        self.whereabouts.moved(target);
        Ok(())
    }

    fn move_by(&mut self, offset: Point) -> Result<()> {
        let from = self.position()?;
        let (monitor, target) = (self.layout.all[self.layout.index_at(from)], from.plus(offset));
        // Another monitor may have another scale.
        if !monitor.physical.contains(target) && !self.is_captured()? {
            return self.move_to(target);
        }
        self.whereabouts.pushed(from, monitor.physical.nearest(target));
        let [x, y] = [offset.x, offset.y].map(|pixels| f64::from(pixels) / monitor.scale);
        self.notify("NotifyPointerMotion", x, y)
    }

    fn is_captured(&mut self) -> Result<bool> {
        self.hear_reports();
        Ok(self.whereabouts.captured_at().is_some())
    }

    fn button(&mut self, button: MouseButton, down: bool) -> Result<()> {
        self.notify("NotifyPointerButton", evdev::button_code(button) as i32, u32::from(down))
    }

    fn scroll(&mut self, notch: Notch) -> Result<()> {
        let (axis, steps) = match notch.offset() {
            (0, down) => (VERTICAL, down),
            (right, _) => (HORIZONTAL, right),
        };
        self.notify("NotifyPointerAxisDiscrete", axis, steps)
    }
}
