//! The fake host's side of each import, laid out like the generated bindings.

use super::world::{SCREEN, WORLD, World};
use crate::{bindings::clickhost::plugin::user::Reply, *};

fn world<T>(action: impl FnOnce(&mut World) -> T) -> T {
    WORLD.with_borrow_mut(action)
}

fn record(event: String) {
    world(|world| world.record(event));
}

fn span(start: i32, length: u32) -> std::ops::Range<i64> {
    i64::from(start)..i64::from(start) + i64::from(length)
}

pub(crate) mod core {
    use super::*;

    pub fn move_(x: i32, y: i32) {
        world(|world| {
            world.pointer =
                (x.clamp(0, SCREEN.width as i32 - 1), y.clamp(0, SCREEN.height as i32 - 1))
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
        let clip =
            |range: std::ops::Range<i64>, size: u32| range.start.max(0)..range.end.min(size.into());
        let (columns, rows) = (
            clip(span(area.x, area.width), SCREEN.width),
            clip(span(area.y, area.height), SCREEN.height),
        );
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
        let first =
            world(|world| points.filter(|&(x, y)| matches(world.pixel(x, y))).min_by_key(rank));
        first.map(|(x, y)| Point { x: x as i32, y: y as i32 })
    }

    pub fn sleep(until: Instant) -> bool {
        world(|world| world.wait_until(until))
    }

    pub fn now() -> Instant {
        world(|world| world.now)
    }
}

pub(crate) mod mouse {
    use super::*;

    pub fn move_by(dx: i32, dy: i32) {
        let (x, y) = world(|world| world.pointer);
        core::move_(x.saturating_add(dx), y.saturating_add(dy));
    }

    pub fn side_click(button: SideButton, action: SideAction) {
        let verb = ["click", "down", "up"][action as usize];
        record(format!("{verb} {}", ["back", "forward"][button as usize]));
    }

    pub fn scroll_sideways(notches: i32) {
        record(format!("scroll sideways {notches}"));
    }
}

pub(crate) mod progress {
    use super::*;

    pub fn at(_line: u32, statements: u32) {
        world(|world| world.advance_to(world.now + u64::from(statements)));
    }

    pub fn in_file(_name: &str) {}

    pub fn waiting_for(what: &str) {
        world(|world| world.waiting_for = what.into());
    }

    pub fn panicked(message: &str) {
        eprintln!("{message}");
    }
}

pub(crate) mod console {
    use super::*;

    pub fn print(text: &str) {
        assert!(text.len() <= limits::CALL_BYTES, "one call cannot carry so much text");
        world(|world| world.output.push_str(text));
    }

    pub fn notify(text: &str) {
        record(format!("notify {text}"));
    }
}

pub(crate) mod user {
    use super::*;

    pub fn ask(message: &str, _accept: Answer, until: Instant) -> Reply {
        world(|world| {
            if !std::mem::replace(&mut world.is_asking, true) {
                world.record(format!("ask {message}").trim_end().into());
            }
            if world.now < world.answers_from && !world.wait_until(until.min(world.answers_from)) {
                return Reply::Interrupted;
            }
            world.is_asking = world.now < world.answers_from;
            if world.is_asking { Reply::Pending } else { Reply::Answered }
        })
    }

    pub fn attention(work_window: bool) {
        record(if work_window { "attention window" } else { "attention" }.into());
    }
}

pub(crate) mod display {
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
}

pub(crate) mod screenshots {
    use super::*;

    pub fn capture(area: Rect) -> Vec<u8> {
        let points =
            span(area.y, area.height).flat_map(|y| span(area.x, area.width).map(move |x| (x, y)));
        world(|world| {
            points.flat_map(|(x, y)| world.pixel(x, y).to_be_bytes().into_iter().skip(1)).collect()
        })
    }
}

pub(crate) mod calendar {
    use super::*;

    pub fn local_time() -> DateTime {
        let seconds = 12 * 3600 + core::now() / 1_000_000;
        let [day, hour, minute, second] =
            [1 + seconds / 86_400, seconds / 3600 % 24, seconds / 60 % 60, seconds % 60]
                .map(|part| part as u8);
        DateTime { year: 2026, month: 1, day, hour, minute, second }
    }
}

pub(crate) mod files {
    use super::*;

    pub fn read(path: &str) -> Result<Vec<u8>, FileError> {
        world(|world| world.files.get(path).cloned())
            .ok_or_else(|| FileError::Missing(format!("there is no file {path}")))
    }

    pub fn read_text(path: &str) -> Result<String, FileError> {
        read(path).map(|bytes| String::from_utf8_lossy(&bytes).into_owned())
    }
}

pub(crate) mod storage {
    use super::*;

    pub fn load(key: &str) -> Option<Vec<u8>> {
        world(|world| world.storage.get(key).cloned())
    }

    pub fn save(key: &str, value: &[u8]) {
        world(|world| world.storage.insert(key.into(), value.into()));
    }
}

pub(crate) mod windows {
    use super::*;

    pub fn find(title: &str) -> Option<u32> {
        let title = title.to_lowercase();
        world(|world| {
            world.windows.iter().position(|(other, _)| other.to_lowercase().contains(&title))
        })
        .map(|index| index as u32 + 1)
    }

    pub fn client_area(id: u32) -> Option<Rect> {
        world(|world| world.windows.get((id as usize).checked_sub(1)?).map(|(_, area)| *area))
    }

    pub fn raise(id: u32) {
        record(format!("raise {id}"));
    }

    pub fn close(title: &str) -> bool {
        record(format!("close {title}"));
        world(|world| {
            world.windows.iter().any(|(other, _)| other.to_lowercase() == title.to_lowercase())
        })
    }
}

pub(crate) mod exec {
    use super::*;

    pub fn spawn(program: &str, arguments: &[String]) -> Result<(), String> {
        record(format!("exec {program} {arguments:?}"));
        Ok(())
    }
}

pub(crate) mod feed {
    use super::*;

    pub fn connected() -> bool {
        world(|world| world.feed_connected)
    }

    pub fn get(name: &str) -> Option<String> {
        world(|world| world.feed.get(&name.to_lowercase()).cloned())
    }

    pub fn set(name: &str, value: &str) {
        world(|world| world.feed.insert(name.to_lowercase(), value.into()));
        record(format!("feed {name} {value}"));
    }
}

pub(crate) mod sound {
    use super::*;

    pub fn play(rate: u32, channels: u8, samples: &[i16]) {
        world(|world| world.sounds.push(Sound { rate, channels, samples: samples.into() }));
    }
}

pub(crate) mod stage {
    use super::*;

    pub fn open(width: u32, height: u32) {
        record(format!("stage {width} {height}"));
    }

    pub fn wait(until: Instant) -> Option<Tick> {
        world(|world| {
            world.wait_until(until).then(|| Tick {
                now: world.now,
                events: std::mem::take(&mut world.stage_events),
                visible: false,
            })
        })
    }

    pub fn show(pixels: &[Rgb]) {
        world(|world| pixels.clone_into(&mut world.frame));
    }
}
