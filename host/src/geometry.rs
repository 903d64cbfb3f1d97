//! Points and rectangles in physical pixels. Edges are 64-bit, so a plugin's numbers cannot overflow.

use std::fmt;

use crate::bindings::{Point, Rect};

impl Point {
    pub(crate) const ORIGIN: Self = Self { x: 0, y: 0 };

    pub(crate) fn plus(self, offset: Self) -> Self {
        Self { x: self.x.saturating_add(offset.x), y: self.y.saturating_add(offset.y) }
    }

    pub(crate) fn minus(self, other: Self) -> Self {
        Self { x: self.x.saturating_sub(other.x), y: self.y.saturating_sub(other.y) }
    }

    /// As an offset: how far it reaches along its longer axis.
    pub(crate) fn reach(self) -> u32 {
        self.x.unsigned_abs().max(self.y.unsigned_abs())
    }
}

impl Rect {
    pub(crate) fn pixel(point: Point) -> Self {
        Self { x: point.x, y: point.y, width: 1, height: 1 }
    }

    pub(crate) fn origin(self) -> Point {
        Point { x: self.x, y: self.y }
    }

    /// The same area, counted from `corner`.
    pub(crate) fn counted_from(self, corner: Point) -> Self {
        let Point { x, y } = self.origin().minus(corner);
        Self { x, y, ..self }
    }

    pub(crate) fn center(self) -> Point {
        Point {
            x: self.x.saturating_add_unsigned(self.width / 2),
            y: self.y.saturating_add_unsigned(self.height / 2),
        }
    }

    pub(crate) fn right(self) -> i64 {
        i64::from(self.x) + i64::from(self.width)
    }

    pub(crate) fn bottom(self) -> i64 {
        i64::from(self.y) + i64::from(self.height)
    }

    pub(crate) fn pixel_count(self) -> u64 {
        u64::from(self.width) * u64::from(self.height)
    }

    pub(crate) fn contains(self, point: Point) -> bool {
        self.encloses(Self::pixel(point))
    }

    pub(crate) fn encloses(self, inner: Self) -> bool {
        inner.x >= self.x
            && inner.y >= self.y
            && inner.right() <= self.right()
            && inner.bottom() <= self.bottom()
    }

    pub(crate) fn intersection(self, other: Self) -> Option<Self> {
        let (x, y) = (self.x.max(other.x), self.y.max(other.y));
        let width = self.right().min(other.right()) - i64::from(x);
        let height = self.bottom().min(other.bottom()) - i64::from(y);
        (width > 0 && height > 0).then_some(Self {
            x,
            y,
            width: width as u32,
            height: height as u32,
        })
    }

    /// The least rectangle around both.
    pub(crate) fn hull(self, other: Self) -> Self {
        let (x, y) = (self.x.min(other.x), self.y.min(other.y));
        let width = self.right().max(other.right()) - i64::from(x);
        let height = self.bottom().max(other.bottom()) - i64::from(y);
        Self { x, y, width: width as u32, height: height as u32 }
    }

    /// Whether each of its pixels is in one of `parts`. The first that is not would lie along its own
    /// edges or just past theirs.
    pub(crate) fn is_covered_by(self, parts: &[Self]) -> bool {
        let columns = parts.iter().map(|part| part.right() as i32).chain([self.x]);
        let rows = parts.iter().map(|part| part.bottom() as i32).chain([self.y]);
        let mut corners = rows.flat_map(|y| columns.clone().map(move |x| Point { x, y }));
        corners.all(|point| !self.contains(point) || parts.iter().any(|part| part.contains(point)))
    }

    /// What is left around `hole`, as up to four rectangles.
    pub(crate) fn without(self, hole: Self) -> Vec<Self> {
        let Some(hole) = self.intersection(hole) else { return vec![self] };
        let (right, bottom) = (
            hole.x.saturating_add_unsigned(hole.width),
            hole.y.saturating_add_unsigned(hole.height),
        );
        let mut rest = vec![
            Self { height: hole.y.abs_diff(self.y), ..self },
            Self { x: self.x, width: hole.x.abs_diff(self.x), ..hole },
            Self { x: right, width: (self.right() - hole.right()) as u32, ..hole },
            Self { y: bottom, height: (self.bottom() - hole.bottom()) as u32, ..self },
        ];
        rest.retain(|part| part.pixel_count() > 0);
        rest
    }

    /// The pixel of the rectangle that is nearest to `point`.
    pub(crate) fn nearest(self, point: Point) -> Point {
        let clamp = |value: i32, start: i32, end: i64| {
            i64::from(value).min(end - 1).max(start.into()) as i32
        };
        Point { x: clamp(point.x, self.x, self.right()), y: clamp(point.y, self.y, self.bottom()) }
    }

    /// Where each row of `part` lies among this rectangle's pixels, which enclose it.
    pub(crate) fn rows_of(self, part: Self) -> impl Iterator<Item = std::ops::Range<usize>> {
        let (left, top) = (part.x.abs_diff(self.x) as usize, part.y.abs_diff(self.y) as usize);
        (top..top + part.height as usize).map(move |row| {
            let start = row * self.width as usize + left;
            start..start + part.width as usize
        })
    }
}

impl fmt::Display for Point {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}, {}", self.x, self.y)
    }
}

impl fmt::Display for Rect {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}×{} at {}", self.width, self.height, self.origin())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SCREEN: Rect = Rect { x: -100, y: -50, width: 300, height: 150 };

    #[test]
    fn the_right_and_bottom_edges_are_outside() {
        let inside = [(-100, -50), (199, 99), (200, 0), (0, 100), (-101, 0)]
            .map(|(x, y)| SCREEN.contains(Point { x, y }));
        assert_eq!(inside, [true, true, false, false, false]);
    }

    #[test]
    fn extreme_numbers_do_not_wrap() {
        let everything = Rect { x: i32::MIN, y: i32::MIN, width: u32::MAX, height: u32::MAX };
        assert_eq!(everything.intersection(SCREEN), Some(SCREEN));
        assert!(!SCREEN.encloses(Rect { x: 0, y: 0, width: u32::MAX, height: 1 }));
        assert_eq!(SCREEN.nearest(Point { x: i32::MAX, y: i32::MIN }), Point { x: 199, y: -50 });
    }
}
