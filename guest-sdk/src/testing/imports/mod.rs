//! The fake host's side of each import, laid out like the generated bindings.

pub(crate) mod calendar;
pub(crate) mod changes;
pub(crate) mod clipboard;
pub(crate) mod console;
pub(crate) mod core;
pub(crate) mod display;
pub(crate) mod exec;
pub(crate) mod feed;
pub(crate) mod files;
pub(crate) mod mouse;
pub(crate) mod pictures;
pub(crate) mod progress;
pub(crate) mod screenshots;
pub(crate) mod sound;
pub(crate) mod stage;
pub(crate) mod storage;
pub(crate) mod user;
pub(crate) mod windows;

use std::ops::Range;

use super::world::{SCREEN, WORLD, World};
use crate::{
    bindings::clickhost::plugin::{
        exec::ProgramState,
        user::{LineReply, Reply},
    },
    *,
};

fn world<T>(action: impl FnOnce(&mut World) -> T) -> T {
    WORLD.with_borrow_mut(action)
}

fn record(event: String) {
    world(|world| world.record(event));
}

fn span(start: i32, length: u32) -> Range<i64> {
    i64::from(start)..i64::from(start) + i64::from(length)
}

/// The columns and the rows of `area` that are on the screen.
fn on_screen(area: Rect) -> (Range<i64>, Range<i64>) {
    let clip = |range: Range<i64>, size: u32| range.start.max(0)..range.end.min(size.into());
    (clip(span(area.x, area.width), SCREEN.width), clip(span(area.y, area.height), SCREEN.height))
}
