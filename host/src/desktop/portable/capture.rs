//! Capture through xcap, from any number of monitors.

use xcap::{Monitor, XCapResult, image::RgbaImage};

use crate::{
    bindings::Rect,
    desktop::broken,
    failure::Result,
    pixels::picture::{Frame, Pixel},
};

pub struct XcapCapture {
    /// Whether xcap divides this platform's geometry by the display scaling, as it does on X11.
    reports_scaled: bool,
    monitors: Vec<Screen>,
    pixels: Vec<Pixel>,
}

struct Screen {
    monitor: Monitor,
    area: Rect,
    /// The part of it in which xcap accepts a region.
    addressable: Rect,
}

impl XcapCapture {
    pub fn new(reports_scaled: bool) -> Self {
        Self { reports_scaled, monitors: Vec::new(), pixels: Vec::new() }
    }

    /// Pixels between monitors are black.
    pub fn capture(&mut self, area: Rect) -> Result<Frame<'_>> {
        // A second try lists the monitors again, in case they have changed.
        self.fill(area)
            .or_else(|_| {
                self.monitors.clear();
                self.fill(area)
            })
            .map_err(broken)?;
        Ok(Frame::packed(area, &self.pixels))
    }

    fn fill(&mut self, area: Rect) -> XCapResult<()> {
        if !self.monitors.iter().any(|screen| screen.area.encloses(area)) {
            self.monitors = Monitor::all()?
                .into_iter()
                .map(|monitor| Screen::new(monitor, self.reports_scaled))
                .collect::<XCapResult<_>>()?;
        }
        self.pixels.clear();
        self.pixels.resize(area.pixel_count() as usize, [0; 4]);
        for screen in &self.monitors {
            let Some(part) = screen.area.intersection(area) else { continue };
            let (image, shown) = screen.capture(part)?;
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

impl Screen {
    fn new(monitor: Monitor, reports_scaled: bool) -> XCapResult<Self> {
        let scale = if reports_scaled { monitor.scale_factor()? } else { 1.0 };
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
