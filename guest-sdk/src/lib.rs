//! Write a clickhost dialect in Rust: implement [`Dialect`] and name the type in [`export!`].
//!
//! The SDK turns that into the plugin interface. It keeps the random sequence, reports lines, splits
//! work into steps and wraps snapshots, so a dialect that can save and restore its own state can be
//! swapped while it runs. Outside WebAssembly the imports go to a fake host: see `testing`.

#[doc(hidden)]
pub mod bindings;
mod diagnostic;
mod dialect;
mod dispatch;
#[doc(hidden)]
pub mod driver;
mod foreign;
mod geometry;
mod halt;
mod host;
mod keys;
pub mod limits;
mod names;
pub mod playback;
mod random;
mod report;
pub mod scribe;
mod snapshot;
mod sound;
mod spelling;
#[cfg(not(target_family = "wasm"))]
pub mod testing;
mod text;

pub use bindings::{
    clickhost::plugin::{
        calendar::DateTime,
        core::{Button, ColorRange, Instant, KeyAction, MouseAction, Point, Rect, Rgb, ScanOrder},
        files::{Entry, FileError},
        mouse::{SideAction, SideButton},
        pictures::{Likeness as Resemblance, Picture, Sighting},
        stage::{StageEvent, Tick},
        user::Answer,
        windows::{Change as WindowChange, Listed as ListedWindow},
    },
    exports::clickhost::plugin::dialect::{
        Description, Diagnostic, Findings, Location, Need, Script, Setting, Severity,
    },
};
pub use dialect::{Dialect, Likeness, OWN_EXTENSION_SCORE, score_lines};
pub use dispatch::Dispatch;
pub use halt::Halt;
pub use host::{Host, inspect_file, out_of_reach, read_file, read_text, script_folder};
pub use keys::{KEY_NAMES, is_key};
pub use names::Names;
pub use random::Random;
pub use report::{Grant, Report};
pub use snapshot::statement_at;
pub use sound::{Sound, Wav};
pub use spelling::{closest, did_you_mean, suggest_or_list};
pub use text::{Word, numbered_lines, quote, words};
