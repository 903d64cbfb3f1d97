//! Several monitors in one space. Coordinates may be negative, and the rectangle around them all can
//! have gaps.

use crate::bindings::{Point, Rect};

/// Never empty, and the main one is first.
#[derive(Clone, Debug, PartialEq)]
pub struct Monitors(Vec<Rect>);

impl Monitors {
    /// Unless the system names a primary one, the main monitor is that at 0, 0.
    pub fn new(mut areas: Vec<Rect>, primary: Option<Rect>) -> Option<Self> {
        areas.retain(|area| area.pixel_count() > 0);
        areas.sort_by_key(|area| (Some(*area) != primary, !area.contains(Point::ORIGIN)));
        (!areas.is_empty()).then_some(Self(areas))
    }

    pub fn one(area: Rect) -> Self {
        Self(vec![area])
    }

    pub fn main(&self) -> Rect {
        self.0[0]
    }

    /// The parts of `area` that a monitor shows. Mirrored monitors give parts that overlap.
    pub fn shown_of(&self, area: Rect) -> Vec<Rect> {
        if self.0.iter().any(|monitor| monitor.encloses(area)) {
            return Vec::from_iter(area.intersection(area));
        }
        self.0.iter().filter_map(|monitor| monitor.intersection(area)).collect()
    }

    /// The main one comes first.
    pub fn all(&self) -> &[Rect] {
        &self.0
    }

    /// The monitor that shows `point`, or else the nearest.
    #[cfg(target_os = "linux")]
    pub fn nearest_to(&self, point: Point) -> Rect {
        let nearest = self.nearest(point);
        *self.0.iter().find(|area| area.contains(nearest)).unwrap_or(&self.0[0])
    }

    pub fn bounds(&self) -> Rect {
        self.0.iter().copied().fold(self.0[0], Rect::hull)
    }

    /// The pixel of any monitor that is nearest to `point`.
    pub fn nearest(&self, point: Point) -> Point {
        let square = |one: i32, other: i32| u128::from(one.abs_diff(other)).pow(2);
        let candidates = self.0.iter().map(|area| area.nearest(point));
        candidates
            .min_by_key(|near| square(near.x, point.x) + square(near.y, point.y))
            .unwrap_or(point)
    }

    /// `point` in 65,536ths of the bounds, as Windows takes a move. It aims at the middle of the
    /// pixel, since an edge can be rounded to the neighbour.
    #[cfg(any(test, windows))]
    pub fn normalize(&self, point: Point) -> (i32, i32) {
        let bounds = self.bounds();
        let point = bounds.nearest(point);
        let scale = |offset: u32, length: u32| {
            ((2 * u64::from(offset) + 1) * 32_768 / u64::from(length)) as i32
        };
        (
            scale(point.x.abs_diff(bounds.x), bounds.width),
            scale(point.y.abs_diff(bounds.y), bounds.height),
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const MAIN: Rect = Rect { x: 0, y: 0, width: 1920, height: 1080 };
    const LEFT: Rect = Rect { x: -1280, y: 200, width: 1280, height: 1024 };
    const ABOVE: Rect = Rect { x: 100, y: -2160, width: 3840, height: 2160 };

    fn three() -> Monitors {
        Monitors::new(vec![LEFT, ABOVE, MAIN], None).unwrap()
    }

    #[test]
    fn the_bounds_reach_left_of_and_above_the_main_monitor() {
        assert_eq!(three().bounds(), Rect { x: -1280, y: -2160, width: 5220, height: 3384 });
        assert_eq!(three().main(), MAIN);
        assert_eq!(three().all()[0], MAIN);
    }

    #[test]
    fn a_monitor_without_pixels_is_none() {
        assert_eq!(Monitors::new(vec![Rect { width: 0, ..MAIN }], None), None);
    }

    #[test]
    fn a_point_in_a_gap_goes_to_the_nearest_monitor() {
        let nearest = |x, y| {
            let point = three().nearest(Point { x, y });
            (point.x, point.y)
        };
        assert_eq!(nearest(-1, 200), (-1, 200));
        assert_eq!(nearest(-10, 100), (0, 100));
        assert_eq!(nearest(-500, 190), (-500, 200));
        assert_eq!(nearest(3000, 50), (3000, -1));
        assert_eq!(nearest(i32::MIN, i32::MAX), (-1280, 1223));
    }

    #[test]
    fn every_pixel_survives_the_trip_through_65536ths() {
        let widest = Rect { x: -7680, y: -3, width: 23_040, height: 4321 };
        for areas in [vec![MAIN], vec![LEFT, MAIN], vec![LEFT, ABOVE, MAIN], vec![widest]] {
            let monitors = Monitors::new(areas, None).unwrap();
            let bounds = monitors.bounds();
            for step in 0..bounds.width.max(bounds.height) as i32 {
                let point = bounds.nearest(Point { x: bounds.x + step, y: bounds.y + step });
                let (x, y) = monitors.normalize(point);
                // Windows documents the range as ending at 65,535, and Wine divides by 65,536.
                for whole in [65_535, 65_536] {
                    let back = |part: i32, length: u32| {
                        (i64::from(part) * i64::from(length) / whole) as i32
                    };
                    let landed = Point {
                        x: bounds.x + back(x, bounds.width),
                        y: bounds.y + back(y, bounds.height),
                    };
                    assert_eq!(landed, point, "in {bounds}");
                }
            }
        }
    }
}
