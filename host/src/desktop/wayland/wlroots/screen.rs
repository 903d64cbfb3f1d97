//! Pixels on wlroots. A copy waits for the monitor's next frame whatever its size, so the whole
//! monitor is copied, and reads that follow at once are answered from that.

use std::time::{Duration, Instant};

use super::{
    Wlroots, part,
    screencopy::{Copied, Screencopy, no_picture},
    upright,
    veil::MARK,
};
use crate::{
    bindings::{Point, Rect},
    desktop::{
        Desktop, Pointer, Screen,
        wayland::{display::Display, stitching},
    },
    failure::Result,
    pixels::picture::{Frame, Pixel},
};

const PICTURE_LIFETIME: Duration = Duration::from_millis(8);
/// How far a cursor may reach from the pointer, in logical units.
const CURSOR_REACH: f64 = 64.0;

pub struct Pictures {
    screencopy: Screencopy,
    latest: Vec<Picture>,
    /// Without a cursor plane, the compositor paints the cursor into every frame. `None` until known.
    paints_cursor: Option<bool>,
    joined: Vec<Pixel>,
}

struct Picture {
    monitor: usize,
    area: Rect,
    copied: Copied,
    converted: Option<Vec<Pixel>>,
    taken_at: Instant,
    /// Where the cursor may be in it.
    blemish: Option<Rect>,
}

impl Pictures {
    pub fn new(display: &Display) -> Result<Self> {
        let screencopy = Screencopy::new(display)?;
        Ok(Self { screencopy, latest: Vec::new(), paints_cursor: None, joined: Vec::new() })
    }

    pub fn forget(&mut self) {
        self.latest.clear();
    }

    fn of(&self, monitor: usize) -> Result<&Picture> {
        self.latest.iter().find(|picture| picture.monitor == monitor).ok_or_else(no_picture)
    }
}

impl Picture {
    fn frame(&self) -> Frame<'_> {
        let buffer = &self.copied.buffer;
        match &self.converted {
            Some(pixels) => Frame::packed(self.area, pixels),
            None => Frame {
                area: self.area,
                pixels: buffer.bytes.as_chunks().0,
                stride: buffer.shape.stride as usize / size_of::<Pixel>(),
            },
        }
    }
}

impl Wlroots {
    fn take_picture(&mut self, monitor: usize, blemish: Option<Rect>) -> Result<()> {
        let (pictures, output) = (part(&mut self.pictures)?, &self.outputs.all[monitor]);
        let old = pictures.latest.extract_if(.., |picture| picture.monitor == monitor).next();
        let copied = pictures.screencopy.copy(&output.object, old.map(|old| old.copied.buffer))?;
        let converted = (!upright::is_usual(&copied, output.transform))
            .then(|| upright::convert(&copied, output.transform))
            .transpose()?;
        // The monitor may have changed a moment ago, so the size is the copy's own.
        let (width, height) = upright::size(copied.buffer.shape, output.transform);
        let area = Rect { width, height, ..self.outputs.layout.all[monitor].physical };
        let taken_at = Instant::now();
        pictures.latest.push(Picture { monitor, area, copied, converted, taken_at, blemish });
        Ok(())
    }

    /// Finds out by showing a cursor that can be recognised.
    fn paints_cursor(&mut self) -> Result<Option<bool>> {
        if part(&mut self.pictures)?.paints_cursor.is_none() {
            let found = self.under_veil(|desktop, pointer| {
                let (monitor, spot) =
                    (desktop.outputs.layout.index_at(pointer), Rect::pixel(pointer));
                part(&mut desktop.veil)?.mark_cursor();
                desktop.take_picture(monitor, None)?;
                let mut pixel = [[0; 4]];
                let pictures = part(&mut desktop.pictures)?;
                stitching::paste(&pictures.of(monitor)?.frame(), spot, &mut pixel);
                pictures.forget();
                Ok(Frame::packed(spot, &pixel).first_color() == MARK)
            })?;
            part(&mut self.pictures)?.paints_cursor = found;
        }
        Ok(part(&mut self.pictures)?.paints_cursor)
    }

    /// Where a cursor may be painted into a picture that is taken now.
    fn cursor_area(&mut self) -> Result<Option<Rect>> {
        if self.paints_cursor()? == Some(false) {
            return Ok(None);
        }
        let (position, layout) = (self.position(), &self.outputs.layout);
        let Ok(pointer) = position else { return Ok(Some(layout.monitors.bounds())) };
        let reach = (CURSOR_REACH * layout.all[layout.index_at(pointer)].scale) as i32;
        let (Point { x, y }, side) =
            (pointer.minus(Point { x: reach, y: reach }), 2 * reach as u32);
        Ok(Some(Rect { x, y, width: side, height: side }))
    }

    fn refresh(&mut self, monitor: usize, area: Rect) -> Result<()> {
        let is_pressed = self.mouse.is_pressed();
        let serves = |picture: &Picture| {
            picture.taken_at.elapsed() < PICTURE_LIFETIME
                && (is_pressed || !overlaps(picture.blemish, area))
        };
        if part(&mut self.pictures)?.of(monitor).is_ok_and(serves) {
            return Ok(());
        }
        let cursor = self.cursor_area()?;
        if is_pressed || !overlaps(cursor, area) {
            return self.take_picture(monitor, cursor);
        }
        let without_cursor = self.under_veil(|desktop, _| {
            part(&mut desktop.veil)?.hide_cursor();
            desktop.take_picture(monitor, None)
        })?;
        // Where the cursor cannot be hidden, another copy would be no better.
        without_cursor.map_or_else(|| self.take_picture(monitor, None), Ok)
    }

    /// Returns the monitors that show some of `area`.
    fn refresh_all(&mut self, area: Rect) -> Result<Vec<usize>> {
        let mut showing = Vec::new();
        for monitor in 0..self.outputs.all.len() {
            if let Some(shown) = self.outputs.layout.all[monitor].physical.intersection(area) {
                self.refresh(monitor, shown)?;
                showing.push(monitor);
            }
        }
        Ok(showing)
    }
}

impl Screen for Wlroots {
    fn capture(&mut self, area: Rect) -> Result<Frame<'_>> {
        // A copy fails if its monitor is changed or unplugged meanwhile.
        let showing = self.refresh_all(area).or_else(|_| {
            self.monitors();
            self.refresh_all(area)
        })?;
        let pictures = part(&mut self.pictures)?;
        let is_showing = |picture: &&Picture| showing.contains(&picture.monitor);
        let parts = pictures.latest.iter().filter(is_showing);
        if let Some(whole) = parts.clone().find(|picture| picture.area.encloses(area)) {
            return Ok(stitching::cut(&whole.frame(), area));
        }
        stitching::clear(area, &mut pictures.joined);
        parts.for_each(|picture| stitching::paste(&picture.frame(), area, &mut pictures.joined));
        Ok(Frame::packed(area, &pictures.joined))
    }

    fn is_spoiled_by_button(&mut self, area: Rect) -> bool {
        self.mouse.is_pressed() && self.cursor_area().is_ok_and(|cursor| overlaps(cursor, area))
    }

    fn method(&mut self) -> &'static str {
        match self.paints_cursor() {
            Ok(Some(true)) => "screencopy, hiding the cursor for reads near it",
            _ => "screencopy",
        }
    }
}

fn overlaps(cursor: Option<Rect>, area: Rect) -> bool {
    cursor.is_some_and(|cursor| cursor.intersection(area).is_some())
}
