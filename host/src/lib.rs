//! Runs autoclicker scripts in a sandbox.
//!
//! A [`Plugin`] interprets a [`Script`], and a [`Session`] carries out what it asks for, as far as
//! the [`Options`] allow. A [`Swapper`] replaces the plugin while the script runs.
//!
//! ```
//! use clickhost::{Options, Runtime, Script, Session, Status};
//!
//! let plugin = Runtime::new(None)?.builtin("run")?;
//! let script = Script::from_text("twice.txt", "left 10 20\npause 60000\nleft 2\n");
//! let ending = Session::new(&plugin, script, Options::dry_run())?.run();
//!
//! assert_eq!(ending.status, Status::Finished);
//! assert_eq!(ending.actions, 3);
//! assert_eq!(ending.elapsed.as_secs(), 60);
//! # Ok::<(), clickhost::Failure>(())
//! ```

mod bindings;
#[doc(hidden)]
pub mod cli;
mod control;
mod data;
mod desktop;
mod failure;
mod gate;
mod geometry;
mod journal;
mod os;
mod pixels;
mod plugin;
mod policy;
mod recording;
mod session;
mod stage;
mod text;

pub use bindings::{Description, Diagnostic, Location, Need, Rect, Setting, Severity};
pub use control::Control;
pub use data::script::Script;
pub use desktop::{Backend, Hotkey, Key};
pub use failure::{Failure, Status};
pub use gate::Confinement;
pub use plugin::{Plugin, Runtime};
pub use policy::{
    grants::{Grant, Grants},
    limits::Limits,
};
pub use session::{Checked, DryRun, Ending, Options, Session, Swapper, Watcher};
