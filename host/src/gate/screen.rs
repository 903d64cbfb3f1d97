//! Reading the screen.

use super::{Gate, views::View};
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
        let Some(view) = self.admit_read(Rect::pixel(point))?.pop() else { return Ok(0) };
        let color = self.screen_for(view)?.pixel(point)?;
        self.holds.looked(self.clock.now(), point, color);
        Ok(color)
    }

    pub fn scan(
        &mut self,
        area: Rect,
        colors: ColorRange,
        order: ScanOrder,
    ) -> Result<Option<Point>> {
        let mut search = Search::new(colors, order);
        for view in self.admit_read(area)? {
            self.screen_for(view)?.capture_bands(view.area, &mut |band| search.look_in(band))?;
        }
        self.holds.looked(self.clock.now(), (area, colors, order), search.found);
        Ok(search.found)
    }

    pub fn capture(&mut self, area: Rect) -> Result<Vec<u8>> {
        let views = self.admit_read(area)?;
        let mut pixels = vec![[0; 3]; area.pixel_count() as usize];
        for view in views {
            let frame = self.screen_for(view)?.capture(view.area)?;
            for (place, row) in area.rows_of(view.area).zip(frame.rows()) {
                for (pixel, &[blue, green, red, _]) in pixels[place].iter_mut().zip(row) {
                    *pixel = [red, green, blue];
                }
            }
        }
        let pixels = pixels.into_flattened();
        self.holds.looked(self.clock.now(), area, &pixels);
        Ok(pixels)
    }

    /// The parts of an allowed read that the script may see.
    pub(super) fn admit_read(&mut self, area: Rect) -> Result<Vec<View>> {
        self.parts.grants.require(&Grant::Screen)?;
        if area.pixel_count() > limits::SCAN_PIXELS {
            let most = printable::count(limits::SCAN_PIXELS, "pixel");
            return Err(Status::Limit.because(format!(
                "the area {area} is larger than the {most} that one read may cover"
            )));
        }
        if let Some(due) = self.holds.due()
            && self.parts.desktop.screen()?.is_spoiled_by_button(area)
        {
            self.wait_whole(due)?;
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
        let visible = area.intersection(self.parts.desktop.monitors().bounds());
        self.clock
            .work(READ_MICROSECONDS + visible.map_or(0, Rect::pixel_count) / PIXELS_A_MICROSECOND);
        self.parts.journal.looked_at(visible);
        self.views_of(area)
    }
}
