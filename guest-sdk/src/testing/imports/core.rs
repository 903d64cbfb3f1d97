//! The mouse, the keyboard, pixels and time.

use super::*;

pub fn move_(x: i32, y: i32) {
    world(|world| {
        world.pointer = (x.clamp(0, SCREEN.width as i32 - 1), y.clamp(0, SCREEN.height as i32 - 1))
    });
    record(format!("move {x} {y}"));
}

pub fn click(action: MouseAction) {
    let name = |button: Button| ["left", "right", "middle"][button as usize];
    record(match action {
        MouseAction::Click(button) => format!("click {}", name(button)),
        MouseAction::DoubleClick(button) => format!("double {}", name(button)),
        MouseAction::Press(button) => format!("down {}", name(button)),
        MouseAction::Release(button) => format!("up {}", name(button)),
        MouseAction::Scroll(notches) => format!("scroll {notches}"),
    });
}

pub fn key(action: &KeyAction) {
    let (verb, key) = match action {
        KeyAction::Tap(key) => ("tap", key),
        KeyAction::Press(key) => ("press", key),
        KeyAction::Release(key) => ("release", key),
        KeyAction::Text(text) => return record(format!("text {text}")),
    };
    assert!(is_key(key), "the host knows no key {key:?}");
    record(format!("{verb} {key}"));
}

pub fn getpixel(x: i32, y: i32) -> Rgb {
    world(|world| world.pixel(x.into(), y.into()))
}

pub fn scanrect(area: Rect, colors: ColorRange, order: ScanOrder) -> Option<Point> {
    let (columns, rows) = on_screen(area);
    let matches = |color: Rgb| {
        [0xff, 0xff00, 0xff_0000]
            .iter()
            .all(|mask| (colors.low & mask..=colors.high & mask).contains(&(color & mask)))
    };
    let rank = |&(x, y): &(i64, i64)| match order {
        ScanOrder::RightDown => (y, x),
        ScanOrder::RightUp => (-y, x),
        ScanOrder::LeftDown => (y, -x),
        ScanOrder::LeftUp => (-y, -x),
        ScanOrder::DownRight => (x, y),
        ScanOrder::DownLeft => (-x, y),
        ScanOrder::UpRight => (x, -y),
        ScanOrder::UpLeft => (-x, -y),
    };
    let points = rows.flat_map(|y| columns.clone().map(move |x| (x, y)));
    let first = world(|world| points.filter(|&(x, y)| matches(world.pixel(x, y))).min_by_key(rank));
    first.map(|(x, y)| Point { x: x as i32, y: y as i32 })
}

pub fn sleep(until: Instant) -> bool {
    world(|world| world.wait_until(until))
}

pub fn now() -> Instant {
    world(|world| world.now)
}
