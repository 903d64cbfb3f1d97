//! The plugin interface as Rust, generated from its WIT definition.

#![allow(missing_docs, clippy::undocumented_unsafe_blocks)]

wasmtime::component::bindgen!({
    path: "wit",
    world: "plugin",
    imports: { default: trappable },
    additional_derives: [PartialEq, Eq, Hash],
});

pub mod writer {
    wasmtime::component::bindgen!({ path: "wit", world: "writer", additional_derives: [PartialEq, Eq] });
}

pub use exports::clickhost::plugin::dialect::{
    Description, Diagnostic, Findings, Location, Need, Outcome, Script as Source, Setting, Severity,
};
pub use imports::{
    calendar::DateTime,
    core::{Button, ColorRange, Instant, KeyAction, MouseAction, Point, Rect, Rgb, ScanOrder},
    exec::ProgramState,
    files::{Entry, FileError},
    mouse::{SideAction, SideButton},
    pictures::{Likeness, Picture as PluginPicture, Sighting},
    stage::{StageEvent, Tick},
    user::{Answer, LineReply, Reply},
    windows::Change as WindowChange,
};
pub use writer::exports::clickhost::plugin::scribe::{AnyButton, Deed, Draft, Spot, Stroke, Turn};

pub use self::clickhost::plugin as imports;
