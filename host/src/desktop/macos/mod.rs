//! macOS. This compiles, and has never been run.

mod keys;
mod quartz;

use winit::event_loop::EventLoopBuilder;

use super::Desktop;
pub use super::unix::*;
use crate::failure::Result;

pub const DESKTOP_ADVICE: &str = "allow your terminal Accessibility and Screen Recording in System Settings, under Privacy & Security";
pub const LISTENING_ADVICE: &str =
    "keep the terminal in reach for Ctrl-C, and give runs a --timeout";
pub const STAGE_ADVICE: &str = "use --dry-run with --preview to see a script's window";

pub fn open() -> Result<Box<dyn Desktop>> {
    Ok(Box::new(quartz::Quartz::open()?))
}

/// macOS has no setting for it.
pub fn sharpen_timers() {}

pub fn allow_any_thread<T>(_builder: &mut EventLoopBuilder<T>) -> Result<(), String> {
    Err("macOS allows windows only on the main thread, which runs the script".into())
}

/// Core Audio prints nothing.
pub fn silence_sound_library() {}
