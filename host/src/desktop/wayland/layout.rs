//! Monitors in physical pixels. A compositor arranges them in logical units, and each has a scale
//! of its own, so they are laid out again: in the same order, each as large as its pixels.

use crate::{
    bindings::{Point, Rect},
    desktop::Monitors,
};

/// Just inside the pixel, so that programs agree on it whether they round or truncate.
const INSET: f64 = 0.125;
/// Compositors' scales are in 120ths.
const SCALE_STEPS: f64 = 120.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Monitor {
    pub logical: Rect,
    pub physical: Rect,
    pub scale: f64,
}

impl Monitor {
    /// Where `point` is on this monitor, in logical units from its corner.
    pub fn logical_offset(&self, point: Point) -> (f64, f64) {
        let inside = point.minus(self.physical.origin());
        let along = |pixels: i32, length: u32| {
            ((f64::from(pixels) + INSET) / self.scale).min(f64::from(length) - INSET / self.scale)
        };
        (along(inside.x, self.logical.width), along(inside.y, self.logical.height))
    }

    pub fn pixel_at(&self, (x, y): (f64, f64)) -> Point {
        let [x, y] = [x, y].map(|offset| (offset * self.scale).floor() as i32);
        self.physical.nearest(self.physical.origin().plus(Point { x, y }))
    }
}

#[derive(Clone)]
pub struct Layout {
    /// In the order in which they were given.
    pub all: Vec<Monitor>,
    pub monitors: Monitors,
}

impl Layout {
    /// From each monitor's logical area and its size in pixels.
    pub fn new(given: &[(Rect, (u32, u32))]) -> Option<Self> {
        let starts = |span: fn(Rect, (u32, u32)) -> Span| {
            pack(&Vec::from_iter(given.iter().map(|(logical, size)| span(*logical, *size))))
        };
        let lefts = starts(|area, size| Span { start: area.x, length: area.width, pixels: size.0 });
        let tops = starts(|area, size| Span { start: area.y, length: area.height, pixels: size.1 });
        let all = Vec::from_iter(given.iter().zip(lefts.into_iter().zip(tops)).map(
            |(&(logical, (width, height)), (x, y))| Monitor {
                logical,
                physical: Rect { x, y, width, height },
                scale: scale(width, logical.width),
            },
        ));
        let monitors = Monitors::new(all.iter().map(|monitor| monitor.physical).collect(), None)?;
        Some(Self { all, monitors })
    }

    /// The index of the monitor that is nearest to `point`.
    pub fn index_at(&self, point: Point) -> usize {
        let shown = self.monitors.nearest(point);
        self.all.iter().position(|monitor| monitor.physical.contains(shown)).unwrap_or(0)
    }

    pub fn logical_bounds(&self) -> Rect {
        Monitors::new(self.all.iter().map(|monitor| monitor.logical).collect(), None)
            .map_or(self.monitors.bounds(), |logical| logical.bounds())
    }

    /// A logical area in the pixels of the monitor that shows most of it.
    pub fn physical_area(&self, area: Rect) -> Rect {
        let shown = |monitor: &&Monitor| monitor.logical.intersection(area).map(Rect::pixel_count);
        let Some(monitor) = self.all.iter().max_by_key(shown) else { return area };
        let pixels = |units: f64| (units * monitor.scale).round();
        let inside = area.origin().minus(monitor.logical.origin());
        let [x, y] = [inside.x, inside.y].map(|units| pixels(units.into()) as i32);
        let [width, height] = [area.width, area.height].map(|units| pixels(units.into()) as u32);
        let Point { x, y } = monitor.physical.origin().plus(Point { x, y });
        Rect { x, y, width, height }
    }
}

/// The logical length was rounded, so the bare ratio would be half a pixel out at the far edge.
fn scale(pixels: u32, length: u32) -> f64 {
    let (pixels, length) = (f64::from(pixels), f64::from(length.max(1)));
    let stepped = (pixels / length * SCALE_STEPS).round() / SCALE_STEPS;
    if (pixels / stepped - length).abs() < 1.0 { stepped } else { pixels / length }
}

/// A monitor along one axis.
struct Span {
    start: i32,
    length: u32,
    pixels: u32,
}

/// Each span starts beyond all that lie before it, and as far from them as it was.
fn pack(spans: &[Span]) -> Vec<i32> {
    let mut order = Vec::from_iter(0..spans.len());
    order.sort_by_key(|index| spans[*index].start);
    let mut starts = vec![0_i32; spans.len()];
    for (done, &index) in order.iter().enumerate() {
        let beyond = order[..done].iter().filter_map(|&other| {
            let end = spans[other].start.saturating_add_unsigned(spans[other].length);
            let gap = u32::try_from(spans[index].start.saturating_sub(end)).ok()?;
            Some(starts[other].saturating_add_unsigned(spans[other].pixels.saturating_add(gap)))
        });
        starts[index] = beyond.max().unwrap_or(spans[index].start);
    }
    starts
}

#[cfg(test)]
mod tests {
    use super::*;

    fn area(x: i32, y: i32, width: u32, height: u32) -> Rect {
        Rect { x, y, width, height }
    }

    fn mixed() -> Layout {
        Layout::new(&[
            (area(1920, 0, 853, 533), (1280, 800)),
            (area(0, 0, 1920, 1080), (3840, 2160)),
            (area(100, 1090, 800, 600), (800, 600)),
        ])
        .unwrap()
    }

    #[test]
    fn monitors_keep_their_order_and_never_overlap() {
        let physical = Vec::from_iter(mixed().all.iter().map(|monitor| monitor.physical));
        assert_eq!(
            physical,
            [area(3840, 0, 1280, 800), area(0, 0, 3840, 2160), area(100, 2170, 800, 600)]
        );
        assert_eq!(mixed().monitors.main(), area(0, 0, 3840, 2160));
    }

    #[test]
    fn every_pixel_survives_the_trip_through_logical_units() {
        assert_eq!(mixed().all[0].scale, 1.5);
        for monitor in mixed().all {
            for step in 0..monitor.physical.width as i32 {
                let point = monitor.physical.origin().plus(Point { x: step, y: step });
                let point = monitor.physical.nearest(point);
                assert_eq!(monitor.pixel_at(monitor.logical_offset(point)), point);
            }
        }
    }
}
