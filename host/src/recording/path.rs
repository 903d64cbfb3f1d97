//! The bends of a drag.

use crate::bindings::Point;

/// In pixels: how far the simpler path may be from the real one.
const TOLERANCE: f64 = 6.0;

/// The places, in order, of the points that a path cannot do without, less its two ends.
pub fn bends(path: &[Point]) -> Vec<usize> {
    let (mut bends, mut stretches) = (Vec::new(), vec![(0, path.len().saturating_sub(1))]);
    while let Some((first, last)) = stretches.pop() {
        let distances =
            (first + 1..last).map(|index| (distance(path[index], path[first], path[last]), index));
        if let Some((_, farthest)) =
            distances.max_by(|a, b| a.0.total_cmp(&b.0)).filter(|(far, _)| *far > TOLERANCE)
        {
            bends.push(farthest);
            stretches.extend([(first, farthest), (farthest, last)]);
        }
    }
    bends.sort_unstable();
    bends
}

/// From `point` to the nearest point between `start` and `end`.
fn distance(point: Point, start: Point, end: Point) -> f64 {
    let from_start = |point: Point| {
        (f64::from(point.x) - f64::from(start.x), f64::from(point.y) - f64::from(start.y))
    };
    let ((x, y), (across, down)) = (from_start(point), from_start(end));
    let along =
        ((x * across + y * down) / (across * across + down * down).max(1.0)).clamp(0.0, 1.0);
    (x - along * across).hypot(y - along * down)
}
