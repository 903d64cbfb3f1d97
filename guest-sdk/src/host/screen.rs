//! The desktop's geometry and its pixels.

use super::{Host, imports};
use crate::{ColorRange, Picture, Point, Rect, Resemblance, Rgb, ScanOrder, Sighting};

impl Host {
    /// The main screen.
    pub fn screen(&mut self) -> Rect {
        self.before_call();
        imports::display::screen()
    }

    /// The window or region that the script is confined to, or else the main screen.
    pub fn work_area(&mut self) -> Rect {
        self.before_call();
        imports::display::work_area()
    }

    /// The window that the script is confined to, if it is.
    pub fn work_window(&mut self) -> Option<Rect> {
        self.before_call();
        imports::display::work_window()
    }

    /// Every monitor, with the main one first.
    pub fn monitors(&mut self) -> Vec<Rect> {
        self.before_call();
        imports::display::monitors()
    }

    /// Reads a pixel as 0xRRGGBB.
    pub fn pixel(&mut self, x: i32, y: i32) -> Rgb {
        self.before_call();
        imports::core::getpixel(x, y)
    }

    /// Finds the first pixel of `area` whose colour is in `colors`.
    pub fn scan(&mut self, area: Rect, colors: ColorRange, order: ScanOrder) -> Option<Point> {
        self.before_call();
        imports::core::scanrect(area, colors, order)
    }

    /// Copies part of the screen: rows from the top, with a byte each for red, green and blue.
    pub fn capture(&mut self, area: Rect) -> Vec<u8> {
        self.before_call();
        imports::screenshots::capture(area)
    }

    /// The first `most` places, by rows from the top, where `sought` lies wholly inside `area`.
    pub fn locate(
        &mut self,
        sought: &Picture,
        area: Rect,
        like: Resemblance,
        most: u32,
    ) -> Vec<Sighting> {
        self.before_call();
        imports::pictures::locate(sought, area, like, most)
    }

    /// As [`Self::locate`], in a picture of the dialect's own.
    pub fn locate_in(
        &mut self,
        sought: &Picture,
        scene: &Picture,
        like: Resemblance,
        most: u32,
    ) -> Vec<Sighting> {
        self.before_call();
        imports::pictures::locate_in(sought, scene, like, most)
    }
}
