//! Capture through xcap, from any number of monitors.

use xcap::{Monitor, XCapResult, image::RgbaImage};

use crate::{
    bindings::Rect,
    desktop::{Monitors, Screen, broken},
    failure::Result,
    pixels::picture::{Frame, Pixel},
};

/// On X11, xcap divides a monitor's place and size by the display scaling.
const REPORTS_SCALED: bool = cfg!(target_os = "linux");

#[derive(Default)]
pub struct XcapScreen {
    monitors: Vec<Panel>,
    pixels: Vec<Pixel>,
}

struct Panel {
    monitor: Monitor,
    area: Rect,
    /// The part of it in which xcap accepts a region.
    addressable: Rect,
}

impl XcapScreen {
    pub fn monitors(&mut self) -> XCapResult<Option<Monitors>> {
        self.list()?;
        let primary =
            self.monitors.iter().find(|panel| panel.monitor.is_primary().unwrap_or(false));
        Ok(Monitors::new(
            self.monitors.iter().map(|panel| panel.area).collect(),
            primary.map(|panel| panel.area),
        ))
    }

    fn list(&mut self) -> XCapResult<()> {
        self.monitors = Monitor::all()?.into_iter().map(Panel::new).collect::<XCapResult<_>>()?;
        Ok(())
    }

    fn fill(&mut self, area: Rect) -> XCapResult<()> {
        if !self.monitors.iter().any(|panel| panel.area.encloses(area)) {
            self.list()?;
        }
        self.pixels.clear();
        self.pixels.resize(area.pixel_count() as usize, [0; 4]);
        for panel in &self.monitors {
            let Some(part) = panel.area.intersection(area) else { continue };
            let (image, shown) = panel.capture(part)?;
            // A Retina image has several pixels for each of the desktop's points.
            let density = (image.width() / shown.width).max(1);
            for (row, y) in area.rows_of(part).zip(part.y.abs_diff(shown.y)..) {
                for (pixel, x) in self.pixels[row].iter_mut().zip(part.x.abs_diff(shown.x)..) {
                    let [red, green, blue, _] = image
                        .get_pixel_checked(x * density, y * density)
                        .map_or([0; 4], |found| found.0);
                    *pixel = [blue, green, red, 0];
                }
            }
        }
        Ok(())
    }
}

impl Screen for XcapScreen {
    /// Pixels between monitors are black.
    fn capture(&mut self, area: Rect) -> Result<Frame<'_>> {
        // A second try lists the monitors again, in case they have changed.
        self.fill(area)
            .or_else(|_| {
                self.monitors.clear();
                self.fill(area)
            })
            .map_err(broken)?;
        Ok(Frame::packed(area, &self.pixels))
    }

    fn method(&mut self) -> &'static str {
        "xcap"
    }
}

impl Panel {
    fn new(monitor: Monitor) -> XCapResult<Self> {
        let scale = if REPORTS_SCALED { monitor.scale_factor()? } else { 1.0 };
        let (x, y) = (
            (monitor.x()? as f32 * scale).round() as i32,
            (monitor.y()? as f32 * scale).round() as i32,
        );
        let addressable = Rect { x, y, width: monitor.width()?, height: monitor.height()? };
        // Scaling has rounded the size, and only a picture of the whole monitor still tells it.
        let (width, height) = if scale == 1.0 {
            (addressable.width, addressable.height)
        } else {
            monitor.capture_image()?.dimensions()
        };
        Ok(Self { monitor, area: Rect { x, y, width, height }, addressable })
    }

    /// An image that holds `part`, and the area that it shows.
    fn capture(&self, part: Rect) -> XCapResult<(RgbaImage, Rect)> {
        if self.addressable.encloses(part) {
            let (x, y) = (part.x.abs_diff(self.area.x), part.y.abs_diff(self.area.y));
            Ok((self.monitor.capture_region(x, y, part.width, part.height)?, part))
        } else {
            Ok((self.monitor.capture_image()?, self.area))
        }
    }
}
