//! Reading the screen.

use super::Gate;
use crate::{
    bindings::{ColorRange, Point, Rect, Rgb, ScanOrder},
    failure::{Result, Status},
    pixels::scan::Search,
    policy::{grants::Grant, limits},
    text::printable,
};

/// Reads cost virtual time as they cost real time, so that a polling loop comes to an end in a dry run.
const READ_MICROSECONDS: u64 = 25;
const PIXELS_A_MICROSECOND: u64 = 1000;

impl Gate {
    pub fn pointer(&mut self) -> Result<Point> {
        self.parts.desktop.pointer()?.position()
    }

    pub fn screen(&mut self) -> Rect {
        self.parts.desktop.monitors().main()
    }

    pub fn monitors(&mut self) -> Vec<Rect> {
        self.parts.desktop.monitors().all().to_vec()
    }

    pub fn pixel(&mut self, point: Point) -> Result<Rgb> {
        if self.admit_read(Rect::pixel(point))?.is_empty() {
            return Ok(0);
        }
        self.parts.desktop.screen()?.pixel(point)
    }

    pub fn scan(
        &mut self,
        area: Rect,
        colors: ColorRange,
        order: ScanOrder,
    ) -> Result<Option<Point>> {
        let mut search = Search::new(colors, order);
        for visible in self.admit_read(area)? {
            self.parts
                .desktop
                .screen()?
                .capture_bands(visible, &mut |band| search.look_in(band))?;
        }
        Ok(search.found)
    }

    pub fn capture(&mut self, area: Rect) -> Result<Vec<u8>> {
        let parts = self.admit_read(area)?;
        let mut pixels = vec![[0; 3]; area.pixel_count() as usize];
        for visible in parts {
            let frame = self.parts.desktop.screen()?.capture(visible)?;
            for (place, row) in area.rows_of(visible).zip(frame.rows()) {
                for (pixel, &[blue, green, red, _]) in pixels[place].iter_mut().zip(row) {
                    *pixel = [red, green, blue];
                }
            }
        }
        Ok(pixels.into_flattened())
    }

    /// The parts of an allowed read that a monitor shows.
    pub(super) fn admit_read(&mut self, area: Rect) -> Result<Vec<Rect>> {
        self.parts.grants.require(&Grant::Screen)?;
        if area.pixel_count() > limits::SCAN_PIXELS {
            let most = printable::count(limits::SCAN_PIXELS, "pixel");
            return Err(Status::Limit.because(format!(
                "the area {area} is larger than the {most} that one read may cover"
            )));
        }
        if area.pixel_count() > 0 {
            let what = || {
                if area.pixel_count() == 1 {
                    format!("the pixel at {}", area.origin())
                } else {
                    format!("a read of {area}")
                }
            };
            self.require_inside(area, what)?;
        }
        let monitors = self.parts.desktop.monitors();
        let (visible, parts) = (area.intersection(monitors.bounds()), monitors.shown_of(area));
        self.clock
            .work(READ_MICROSECONDS + visible.map_or(0, Rect::pixel_count) / PIXELS_A_MICROSECOND);
        self.parts.journal.looked_at(visible);
        Ok(parts)
    }
}
