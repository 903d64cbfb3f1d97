//! Copies of the screen.

use super::*;

pub fn capture(area: Rect) -> Vec<u8> {
    let points =
        span(area.y, area.height).flat_map(|y| span(area.x, area.width).map(move |x| (x, y)));
    world(|world| {
        points.flat_map(|(x, y)| world.pixel(x, y).to_be_bytes().into_iter().skip(1)).collect()
    })
}
