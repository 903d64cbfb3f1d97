//! The desktop's geometry.

use super::*;

pub fn pointer() -> Point {
    let (x, y) = world(|world| world.pointer);
    Point { x, y }
}

pub fn screen() -> Rect {
    SCREEN
}

pub fn work_area() -> Rect {
    world(|world| world.work_area.unwrap_or(SCREEN))
}

pub fn work_window() -> Option<Rect> {
    world(|world| world.work_area)
}

pub fn monitors() -> Vec<Rect> {
    world(|world| [SCREEN].into_iter().chain(world.further_monitors.iter().copied()).collect())
}
